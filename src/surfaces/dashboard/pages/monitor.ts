import { html } from 'hono/html';
import { percent, signed, toneOf } from '../../../features/analysis/rendering/wording.js';
import { type Monitor, monitorInterview, monitorStudy } from '../../../features/interviews/quality/monitor.js';
import { interviewFor, viewInterviews } from '../../../features/interviews/transcripts/transcripts.js';
import { studyFor } from '../../../features/studies/find.js';
import type { Cell, Html } from '../../pages/layout.js';
import { badge, spaced, table } from '../../pages/layout.js';
import { interviewPath, monitorPath, statusBadge } from '../components.js';
import { type DashboardPage, dashboardPage, studyPath } from '../frame.js';

function share(value: number | null): Cell {
  if (value === null) return null;
  return html`<span class="share"><progress max="1" value="${value}" aria-hidden="true"></progress>${percent(value, 1)}</span>`;
}

function mood(value: number | null): Cell {
  const tones = { positive: 'good', neutral: 'plain', negative: 'bad' } as const;
  return value === null ? null : badge(signed(value), tones[toneOf(value)]);
}

function turnByTurn({ interview_id, turns, interviewers, handoffs }: Monitor): Html {
  const turnRows = turns.map((turn) => [
    html`<a href="${interviewPath(interview_id)}#${turn.message_id}">${turn.turn}. ${spaced(turn.kind)}</a>`,
    turn.speaker,
    turn.act,
    share(turn.progress),
    mood(turn.sentiment),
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
  return html`${table('Turns', ['Turn', 'Interviewer', 'Act', 'Questions done', 'Sentiment', 'Flags'], turnRows)}
<h3>Interviewers</h3>${table('Interviewers', ['Name', 'Turns', 'Words in each', 'Flags', 'Topics'], people)}
${handed.length > 0 && html`<h3>Handoffs</h3>${table('Handoffs', ['Turn', 'From', 'To'], handed)}`}`;
}

export default {
  tab: { text: 'Live', path: '/live', scope: 'interviews:read' },
  mount(pages, app) {
    pages.get('/studies/:study/live', async (c) => {
      const study = await studyFor(app, c.get('actor'), c.req.param('study'), 'interviews:read');
      const { interviews, more } = await monitorStudy(app, c.get('actor'), study.slug);
      const rows = interviews.map((each) => [
        html`<a href="${monitorPath(each.interview_id)}"><bdi>${each.participant}</bdi></a> ${each.is_test && badge('test')}`,
        statusBadge(each.status),
        each.act,
        share(each.coverage),
        mood(each.sentiment),
        each.speaker,
      ]);
      const none =
        study.privacy === 'anonymous'
          ? 'An anonymous study shows no interview while it is under way, since its timing could name someone.'
          : 'No interview is under way. This page updates by itself.';
      return dashboardPage(c, {
        title: 'Live',
        study,
        body: html`<div data-live>${table('Interviews under way', ['Participant', 'Status', 'Act', 'Coverage', 'Sentiment', 'Interviewer'], rows, none)}
${more && html`<p class="muted">These are the 100 that were active last.</p>`}</div>`,
      });
    });
    pages.get('/interviews/:interview/turns', async (c) => {
      const monitor = await monitorInterview(app, c.get('actor'), c.req.param('interview'));
      const { interview, study } = await interviewFor(app, c.get('actor'), monitor.interview_id);
      const [view] = await viewInterviews(app.db, study, [interview]);
      return dashboardPage(c, {
        title: 'Turn by turn',
        study,
        tab: '/live',
        body: html`<p class="trail"><a href="${studyPath(study, '/live')}">Live</a> › Turn by turn · <a href="${interviewPath(interview.id)}">Transcript</a></p>
<div ${interview.ended_at === null && 'data-live'}><h2 class="subject"><bdi>${view?.participant}</bdi> ${statusBadge(monitor.status)}</h2>${turnByTurn(monitor)}</div>`,
      });
    });
  },
} satisfies DashboardPage;
