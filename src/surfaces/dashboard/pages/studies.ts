import { html } from 'hono/html';
import { z } from 'zod';
import { startLink } from '../../../features/invitations/urls.js';
import { type Study, studyFor } from '../../../features/studies/find.js';
import { funnelOf } from '../../../features/studies/funnel.js';
import { updateStudy } from '../../../features/studies/studies.js';
import { listStudies, studyStatuses, viewOf } from '../../../features/studies/view.js';
import { can } from '../../../platform/operation/actor.js';
import type { WebContext } from '../../http/web.js';
import { postForm, readForm } from '../../pages/forms.js';
import type { Html } from '../../pages/layout.js';
import { spaced } from '../../pages/layout.js';
import { copyable, facts, funnelChart, questionList } from '../components.js';
import { type DashboardPage, dashboardPage, studyBadges, studyPath } from '../frame.js';

function statusControl(c: WebContext, study: Study): Html | undefined {
  if (!can(c.get('actor'), 'studies:write') || study.spec.questions.length === 0) return undefined;
  const [status, text] = study.status === 'open' ? ['closed', 'Close the study'] : ['open', 'Open the study'];
  const button = html`<button class="button quiet" name="status" value="${status}">${text}</button>`;
  return postForm(c, studyPath(study, '/status'), button);
}

function settingsOf({ slug, spec, round }: Study): Html {
  return facts([
    ['Slug', slug],
    ['Language', spec.language],
    ['Interviewer', spec.interviewer],
    ['Quota', spec.quota],
    ['Round', round > 1 ? round : undefined],
    ['Smallest group', spec.min_group],
  ]);
}

export default {
  nav: { text: 'Studies', path: '', scope: 'studies:read' },
  tab: { text: 'Overview', path: '', scope: 'studies:read' },
  mount(pages, app) {
    pages.get('/', async (c) => {
      const actor = c.get('actor');
      const { items, next_cursor } = await listStudies(app, actor, { limit: 60, cursor: c.req.query('cursor') });
      const cards = await Promise.all(
        items.map(
          async (study) => html`<li class="card"><h2><a href="${studyPath(study)}" dir="auto">${study.title}</a></h2>
<p>${studyBadges(study)}</p>${funnelChart(await funnelOf(app.db, actor.workspaceId, study))}</li>`,
        ),
      );
      return dashboardPage(c, {
        title: 'Studies',
        body: html`<div class="heading"><h1>Studies</h1>
${can(actor, 'studies:write') && html`<a class="button" href="/app/new">New study</a>`}</div>
${cards.length > 0 ? html`<ul class="cards">${cards}</ul>` : html`<p class="empty">There is no study yet. Paste a discussion guide to make one.</p>`}
${next_cursor && html`<p><a href="/app?cursor=${next_cursor}">More studies</a></p>`}`,
      });
    });
    pages.get('/studies/:study', async (c) => {
      const study = await studyFor(app, c.get('actor'), c.req.param('study'), 'studies:read');
      const view = await viewOf(app, study);
      const counts = Object.entries(view.interviews).map(([status, count]) => `${count} ${spaced(status)}`);
      const link = html`<section class="card"><h2>Link for participants</h2>${copyable('Reusable link', startLink(app, study))}
<small>In Slack or Discord they can also write “start ${study.slug}” to the bot.</small></section>`;
      return dashboardPage(c, {
        title: 'Overview',
        study,
        body: html`<div class="columns"><div class="stack">
<section class="card"><h2>Funnel</h2>${funnelChart(await funnelOf(app.db, study.workspace_id, view))}<small>${counts.join(' · ')}</small></section>
${study.spec.goal && html`<section class="card"><h2>Goal</h2><p class="lines" dir="auto">${study.spec.goal}</p></section>`}
<section class="card"><h2>Questions</h2>${questionList(study.spec.questions)}</section></div>
<div class="stack">${study.status === 'open' && link}
<section class="card"><h2>Settings</h2>${settingsOf(study)}${statusControl(c, study)}</section></div></div>`,
      });
    });
    pages.post('/studies/:study/status', async (c) => {
      const change = await readForm(c, z.object({ status: z.enum(studyStatuses) }));
      return c.redirect(studyPath(await updateStudy(app, c.get('actor'), c.req.param('study'), change)), 303);
    });
  },
} satisfies DashboardPage;
