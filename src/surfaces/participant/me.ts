import { html } from 'hono/html';
import { eraseMyData, historyOf } from '../../features/privacy/history.js';
import type { App } from '../../platform/app/app.js';
import { textsFor } from '../../platform/language/texts/index.js';
import type { Web } from '../http/web.js';
import { postForm } from '../pages/forms.js';
import { badge, day, page, plainPage, table } from '../pages/layout.js';
import { pageRouter, signedIn, signOut } from '../pages/router.js';
import { browserLanguage } from './plain.js';

/** A signed-in participant's history. */
export function mountMe(web: Web, app: App): void {
  const pages = pageRouter(app).use(signedIn(app, 'participant'));
  pages.get('/', async (c) => {
    const lang = browserLanguage(c);
    const texts = textsFor(lang).web;
    const rows = (await historyOf(app, c.get('session'))).map(({ title, started_at, source, status, ended }) => [
      title,
      day(started_at, lang),
      source,
      status === 'completed' ? badge(texts.completed, 'good') : badge(ended ? texts.ended : texts.underWay),
    ]);
    const confirm = html`<p>${texts.eraseWarning}</p><button class="button danger">${texts.eraseConfirm}</button>`;
    return page(c, {
      title: texts.history,
      lang,
      nav: postForm(c, '/me/sign-out', html`<button class="link">${texts.signOut}</button>`),
      body: html`<h1>${texts.history}</h1><p class="muted">${texts.historyNote}</p>
${table(texts.history, [texts.study, texts.date, texts.source, texts.status], rows, texts.historyEmpty)}
<details class="forget"><summary>${texts.erase}</summary>${postForm(c, '/me/erase', confirm)}</details>`,
    });
  });
  pages.post('/erase', async (c) => {
    const lang = browserLanguage(c);
    await eraseMyData(app, c.get('session'));
    await signOut(app, c, 'participant');
    return plainPage(c, textsFor(lang).web.erased, { lang });
  });
  pages.post('/sign-out', async (c) => {
    await signOut(app, c, 'participant');
    return c.redirect('/sign-in', 303);
  });
  web.route('/me', pages);
}
