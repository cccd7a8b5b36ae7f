import { html } from 'hono/html';
import { z } from 'zod';
import { issueSignInLink, peekSignInLink, redeemSignInLink } from '../../features/access/sessions.js';
import { defaultWorkspace, findWorkspace } from '../../features/access/workspaces.js';
import type { App } from '../../platform/app/app.js';
import { textsFor } from '../../platform/language/texts/index.js';
import { canMail, emailAddress, needMail, sendMail } from '../../platform/network/mail.js';
import { hourMs } from '../../platform/time.js';
import { addressOf, countRequest } from '../http/rate-limit.js';
import type { Web } from '../http/web.js';
import { postForm, readForm } from '../pages/forms.js';
import { field, plainPage } from '../pages/layout.js';
import { keepSession, pageRouter } from '../pages/router.js';
import { browserLanguage } from './plain.js';

const requestForm = z.object({
  email: emailAddress,
  workspace: z.string().max(100).default(defaultWorkspace),
  next: z.string().max(5000).optional(),
});

export function mountSignIn(web: Web, app: App): void {
  const pages = pageRouter(app);
  pages.get('/', (c) => {
    const lang = browserLanguage(c);
    const texts = textsFor(lang).web;
    if (!canMail(app)) return plainPage(c, { title: texts.signIn, text: texts.signInByBot }, { lang });
    const kept = ['workspace', 'next'].map(
      (name) => html`<input type="hidden" name="${name}" value="${c.req.query(name)}">`,
    );
    const email = field(texts.email, html`<input type="email" name="email" autocomplete="email" required>`);
    const body = postForm(c, '/sign-in', html`${kept}${email}<button class="button">${texts.sendLink}</button>`);
    return plainPage(c, { title: texts.signIn, text: texts.signInIntro }, { lang, body });
  });
  // Every address gets a link, so the answer does not tell who has taken part.
  pages.post('/', async (c) => {
    const lang = browserLanguage(c);
    const texts = textsFor(lang).web;
    const { email, workspace, next } = await readForm(c, requestForm);
    needMail(app);
    await countRequest(app, c, `mail from ${addressOf(app, c)}`, 200, hourMs);
    await countRequest(app, c, `mail to ${email}`, 5, hourMs);
    const { id } = await findWorkspace(app, workspace);
    const { url } = await issueSignInLink(app, { workspace_id: id, role: 'participant', email }, { next });
    await sendMail(app, { to: email, ...texts.signInMail(url) });
    return plainPage(c, texts.linkSent, { lang });
  });
  // Only the button uses the link up, since mail scanners and previews open links too.
  pages.on(['GET', 'POST'], '/:token', async (c) => {
    const token = c.req.param('token');
    const lang = browserLanguage(c);
    const texts = textsFor(lang).web;
    const session = c.req.method === 'POST' && (await redeemSignInLink(app, token));
    if (session) {
      keepSession(app, c, session.role, session.secret);
      return c.redirect(session.next, 303);
    }
    if (!(await peekSignInLink(app, token))) return plainPage(c, texts.signInUsed, { lang, status: 410 });
    const body = postForm(c, c.req.path, html`<button class="button" autofocus>${texts.signIn}</button>`);
    return plainPage(c, { title: texts.signIn, text: texts.signInOnce }, { lang, body });
  });
  web.route('/sign-in', pages);
}
