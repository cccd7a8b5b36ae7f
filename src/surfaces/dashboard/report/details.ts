// The page of one finding and of one category: its quotes, a page at a time, and the means to correct it.
import { html } from 'hono/html';
import { toneLegend, tonesBar } from '../../../features/analysis/rendering/charts.js';
import { categoryDetail, categoryLinks } from '../../../features/analysis/rendering/findings.js';
import { quoteFigure } from '../../../features/analysis/rendering/quotes.js';
import { categoryCountLines, evidenceLine } from '../../../features/analysis/rendering/wording.js';
import type { Category, Finding, Unit } from '../../../features/analysis/results/schemas.js';
import { EarshotError } from '../../../platform/errors.js';
import { field, type Html } from '../../pages/layout.js';
import { fromAt, pager, select } from '../components.js';
import { groupFilters } from './filters.js';
import { findingBadges, headingOf, sidesChart } from './finding-row.js';
import { noteList, notesOn } from './notes.js';
import { categoriesOf, correction, type Reading, trail } from './reading.js';

const pageSize = 20;

/** Adds to a quote's caption, such as a player. */
export type Extras = (units: Unit[]) => Promise<(unit: Unit) => Html | undefined>;

export interface Detail {
  title: string;
  body: Html;
}

async function quoteList(reading: Reading, of: string, extras?: Extras, side?: 'for' | 'against'): Promise<Html> {
  const { c, view, report, slice } = reading;
  if (slice && !slice.interview_ids)
    return html`<p class="hint">To protect participants, quotes are not shown by group.</p>`;
  const name = side === 'against' ? 'against' : 'from';
  const wanted = { of, side, interview_ids: slice?.interview_ids ?? undefined, from: fromAt(c, name), limit: pageSize };
  const { units, total } = await reading.ask('listQuotes', { study: reading.study, ...wanted });
  const extraOf = await extras?.(units);
  const quotes = units.map((unit) => {
    const notes = report.researcher_notes.filter(({ target_id }) => target_id === unit.id);
    return html`${quoteFigure(view, unit, { extra: extraOf?.(unit) })}${noteList(c, notes)}`;
  });
  return html`<div class="${side ?? 'plain-quotes'}">${quotes}</div>${total === 0 && html`<p class="hint">No quotes here.</p>`}${pager(c, pageSize, total, name)}`;
}

const checkLink = ({ editsAt }: Reading, id: string): Html =>
  html`<a class="button quiet" href="${editsAt}/check/${id}">Check a sample of quotes</a>`;

function findingControls(reading: Reading, { id, title, description, original_title }: Finding): Html {
  const fields = html`${field('Finding', html`<textarea name="title" rows="3" maxlength="300" required>${title}</textarea>`, 'The counts stay those of the original wording, and the report says so.')}
${field('Description', html`<textarea name="description" rows="3" maxlength="2000">${description}</textarea>`)}
<div class="row"><button class="button">Save</button>${original_title && html`<button class="link" name="do" value="reset">Undo all edits</button>`}</div>`;
  return html`<section class="panel controls" aria-label="Correct this finding"><details><summary class="button quiet">Edit the wording</summary>${correction(reading, `/findings/${id}`, fields)}</details>
${checkLink(reading, id)}${correction(reading, `/findings/${id}`, html`<button class="button quiet" name="do" value="hide">Hide from the report</button>`)}</section>`;
}

