import { html } from 'hono/html';
import type { Scorecard } from '../../features/interviews/quality/scorecard.js';
import type { Html } from '../pages/layout.js';
import { spaced } from '../pages/layout.js';
import { bars, facts, monitorPath } from './components.js';

const trends = { improving: 'grew more positive', declining: 'grew more negative', stable: 'stayed alike' };

export function scorecardCard(card: Scorecard): Html {
  const { engagement, coverage, trust, flags } = card;
  const scores: [string, number][] = [
    ['Engagement', Math.round(engagement * 100)],
    ['Trust', trust.score],
  ];
  if (coverage !== null) scores.push(['Coverage', Math.round(coverage * 100)]);
  const flagged = [...new Set(flags.map(({ flag }) => flag))].map((name) => {
    const all = flags.filter(({ flag }) => flag === name);
    return html`<li><a href="#${all[0]?.message_id}">${spaced(name)}</a>${all.length > 1 && ` ×${all.length}`}</li>`;
  });
  return html`<details class="card"><summary>Quality of this interview</summary>${bars(scores, 100)}
${trust.reasons.length > 0 && html`<ul class="list">${trust.reasons.map(({ detail }) => html`<li>${detail}</li>`)}</ul>`}
${facts([
  ['Answers', card.turns],
  ['Words in each', card.average_words],
  ['Wording, by a word list', trends[card.sentiment.trend]],
  ['Interviewer', flagged.length > 0 ? html`<ul class="bare">${flagged}</ul>` : 'nothing flagged'],
])}<a class="small" href="${monitorPath(card.interview_id)}">Turn by turn</a></details>`;
}
