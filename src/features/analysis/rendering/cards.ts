import { html } from 'hono/html';
import { speakerOf } from '../../interviews/transcripts/transcripts.js';
import type { Comparison, InterviewSummary, QuestionSummary } from '../results/schemas.js';
import { distributionChart } from './charts.js';
import { categoryLinks } from './findings.js';
import { moreQuotes } from './quotes.js';
import type { Html, View } from './view.js';
import { comparisonGrid, outputText } from './wording.js';

export function questionCard(view: View, question: QuestionSummary): Html {
  const categories = categoryLinks(
    view,
    question.categories.slice(0, 3).map(({ category_id }) => category_id),
  );
  return html`<article class="question panel">
    <h3 dir="auto">${question.text}</h3>
    ${question.respondent === 'agent' ? html`<p class="facts"><span class="badge agent">AI agents</span></p>` : ''}
    ${question.summary && html`<p dir="auto">${question.summary}</p>`}
    ${question.distribution && distributionChart(question.distribution)}
    <div class="opens">    ${moreQuotes(view, view.units(question.unit_ids.slice(0, 3)), { label: 'Typical answers' })}
    ${categories.length > 0 ? html`<p class="chips"><span>Mostly about</span>${categories}</p>` : ''}</div>
  </article>`;
}

export function comparisonTable({ report }: View, comparison: Comparison): Html {
  const { title, head, rows, note } = comparisonGrid(comparison, report);
  const most = Math.max(0.01, ...rows.flatMap(({ cells }) => cells.map(({ share = 0 }) => share)));
  const body = rows.map(
    ({ label, cells }) =>
      html`<tr><th scope="row" dir="auto">${label}</th>${cells.map(({ text, share = 0 }) => html`<td class="heat-${Math.round((4 * share) / most)}">${text}</td>`)}</tr>`,
  );
  return html`<div class="panel">
    <h3 dir="auto">${title}</h3>
    <div class="scroll" role="group" aria-label="${title}" tabindex="0"><table class="grid">
      <thead><tr><th scope="col">Group (size)</th>${head.map((name) => html`<th scope="col" dir="auto">${name}</th>`)}</tr></thead>
      <tbody>${body}</tbody>
    </table></div>
    ${note && html`<p class="hint">${note}</p>`}
  </div>`;
}

export function interviewEntry({ links }: View, interview: InterviewSummary): Html {
  const link = links.interview?.(interview.interview_id);
  const outputs = interview.outputs.map(
    ({ name, value, source }) =>
      html`<li><b>${name}:</b> ${outputText(value)} ${source && html`<q dir="auto">${source.quote}</q>`}</li>`,
  );
  return html`<dt>${link ? html`<a href="${link}">${speakerOf(interview)}</a>` : speakerOf(interview)}${interview.round > 1 ? `, round ${interview.round}` : ''}</dt>
    <dd dir="auto">${interview.summary}${outputs.length > 0 ? html`<ul>${outputs}</ul>` : ''}</dd>`;
}
