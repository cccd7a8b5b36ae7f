import { html } from 'hono/html';
import type { Html } from './layout.js';

export type Cell = Html | string | number | null | undefined;
export type Tone = 'good' | 'warn' | 'bad' | 'plain';

/** `screened_out` as "screened out". */
export const spaced = (name: string): string => name.replaceAll('_', ' ');

export function badge(text: string, tone: Tone = 'plain'): Html {
  return html`<span class="badge ${tone !== 'plain' && tone}">${spaced(text)}</span>`;
}

export function day(time: string | number | null, lang = 'en-GB'): Html | string {
  if (time === null) return '–';
  const date = new Date(time);
  const text = date.toLocaleDateString(lang, { dateStyle: 'medium', timeZone: 'UTC' });
  return html`<time datetime="${date.toISOString()}">${text}</time>`;
}

/** A table that scrolls sideways on a phone, by keyboard too; or `empty` when it has no rows. */
export function table(label: string, columns: string[], rows: Cell[][], empty = 'Nothing yet.'): Html {
  if (rows.length === 0) return html`<p class="empty">${empty}</p>`;
  return html`<div class="table" role="group" aria-label="${label}" tabindex="0"><table>
<thead><tr>${columns.map((name) => (name ? html`<th scope="col">${name}</th>` : html`<td></td>`))}</tr></thead>
<tbody>${rows.map((row) => html`<tr>${row.map((cell) => html`<td>${cell ?? '–'}</td>`)}</tr>`)}</tbody>
</table></div>`;
}

export function field(label: string, control: Html, hint?: string): Html {
  return html`<label class="field"><span>${label}</span>${control}${hint && html`<small>${hint}</small>`}</label>`;
}

export function links(
  label: string,
  className: string,
  entries: { text: string; href: string; current: boolean }[],
): Html {
  return html`<nav class="${className}" aria-label="${label}">${entries.map(
    ({ text, href, current }) => html`<a href="${href}" aria-current="${current ? 'page' : 'false'}">${text}</a>`,
  )}</nav>`;
}
