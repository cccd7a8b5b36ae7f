import { html } from 'hono/html';
import { z } from 'zod';
import { categoryDetail } from '../../../features/analysis/rendering/findings.js';
import { quoteFigure } from '../../../features/analysis/rendering/quotes.js';
import { viewOf } from '../../../features/analysis/rendering/view.js';
import { getReport } from '../../../features/analysis/report/report.js';
import type { Category, Report } from '../../../features/analysis/results/schemas.js';
import { mergeCategories, renameCategory } from '../../../features/analysis/review/recode.js';
import { type Study, studyFor } from '../../../features/studies/find.js';
import { recordingsOf } from '../../../features/voice/recordings/play.js';
import { EarshotError } from '../../../platform/errors.js';
import { can } from '../../../platform/operation/actor.js';
import type { WebContext } from '../../http/web.js';
import { postForm, readForm } from '../../pages/forms.js';
import type { Html } from '../../pages/layout.js';
import { field } from '../../pages/layout.js';
import { select } from '../components.js';
import { categoryPath, explorerLinks, player, recordingPath, reportStyles } from '../explorer.js';
import { type DashboardPage, dashboardPage, studyPath } from '../frame.js';

const pageSize = 50;
const renameForm = z.object({ name: z.string(), definition: z.string().optional(), rule: z.string().optional() });

function corrections(c: WebContext, study: Study, report: Report, category: Category): Html {
  const path = categoryPath(study, category.id);
  const others = report.categories
    .filter(({ id }) => id !== category.id)
    .map(({ id, name }): [string, string] => [id, name]);
  const rename = html`${field('Name', html`<input name="name" value="${category.name}" required>`)}
${field('Definition', html`<textarea name="definition" rows="3">${category.definition}</textarea>`)}
${field('Coding rule', html`<textarea name="rule" rows="3">${category.rule}</textarea>`)}<button class="button quiet">Save</button>`;
  const merge = html`${field('Merge into', select('into', others), 'Its quotes move there, and the findings follow.')}<button class="button quiet">Merge</button>`;
  return html`<details class="card"><summary>Rename or merge</summary><div class="stack">${postForm(c, `${path}/rename`, rename)}
${others.length > 0 && postForm(c, `${path}/merge`, merge)}</div></details>`;
}

export default {
  mount(pages, app) {
    const path = '/studies/:study/report/categories/:category';
    pages.get(path, async (c) => {
      const actor = c.get('actor');
      const study = await studyFor(app, actor, c.req.param('study'), 'analysis:read');
      const report = await getReport(app, actor, study.slug);
      const view = viewOf(report, { links: explorerLinks(actor, study) });
      const [category] = view.categories([c.req.param('category')]);
      if (!category)
        throw new EarshotError('not_found', 'The latest analysis has no such category. Go back to the report.');
      const resting = report.findings.filter(({ category_ids }) => category_ids.includes(category.id));
      // A finding lists its best quotes first.
      const cited = view.units(resting.flatMap(({ unit_ids }) => unit_ids));
      const own = new Set(view.unitsOf(category));
      const all = [...new Set([...cited, ...own])].filter((unit) => own.has(unit));
      const from = z.coerce.number().int().min(0).catch(0).parse(c.req.query('from'));
      const units = all.slice(from, from + pageSize);
      const recorded = await recordingsOf(
        app,
        can(actor, 'interviews:read') ? units.map((unit) => unit.message_id) : [],
      );
      const quotes = units.map((unit) =>
        quoteFigure(view, unit, {
          extra: recorded.has(unit.message_id) ? player(recordingPath(unit.message_id)) : undefined,
        }),
      );
      const findings = resting.map(
        ({ id, title }) => html`<li><a href="${studyPath(study, `/report#${id}`)}" dir="auto">${title}</a></li>`,
      );
      return dashboardPage(c, {
        title: category.name,
        study,
        assets: reportStyles,
        body: html`<p class="trail"><a href="${studyPath(study, '/report#categories')}">Report</a> › Category</p>
<h2 class="subject" dir="auto">${category.name}</h2>
<div class="columns"><section class="card" aria-label="Quotes"><div class="report quotes">${quotes}</div>
<p class="pager">${from > 0 && html`<a href="?from=${Math.max(from - pageSize, 0)}">Previous</a>`}
<span class="muted">${units.length > 0 ? `Quotes ${from + 1} to ${from + units.length} of ${all.length}` : 'No quotes here.'}</span>
${from + pageSize < all.length && html`<a href="?from=${from + pageSize}">Next</a>`}</p></section>
<div class="stack first"><section class="card" aria-label="Definition"><div class="report slim">${categoryDetail(view, category)}</div></section>
${findings.length > 0 && html`<section class="card"><h3>Findings that rest on it</h3><ul class="list">${findings}</ul></section>`}
${can(actor, 'analysis:write') && corrections(c, study, report, category)}</div></div>`,
      });
    });
    pages.post(`${path}/rename`, async (c) => {
      const { study: slug, category } = c.req.param();
      await renameCategory(app, c.get('actor'), slug, { category, ...(await readForm(c, renameForm)) });
      return c.redirect(categoryPath({ slug }, category), 303);
    });
    pages.post(`${path}/merge`, async (c) => {
      const { study: slug, category } = c.req.param();
      const { into } = await readForm(c, z.object({ into: z.string() }));
      await mergeCategories(app, c.get('actor'), slug, { categories: [category], into });
      return c.redirect(categoryPath({ slug }, into), 303);
    });
  },
} satisfies DashboardPage;
