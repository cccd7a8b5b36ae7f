import { html } from 'hono/html';
import { percent, toneOf } from '../../../features/analysis/rendering/wording.js';
import type { Monitor } from '../../../features/interviews/quality/monitor.js';
import type { acts } from '../../../features/interviews/state.js';
import type { Cell, Html } from '../../pages/layout.js';
import { badge, spaced, table } from '../../pages/layout.js';
import { studyNamed } from '../ask.js';
import { interviewPath, monitorPath, statusBadge } from '../components.js';
import { type DashboardPage, dashboardPage, studyAt, studyPath } from '../frame.js';

function share(value: number | null): Cell {
  if (value === null) return null;
  return html`<span class="share"><progress max="1" value="${value}" aria-hidden="true"></progress>${percent(value, 1)}</span>`;
}

/** It says what was counted, since a word list cannot tell how someone feels. */
function leaning(value: number | null): Cell {
  return value === null || toneOf(value) === 'neutral' ? null : `more ${toneOf(value)} words`;
}

const aboutWording = html`<p class="muted">Wording is counted from a list of English and German words. It misses irony and context, so read the answer before you take it for a mood.</p>`;

const stages: Record<(typeof acts)[number], string> = {
  rapport: 'Warming up',
  exploration: 'Going deeper',
  close: 'Wrapping up',
};

function turnByTurn({ interview_id, turns, interviewers, handoffs }: Monitor): Html {
  const turnRows = turns.map((turn) => [
    html`<a href="${interviewPath(interview_id)}#${turn.message_id}">${turn.turn}. ${spaced(turn.kind)}</a>`,
    turn.speaker,
    turn.act && stages[turn.act],
    share(turn.progress),
    leaning(turn.sentiment),
    html`${turn.flags.map((flag) => html`${badge(flag, 'warn')} `)}${turn.fallback && badge(`fallback: ${turn.fallback}`)}`,
  ]);
  const people = interviewers.map(({ name, turns, average_words, flags, topics }) => [
    name,
    turns,
    average_words,
    flags,
    topics.join(', '),
  ]);
  const handed = handoffs.map(({ turn, from, to }) => [turn, from, to]);
  return html`${table('Turns', ['Turn', 'Interviewer', 'Stage', 'Questions done', 'Wording', 'Flags'], turnRows)}${aboutWording}
<h3>Interviewers</h3>${table('Interviewers', ['Name', 'Turns', 'Words in each', 'Flags', 'Topics'], people)}
${handed.length > 0 && html`<h3>Handoffs</h3>${table('Handoffs', ['Turn', 'From', 'To'], handed)}`}`;
}

export default {
  tab: {
    text: 'Live',
    path: '/live',
    scope: 'interviews:read',
    shownFor: ({ spec, status }) => spec.questions.length > 0 && status !== 'draft',
  },
  mount(pages) {
    pages.get('/studies/:study/live', async (c) => {
      const study = await studyAt(c);
      const { interviews, more } = await c.var.ask('monitorStudy', { study: study.slug });
      const rows = interviews.map((each) => [
        html`<a href="${monitorPath(each.interview_id)}"><bdi>${each.participant}</bdi></a> ${each.is_test && badge('test')}`,
        statusBadge(each.status),
        each.act && stages[each.act],
        share(each.coverage),
        leaning(each.sentiment),
        each.speaker,
      ]);
      const none =
        study.privacy === 'anonymous'
          ? 'An anonymous study shows no interview while it is under way, since its timing could name someone.'
          : 'No interview is under way. This page updates by itself.';
      return dashboardPage(c, {
        title: 'Live',
        study,
        body: html`<div data-live>${table('Interviews under way', ['Participant', 'Status', 'Stage', 'Questions covered', 'Wording', 'Interviewer'], rows, none)}${rows.length > 0 && aboutWording}
${more && html`<p class="muted">These are the 100 that were active last.</p>`}</div>`,
      });
    });
    pages.get('/interviews/:interview/turns', async (c) => {
      const monitor = await c.var.ask('monitorInterview', { interview_id: c.req.param('interview') });
      const interview = await c.var.ask('getTranscript', { interview_id: monitor.interview_id });
      const study = await studyNamed(c.var.ask, interview.study);
      return dashboardPage(c, {
        title: 'Turn by turn',
        study,
        tab: '/interviews',
        body: html`<p class="trail"><a href="${studyPath(study, '/interviews')}">Interviews</a> › <a href="${interviewPath(interview.id)}">Transcript</a> › Turn by turn</p>
<div ${['active', 'paused'].includes(monitor.status) && 'data-live'}><h2 class="subject"><bdi>${interview.participant}</bdi> ${statusBadge(monitor.status)}</h2>${turnByTurn(monitor)}</div>`,
      });
    });
  },
} satisfies DashboardPage;
