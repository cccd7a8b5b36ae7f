import { html } from 'hono/html';
import { comparisonTable, questionCard } from '../../../features/analysis/rendering/cards.js';
import { categoryChart } from '../../../features/analysis/rendering/charts.js';
import { methodPanels } from '../../../features/analysis/rendering/html.js';
import { categoryCountLines, scopeLine, staleLine } from '../../../features/analysis/rendering/wording.js';
import { plural } from '../../../platform/text.js';
import { type Html, links } from '../../pages/layout.js';
import type { Reading } from './reading.js';
import { summaryView } from './summary.js';
import { trendView } from './trend.js';

interface ReportView {
  name?: string;
  text: string;
  shown: boolean;
  content(): Html;
}

function viewsOf(reading: Reading): ReportView[] {
  const { report, view, pathTo } = reading;
  const { uncategorized } = report.totals;
  const unfiled =
    uncategorized > 0 &&
    reading.readsTranscripts &&
    html` <a href="${pathTo({ category: 'none' })}">${plural(uncategorized, 'quote fits', 'quotes fit')} none</a>.`;
  const segments = report.comparisons.filter(({ kind }) => kind !== 'round');
  return [
    { text: 'Summary', shown: true, content: () => summaryView(reading) },
    {
      name: 'categories',
      text: 'Categories',
      shown: report.categories.length > 0,
      content: () =>
        html`<h2>Categories</h2><p class="hint">${categoryCountLines(report)} Open a category to read its quotes.${unfiled}</p>${categoryChart(view, new Map(report.categories.map(({ id, tones }) => [id, tones])))}`,
    },
    {
      name: 'questions',
      text: 'By question',
      shown: report.questions.length > 0,
      content: () => html`<h2>By question</h2>${report.questions.map((question) => questionCard(view, question))}`,
    },
    {
      name: 'segments',
      text: 'Segments',
      shown: segments.length > 0,
      content: () =>
        html`<h2>Segments</h2><p class="hint">Percentages are the share of each group that raised a category.</p>${segments.map((each) => comparisonTable(view, each))}`,
    },
    {
      name: 'rounds',
      text: 'Rounds',
      shown: segments.length < report.comparisons.length,
      content: () => html`${trendView(reading)}`,
    },
    { name: 'method', text: 'Method', shown: true, content: () => html`<h2>Method</h2>${methodPanels(view)}` },
  ].filter(({ shown }) => shown);
}

/** The view of the report that the address names. `actions` stand beside the list of views. */
export function reportViews(reading: Reading, actions?: Html): Html {
  const { c, report, pathTo } = reading;
  const views = viewsOf(reading);
  const current = views.find(({ name }) => name === c.req.query('view')) ?? views[0];
  const entries = views.map((each) => ({
    text: each.text,
    href: pathTo({ view: each.name }),
    current: each === current,
  }));
  const stale = staleLine(report);
  return html`<div class="toolbar">${links('Views of the report', 'filters', entries)}${actions}</div>
<div class="report pages">${stale && html`<p class="stale">${stale}</p>`}<p class="hint">${scopeLine(report)}</p>${current?.content()}</div>`;
}
