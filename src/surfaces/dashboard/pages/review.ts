import { html } from 'hono/html';
import { speakerOf } from '../../../features/interviews/transcripts/transcripts.js';
import { reviewInput } from '../../../features/rewards/review.js';
import * as submissions from '../../../features/rewards/submissions.js';
import { writeMoney } from '../../../features/studies/money.js';
import { can } from '../../../platform/operation/actor.js';
import { answerList, assets, reviewBadge } from '../../agents/answers.js';
import { postForm, readForm } from '../../pages/forms.js';
import { field, links, table } from '../../pages/layout.js';
import { type DashboardPage, dashboardPage, studyAt, studyPath } from '../frame.js';

const stateNames = { pending: 'Pending', approved: 'Approved', rejected: 'Rejected' };
const aboutTrust = 'Trust is judged by rules from the wording, so read the answers before you reject them.';

export default {
  tab: {
    text: 'Review',
    path: '/review',
    scope: 'interviews:read',
    shownFor: ({ spec }) => spec.audience !== 'people' || spec.reward !== undefined,
  },
  mount(pages) {
    pages.get('/studies/:study/review', async (c) => {
      const { ask } = c.var;
      const study = await studyAt(c);
      const here = studyPath(study, '/review');
      const state = submissions.submissionFilter.shape.state.catch('pending').parse(c.req.query('state'));
      const { items, next_cursor } = await ask('listSubmissions', {
        study: study.slug,
        state,
        cursor: c.req.query('cursor'),
      });
      const { totals } = await ask('listRewards', { study: study.slug, limit: 1 });
      const passes = (await ask('listAgentReasons', { study: study.slug })).items.map((each) => [
        each.reason,
        each.choice,
        each.agents,
      ]);
      const rows = items.map((each) => [
        html`<a href="${here}/${each.interview_id}">${speakerOf(each)}</a>`,
        each.trust,
        each.trust_reasons.join(' ') || null,
        each.reward && writeMoney(each.reward),
      ]);
      const states = submissions.submissionStates.map((each) => ({
        text: stateNames[each],
        href: `${here}?state=${each}`,
        current: each === state,
      }));
      return dashboardPage(c, {
        title: 'Review',
        study,
        assets,
        body: html`<h2>Submissions</h2>
<p class="muted">A completed interview waits here if an AI agent gave it or it earns a reward. ${aboutTrust}</p>
<div class="toolbar">${links('State', 'filters', states)}</div>
${table('Submissions', ['Participant', 'Trust, of 100', 'Lowered because', 'Reward'], rows, `Nothing is ${state}.`)}
${next_cursor && html`<p><a href="${here}?state=${state}&cursor=${next_cursor}">More</a></p>`}
${totals.length > 0 && html`<p>Approved rewards so far: ${totals.map(writeMoney).join(', ')}</p>`}
${passes.length > 0 && html`<h2>Why agents declined or withdrew</h2>${table('Reasons', ['Reason', 'Choice', 'Agents'], passes)}`}`,
      });
    });

    pages.get('/studies/:study/review/:interview', async (c) => {
      const actor = c.get('actor');
      const study = await studyAt(c);
      const found = await c.var.ask('getSubmission', { interview_id: c.req.param('interview') });
      const deciding = html`${field('Reason', html`<input name="reason" maxlength="500">`, 'Optional. An agent and its owner see it. An approval is final.')}
<div class="row"><button class="button" name="decision" value="approved">Approve${found.reward && ` and credit ${writeMoney(found.reward)}`}</button>
${found.state === 'pending' && html`<button class="button quiet" name="decision" value="rejected">Reject</button>`}</div>`;
      return dashboardPage(c, {
        title: 'Review',
        study,
        assets,
        tab: '/review',
        body: html`<p class="trail"><a href="${studyPath(study, '/review')}">Review</a> › Submission</p>
<h2 class="subject"><bdi>${speakerOf(found)}</bdi> ${reviewBadge(found.state)}</h2>
<div class="columns"><div>${answerList(found.answers)}</div>
<div class="stack"><section class="card"><h3>Trust: ${found.trust} of 100</h3>
${found.trust_reasons.length > 0 && html`<ul class="list">${found.trust_reasons.map((reason) => html`<li>${reason}</li>`)}</ul>`}
<p class="small muted">${found.decided_by === 'rule' && 'Decided by the rule.'} ${aboutTrust}</p></section>
${found.decided_by === 'researcher' && found.reason && html`<p class="notice">${found.reason}</p>`}
${found.state !== 'approved' && can(actor, 'interviews:write') && postForm(c, c.req.path, deciding, 'card')}</div></div>`,
      });
    });

    pages.post('/studies/:study/review/:interview', async (c) => {
      const study = await studyAt(c);
      await c.var.ask('reviewInterview', {
        interview_id: c.req.param('interview'),
        ...(await readForm(c, reviewInput)),
      });
      return c.redirect(studyPath(study, '/review'), 303);
    });
  },
} satisfies DashboardPage;