export async function findingDetail(reading: Reading, id: string, extras?: Extras): Promise<Detail> {
  const { report, view, editsAt, slice } = reading;
  const finding = report.findings.find((each) => each.id === id);
  if (!finding) throw new EarshotError('not_found', 'The latest analysis has no such finding. Go back to the report.');
  const [first, second] = finding.sides;
  const disputed = second !== undefined || finding.opposed > 0;
  const against =
    disputed &&
    html`<section class="panel"><h3 dir="auto">${second?.label ?? 'Said otherwise'}</h3>${await quoteList(reading, id, extras, 'against')}</section>`;
  const body = html`<div class="report pages">${trail(reading, 'Finding')}<h2 class="subject" dir="auto">${headingOf(reading, finding)}</h2>
<div class="columns"><div><div class="row">${groupFilters(reading)}</div>
<section class="panel" aria-label="Quotes"><h3 dir="auto">${first?.label ?? 'In their words'}</h3>${await quoteList(reading, id, extras, 'for')}</section>${against}</div>
<div class="first"><section class="panel" aria-label="Evidence">${sidesChart(reading, finding)}${findingBadges(finding)}
${finding.description && html`<p dir="auto">${finding.description}</p>`}<p class="hint">${slice && 'In the whole study: '}${evidenceLine(finding)}</p>
<p class="chips">${categoryLinks(view, categoriesOf(reading, finding).slice(0, 5))}</p></section>
${editsAt && findingControls(reading, finding)}${notesOn(reading, id)}</div></div></div>`;
  return { title: finding.title, body };
}

function categoryControls(reading: Reading, { id, name, definition, rule }: Category): Html {
  const others = reading.report.categories
    .filter((other) => other.id !== id)
    .map((other): [string, string] => [other.id, other.name]);
  const rename = html`${field('Name', html`<input name="name" value="${name}" required>`)}
${field('Definition', html`<textarea name="definition" rows="3">${definition}</textarea>`)}
${field('Coding rule', html`<textarea name="rule" rows="3">${rule}</textarea>`)}<button class="button">Save</button>`;
  const merge = html`${field('Merge into', select('into', others), 'Its quotes move there, and the findings follow.')}<button class="button">Merge</button>`;
  return html`<section class="panel controls" aria-label="Correct this category"><details><summary class="button quiet">Rename</summary>${correction(reading, `/categories/${id}/rename`, rename)}</details>
${others.length > 0 && html`<details><summary class="button quiet">Merge with another</summary>${correction(reading, `/categories/${id}/merge`, merge)}</details>`}${checkLink(reading, id)}</section>`;
}

async function unfiled(reading: Reading, extras?: Extras): Promise<Detail> {
  const title = 'Quotes that fit no category';
  const body = html`<div class="report pages results">${trail(reading, 'No category', 'categories')}<h2 class="subject">${title}</h2>
<section class="panel" aria-label="Quotes">${await quoteList(reading, 'none', extras)}</section></div>`;
  return { title, body };
}

export async function categoryPage(reading: Reading, id: string, extras?: Extras): Promise<Detail> {
  const { report, view, editsAt, pathTo } = reading;
  // With these, the categories would add up to the whole transcripts.
  if (id === 'none' && reading.readsTranscripts) return unfiled(reading, extras);
  const category = report.categories.find((each) => each.id === id);
  if (!category)
    throw new EarshotError('not_found', 'The latest analysis has no such category. Go back to the report.');
  // The outline holds too few quotes to count their tones, and the notes have a panel of their own.
  const plain = { ...view, report: { ...report, tone_judged: false }, notesOn: () => [] };
  const findings = report.findings
    .filter((finding) => categoriesOf(reading, finding).includes(id))
    .map((finding) => html`<li><a href="${pathTo({ finding: finding.id })}" dir="auto">${finding.title}</a></li>`);
  const body = html`<div class="report pages">${trail(reading, 'Category', 'categories')}<h2 class="subject" dir="auto">${category.name}</h2>
<div class="columns"><div><div class="row">${groupFilters(reading)}</div><section class="panel" aria-label="Quotes">${await quoteList(reading, id, extras)}</section></div>
<div class="first"><section class="panel slim" aria-label="Definition">${report.tone_judged && html`${tonesBar(category.tones)}${toneLegend()}`}${categoryDetail(plain, category)}</section>
${findings.length > 0 && html`<section class="panel"><h3>Findings that rest on it</h3><ul class="notes">${findings}</ul>${categoryCountLines(report).map((line) => html`<p class="hint">${line}</p>`)}</section>`}
${editsAt && categoryControls(reading, category)}${notesOn(reading, id)}</div></div></div>`;
  return { title: category.name, body };
}
