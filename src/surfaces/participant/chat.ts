import { html } from 'hono/html';
import { currentReply } from '../../features/interviews/turn/turn.js';
import { countOpening, declineInvitation } from '../../features/invitations/single-use-links.js';
import { type Entry, entryOf, receiptCookie, refusalOf } from '../../features/invitations/web/entry.js';
import * as visits from '../../features/invitations/web/visits.js';
import { canClaim, claimInterview } from '../../features/privacy/history.js';
import type { App } from '../../platform/app/app.js';
import type { Web, WebContext } from '../http/web.js';
import { keepCookie } from '../pages/forms.js';
import { plainPage } from '../pages/layout.js';
import { pageRouter } from '../pages/router.js';
import { endingOf, gaveEveryAnswer, personOf, signInOffer } from './ending.js';
import { refusalPage } from './plain.js';
import { destinationOf } from './start.js';
import { answer, forget, goTo } from './turn.js';
import { action, chatPage, consentPage, textsOf } from './views.js';

async function show(app: App, c: WebContext, entry: Entry): Promise<Response> {
  const { study, interview } = entry;
  const lang = study.spec.language;
  const { web } = textsOf(entry);
  const refusal = await refusalOf(app, entry);
  if (refusal === 'finished' && interview)
    return refusalPage(c, refusal, lang, await endingOf(app, c, entry, await visits.accessOf(app, entry, interview)));
  if (refusal) return refusalPage(c, refusal, lang);
  if (!interview && study.spec.interview_app_url) return c.redirect(destinationOf(entry), 302);
  if (!interview) return consentPage(app, c, entry, await signInOffer(app, c, entry));
  const access = await visits.accessOf(app, entry, interview);
  if (!access.mayAnswer) {
    if (interview.address !== null) return plainPage(c, web.inChat, { lang });
    const body = action(c, entry, 'resume', html`<button class="button">${web.continueHere}</button>`);
    return plainPage(c, web.elsewhere, { lang, body });
  }
  // Finishes a turn that a reload or a crash cut short.
  const reply = await currentReply(app, interview.id);
  if (reply.finished && access.messages.some(({ pending }) => pending)) return c.redirect(c.req.path);
  return chatPage(app, c, entry, await visits.accessOf(app, entry, interview), reply);
}

/** The participant's page, behind every kind of link. */
export function mountChat(web: Web, app: App): void {
  const pages = pageRouter(app);
  const on = (method: string, below: string, handle: (c: WebContext, entry: Entry) => Promise<Response | undefined>) =>
    pages.on(method, `/:link${below}`, async (c) => {
      const entry = await entryOf(app, c.req.param('link') ?? '', c.req.header('Cookie'));
      if (!entry) return refusalPage(c, 'invalid');
      // With nothing else to say, the link's own page says how things stand.
      return (await handle(c, entry)) ?? goTo(c, `/i/${entry.link}`);
    });
  const withAccess = (
    below: string,
    handle: (c: WebContext, entry: Entry, access: visits.BrowserAccess) => Promise<Response | undefined>,
  ) =>
    on(
      'POST',
      below,
      async (c, entry) => entry.interview && handle(c, entry, await visits.accessOf(app, entry, entry.interview)),
    );
  const says = (c: WebContext, entry: Entry, text: string): Promise<Response> =>
    plainPage(c, { title: entry.study.title, text }, { lang: entry.study.spec.language, assets: ['web/ended.js'] });

  on('GET', '', async (c, entry) => {
    if (entry.invitation && c.req.method === 'GET' && !entry.wasHere)
      await countOpening(app, entry.study, entry.invitation);
    return show(app, c, entry);
  });
  on('POST', '/begin', async (c, entry) => {
    if (entry.interview || entry.study.spec.interview_app_url || (await refusalOf(app, entry))) return undefined;
    const interview = await visits.beginInBrowser(app, entry);
    keepCookie(app, c, ...receiptCookie(app, entry, interview.id));
    const person = interview.status === 'consent' && (await personOf(app, c, entry));
    if (person && (await canClaim(app.db, entry.study, interview))) await claimInterview(app, person, interview);
    return undefined;
  });
  on('POST', '/decline', async (c, entry) => {
    if (entry.interview) return undefined;
    if (entry.invitation) await declineInvitation(app, entry.study, entry.invitation);
    return says(c, entry, textsOf(entry).says.declined);
  });
  on('GET', '/forgotten', async (c, entry) =>
    entry.interview?.status === 'withdrawn' ? says(c, entry, textsOf(entry).says.forgotten) : undefined,
  );
  on('GET', '/erased', (c, entry) =>
    plainPage(c, textsOf(entry).web.partlyErased, { lang: entry.study.spec.language, assets: ['web/ended.js'] }),
  );
  withAccess('/answer', async (c, entry, access) =>
    access.mayAnswer && !(await refusalOf(app, entry)) ? answer(app, c, entry, access) : undefined,
  );
  withAccess('/resume', async (c, entry, access) => {
    const { id, address, participant_id } = access.interview;
    const unlinked = participant_id === null && access.interview.ended_at !== null;
    if (entry.invitation?.revoked || unlinked || (address !== null && !visits.isOwnLink(entry))) return undefined;
    await visits.resumeInBrowser(app, entry, access, await personOf(app, c, entry));
    if (!visits.isOwnLink(entry)) keepCookie(app, c, ...receiptCookie(app, entry, id));
    return undefined;
  });
  withAccess('/forget', async (c, entry, access) => {
    const erasable = access.interview.ended_at === null || access.interview.participant_id !== null;
    return erasable && access.messages.length > 0 ? forget(app, c, entry, access) : undefined;
  });
  withAccess('/claim', async (c, entry, access) => {
    const person = gaveEveryAnswer(access) && (await personOf(app, c, entry));
    if (!person) return undefined;
    await claimInterview(app, person, access.interview);
    return goTo(c, '/me');
  });
  web.route('/i', pages);
}
