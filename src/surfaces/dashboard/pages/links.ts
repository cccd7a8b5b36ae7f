import { html } from 'hono/html';
import { z } from 'zod';
import { type Invited, invite } from '../../../features/invitations/invite.js';
import { createShareLink, listShareLinks, revokeLink } from '../../../features/invitations/share-links.js';
import { listInvitations } from '../../../features/invitations/single-use-links.js';
import { startLink } from '../../../features/invitations/urls.js';
import { type Study, studyFor } from '../../../features/studies/find.js';
import type { App } from '../../../platform/app/app.js';
import { EarshotError, errorStatus } from '../../../platform/errors.js';
import { addressesIn, canMail } from '../../../platform/network/mail.js';
import { can } from '../../../platform/operation/actor.js';
import { plural } from '../../../platform/text.js';
import type { WebContext } from '../../http/web.js';
import { postForm, readForm } from '../../pages/forms.js';
import type { Cell, Html, PageParts } from '../../pages/layout.js';
import { badge, day, field, table } from '../../pages/layout.js';
import { copyable, interviewPath } from '../components.js';
import { type DashboardPage, dashboardPage, orRefusal, studyPath } from '../frame.js';

const days = z.coerce.number().optional();
const inviteForm = z.object({ emails: z.string().default(''), days, send: z.string().optional() });
const shareForm = z.object({ days, interview_id: z.string().optional() });

const daysField = (value: number): Html =>
  field('Valid for days', html`<input type="number" name="days" min="1" max="365" value="${value}">`);

interface Listed {
  id: string;
  state: string;
  opens: number | null;
  created_by: string;
  expires_at: string;
}

function linkTable(c: WebContext, study: Study, label: string, rows: [Cell, Listed][]): Html {
  const cells = rows.map(([subject, { id, state, opens, created_by, expires_at }]) => [
    subject,
    badge(state, state === 'finished' || state === 'live' ? 'good' : 'plain'),
    opens,
    created_by,
    day(expires_at),
    ['finished', 'expired', 'revoked'].includes(state)
      ? ''
      : postForm(c, studyPath(study, `/links/${id}/revoke`), html`<button class="link">Revoke</button>`),
  ]);
  return table(label, ['For', 'State', 'Opened', 'Made by', 'Expires', ''], cells, 'None yet.');
}

function madeInvitations({ invitations, failures }: Invited): Html {
  const mailed = invitations.filter((each) => each.mailed).length;
  const toSend = invitations.flatMap(({ email, url }) =>
    url ? html`${email && html`<small>${email}</small>`}${copyable(`Invitation for ${email ?? 'anyone'}`, url)}` : [],
  );
  return html`${failures.map((failure) => html`<p class="notice bad">${failure}</p>`)}
${mailed > 0 && html`<p>Sent ${plural(mailed, 'invitation')} by e-mail.</p>`}
${toSend.length > 0 && html`<p>Copy now: Earshot cannot show a link again.</p>${toSend}`}`;
}

async function linksPage(
  app: App,
  c: WebContext,
  { made, emails, status }: { made?: Html; emails?: string; status?: PageParts['status'] } = {},
): Promise<Response> {
  const actor = c.get('actor');
  const study = await studyFor(app, actor, c.req.param('study') ?? '', 'studies:write');
  const { items, next_cursor } = await listInvitations(app, actor, study.slug, { cursor: c.req.query('cursor') });
  const linked = (id: string | null, text: string): Cell =>
    id ? html`<a href="${interviewPath(id)}">${text}</a>` : text;
  const shares = await listShareLinks(app, actor, study.slug);
  const anonymous = study.privacy === 'anonymous';
  const inviteFields = html`${field('E-mail addresses', html`<textarea name="emails" rows="2">${emails}</textarea>`, 'One link for each. Leave it empty for a link to hand on yourself.')}
<div class="row end">${daysField(30)}<button class="button ${canMail(app) && 'quiet'}">Make links</button>
${canMail(app) && html`<button class="button" name="send" value="1">Send by e-mail</button>`}</div>`;
  const shareFields = html`${daysField(7)}<button class="button">Share the report</button>`;
  return dashboardPage(c, {
    title: 'Links',
    study,
    status,
    body: html`<div class="stack">${made && html`<section class="card made" role="status">${made}</section>`}
<section class="card"><h2>Reusable link</h2><p class="muted">Anyone can begin with it. Query values become the interview's metadata.</p>
${copyable('Reusable link', startLink(app, study))}
<p class="muted">For Prolific and the like, add <code>pid</code>. ${anonymous ? 'An anonymous study keeps no pid, so it resumes only in the same browser.' : 'The same pid resumes, or is told that it has finished.'}</p>
${copyable('Link for Prolific', `${startLink(app, study)}?pid={{%PROLIFIC_PID%}}&source=Prolific`)}</section>
<section class="card"><h2>Invitations</h2><p class="muted">Each works for one interview. ${anonymous && 'This study is anonymous, so the list shows neither whom one was for nor whether it was used.'}</p>
${postForm(c, studyPath(study, '/links/invite'), inviteFields)}
${linkTable(
  c,
  study,
  'Invitations',
  items.map((each) => [linked(each.interview_id, each.invitee ?? 'Anyone'), each]),
)}
${next_cursor && html`<a href="${studyPath(study, `/links?cursor=${next_cursor}`)}">Older invitations</a>`}</section>
<section class="card" id="share"><h2>Share links</h2><p class="muted">Whoever has one reads the latest report and its quotes without signing in, but no transcript.</p>
${can(actor, 'analysis:read') && postForm(c, studyPath(study, '/links/share'), shareFields, 'row end')}
${linkTable(
  c,
  study,
  'Share links',
  shares.map((each) => [linked(each.interview_id, each.interview_id ? 'An interview' : 'The report'), each]),
)}</section></div>`,
  });
}

export default {
  tab: { text: 'Links', path: '/links', scope: 'studies:write' },
  mount(pages, app) {
    pages.get('/studies/:study/links', (c) => linksPage(app, c));
    pages.post('/studies/:study/links/invite', async (c) => {
      const { emails, days, send } = await readForm(c, inviteForm);
      const attempt = async (): Promise<Invited> =>
        invite(app, c.get('actor'), c.req.param('study'), { emails: addressesIn(emails), days, send: Boolean(send) });
      const made = await orRefusal(['invalid_input', 'study_not_open'], attempt());
      if (!(made instanceof EarshotError)) return linksPage(app, c, { made: madeInvitations(made) });
      const refusal = html`<p class="notice bad">${made.message}</p>`;
      return linksPage(app, c, { made: refusal, emails, status: errorStatus[made.code] });
    });
    pages.post('/studies/:study/links/share', async (c) => {
      const { url } = await createShareLink(app, c.get('actor'), c.req.param('study'), await readForm(c, shareForm));
      return linksPage(app, c, {
        made: html`<p>Copy now: Earshot cannot show it again.</p>${copyable('Share link', url)}`,
      });
    });
    pages.post('/studies/:study/links/:link/revoke', async (c) => {
      const { study: slug, link } = c.req.param();
      await revokeLink(app, c.get('actor'), slug, link);
      return c.redirect(studyPath({ slug }, '/links'), 303);
    });
  },
} satisfies DashboardPage;
