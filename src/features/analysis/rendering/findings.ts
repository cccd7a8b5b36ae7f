import { html } from 'hono/html';
import { plural } from '../../../platform/text.js';
import { hasWords } from '../results/members.js';
import type { Category, Finding } from '../results/schemas.js';
import { toneBar } from './charts.js';
import { leadQuotes } from './evidence.js';
import { moreQuotes, quoteFigure } from './quotes.js';
import type { Html, View } from './view.js';
import { categoryLabel, checkLine, evidenceLine, findingsByType, headlineOf, kindOf, reach } from './wording.js';

const firstQuotes = 3;
/** A finding can rest on hundreds of quotes. Past these, the reader follows its category. */
const mostInContext = 15;

function evidenceFor(view: View, ids: string[]): Html {
  const units = view.units(ids);
  const shown = units.filter((unit, at) => at < mostInContext || unit.category_id === null);
  return html`${shown.slice(0, firstQuotes).map((unit) => quoteFigure(view, unit))}${moreQuotes(view, shown.slice(firstQuotes))}`;
}

export function categoryLinks(view: View, ids: string[]): Html[] {
  return view
    .categories(ids)
    .map(({ id, name }) => html`<a class="chip" href="${view.links.category(id)}" dir="auto">${name}</a>`);
}

const notesOn = (view: View, id: string): Html[] =>
  view.notesOn(id).map((note) => html`<p class="hint" dir="auto">${note}</p>`);

function findingCard(view: View, finding: Finding): Html {
  const sides =
    finding.sides.length > 0
      ? finding.sides.map((side) => ({ ...side, label: `${side.label} (${side.count})` }))
      : [{ label: '', unit_ids: finding.unit_ids }];
  const bySide = (content: (ids: string[]) => Html | Html[]): Html =>
    html`<div class="sides">${sides.map(({ label, unit_ids }) => html`<div>${label && html`<p class="side" dir="auto">${label}</p>`}${content(unit_ids)}</div>`)}</div>`;
  const categories = categoryLinks(view, finding.category_ids);
  return html`<article class="finding panel" id="${finding.id}">
    <h4 dir="auto">${headlineOf(finding)}</h4>
    <p class="facts"><span class="badge ${finding.strength}">${finding.strength} evidence</span>${finding.respondent === 'agent' ? html`<span class="badge agent">AI agents</span>` : ''}<span>${evidenceLine(finding)}</span></p>
    ${finding.description && html`<p dir="auto">${finding.description}</p>`}
    ${notesOn(view, finding.id)}
  <div class="lead">${bySide((ids) => leadQuotes(view, finding, ids, 1).map((unit) => quoteFigure(view, unit, { bare: true })))}</div>
    <div class="opens">
    <details class="evidence"><summary>${view.contexts.size > 0 ? 'Quotes in context' : 'Quotes'}</summary>${bySide((ids) => evidenceFor(view, ids))}</details>
    ${moreQuotes(view, view.units(finding.opposing_unit_ids.slice(0, mostInContext)), { label: 'Said otherwise' })}
    ${moreQuotes(view, view.units(finding.mixed_unit_ids.slice(0, mostInContext)), { label: 'Said it, but also' })}
    ${categories.length > 0 ? html`<p class="chips"><span>All quotes in</span>${categories}</p>` : ''}
    </div>
  </article>`;
}

export function findingGroups(view: View): Html[] {
  return findingsByType(view.report).map(
    ({ type, findings }) => html`<div class="group" id="${type}-findings">
      <h3>${kindOf(type, findings).heading} <span class="tally">${findings.length}</span></h3>
      <p class="hint">${kindOf(type, findings).meaning}</p>
      ${findings.map((finding) => findingCard(view, finding))}
    </div>`,
  );
}

/** What a category means: its reach, definition, coding rule and anchor quote. The caller gives the heading. */
export function categoryDetail(view: View, category: Category): Html {
  const namer = { model: 'named by the analysis', codebook: 'from the codebook', person: 'named by a researcher' }[
    category.named_by
  ];
  const anchor = view
    .units([category.anchor_unit_id])
    .map((unit) => html`<dt>Typical quote</dt><dd>${quoteFigure(view, unit, { bare: true })}</dd>`);
  return html`<p class="facts"><span>${reach(category, view.report.totals)} · ${plural(category.units, 'quote')} · ${namer}${category.check && ` · ${checkLine(category)}`}</span>${view.report.tone_judged ? toneBar(view.unitsOf(category)) : ''}</p>
${notesOn(view, category.id)}
    <dl class="terms">
      ${category.definition && html`<dt>Definition</dt><dd dir="auto">${category.definition}</dd>`}
      ${category.rule && html`<dt>Coding rule</dt><dd dir="auto">${category.rule}</dd>`}
      ${anchor}
    </dl>`;
}

export function codebook(view: View): Html[] {
  return view.report.categories.map((category) => {
    const label = `Show all ${plural(category.units, 'quote')}`;
    const quotes = view.standalone
      ? moreQuotes(view, view.unitsOf(category).filter(hasWords), { bare: true, label })
      : html`<a href="${view.links.category(category.id)}">${label}</a>`;
    return html`<article class="category" id="${category.id}"><h3 dir="auto">${categoryLabel(category, view.report)}</h3>${categoryDetail(view, category)}${category.units > 0 ? quotes : ''}</article>`;
  });
}
