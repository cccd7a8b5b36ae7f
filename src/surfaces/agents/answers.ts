import { html } from 'hono/html';
import type { Exchange } from '../../features/interviews/agents/exchanges.js';
import type { Html } from '../pages/layout.js';
import { badge, spaced } from '../pages/layout.js';

export const assets = ['agents/agents.css'];

export function reviewBadge(state: string): Html {
  return badge(state, state === 'approved' ? 'good' : state === 'rejected' ? 'bad' : 'plain');
}

/** Answers with the memory and task that each rests on, for an owner or a reviewer. */
export function answerList(exchanges: Exchange[]): Html {
  if (exchanges.length === 0) return html`<p class="empty">No answer yet.</p>`;
  return html`<ol class="exchanges">${exchanges.map(
    ({ question, answer, memory, task }) => html`<li class="card"><p class="said muted">${question}</p>
<p class="said">${answer}</p>${
      (memory || task) &&
      html`<dl class="pairs grounds">
${memory && html`<dt>Searched</dt><dd>${memory.searched}</dd><dt>Found</dt><dd>${memory.found || 'Nothing'}</dd>`}
${task && html`<dt>Task: ${spaced(task.outcome)}</dt><dd>${task.did}</dd>`}</dl>`
    }</li>`,
  )}</ol>`;
}
