import { html } from 'hono/html';
import { z } from 'zod';
import { readCodebook } from '../../../features/analysis/codebook-file.js';
import { reportBody } from '../../../features/analysis/rendering/html.js';
import { getReport } from '../../../features/analysis/report/report.js';
import { listAnalyses, startAnalysis } from '../../../features/analysis/runs/analyses.js';
import { analysisInput, type RunView } from '../../../features/coding/options.js';
import { exportStudy } from '../../../features/files/export/export.js';
import { exportOptions } from '../../../features/files/schemas.js';
import { type Study, studyFor } from '../../../features/studies/find.js';
import type { App } from '../../../platform/app/app.js';
import { EarshotError, parseInput } from '../../../platform/errors.js';
import { hasModel } from '../../../platform/models/ask.js';
import { can } from '../../../platform/operation/actor.js';
import { fileResponse, type WebContext } from '../../http/web.js';
import { postForm, readForm } from '../../pages/forms.js';
import type { Html } from '../../pages/layout.js';
import { field } from '../../pages/layout.js';
import { select } from '../components.js';
import { explorerLinks, reportStyles } from '../explorer.js';
import { type DashboardPage, dashboardPage, orRefusal, studyPath } from '../frame.js';

const runForm = analysisInput.pick({ mode: true, abstraction: true }).extend({
  coder: z.enum(['local', 'claude']),
  codebook: z.instanceof(File).optional(),
  min_trust: z.coerce.number().optional(),
});

const formats = {
  html: 'Report (HTML)',
  md: 'Report (Markdown)',
  csv: 'Messages (CSV)',
  json: 'Everything (JSON)',
  qdpx: 'REFI-QDA project',
  qdc: 'REFI-QDA codebook',
};

function runControl(app: App, c: WebContext, study: Study, first: boolean): Html {
  const coders: [string, string][] = [['local', 'On this machine']];
  if (hasModel(app)) coders.unshift(['claude', 'Claude']);
  const fields = html`<div class="fields">${field('Coder', select('coder', coders))}
${field('Codebook', html`<input type="file" name="codebook" accept=".csv,.tsv,.xlsx,.yaml,.yml,.json,.qdc">`, 'Optional: CSV, YAML or .qdc.')}
${field(
  'Categories',
  select('mode', [
    ['', 'Automatic'],
    ['inductive', 'From the answers'],
    ['deductive', 'From the codebook'],
    ['mixed', 'From both'],
  ]),
)}
${field(
  'Abstraction',
  select(
    'abstraction',
    [
      ['low', 'Low'],
      ['medium', 'Medium'],
      ['high', 'High'],
    ],
    'medium',
  ),
)}
${field('Lowest trust score', html`<input type="number" name="min_trust" min="0" max="100" placeholder="Any">`)}</div>
<button class="button">Run the analysis</button>`;
  const form = postForm(c, studyPath(study, '/report'), fields, 'card', true);
  return first ? form : html`<details><summary class="button quiet">Analyse again</summary>${form}</details>`;
}

function exportControl(study: Study): Html {
  return html`<details><summary class="button quiet">Export</summary><form class="card" action="${studyPath(study, '/report/export')}">
<div class="fields">${field('Format', select('format', Object.entries(formats)))}
${field(
  'Personal details',
  select('redact', [
    ['', 'Keep'],
    ['1', 'Redact'],
  ]),
  'E-mail addresses, phone numbers and known names.',
)}</div>
<button class="button">Download</button></form></details>`;
}

function runState(run?: RunView): Html | undefined {
  if (run?.status === 'failed')
    return html`<p class="notice bad" role="alert">The last analysis failed. ${run.error}</p>`;
  if (run?.status === 'awaiting_host')
    return html`<p class="notice">An assistant is coding a new analysis over MCP.</p>`;
  if (run?.status !== 'running') return undefined;
  const percent = Math.round(run.percent);
  return html`<div class="card running" data-live role="status"><label>Analysing: ${run.phase} (${percent}%)<progress max="100" value="${percent}"></progress></label></div>`;
}

export default {
  tab: { text: 'Report', path: '/report', scope: 'analysis:read' },
  mount(pages, app) {
    pages.get('/studies/:study/report', async (c) => {
      const actor = c.get('actor');
      const study = await studyFor(app, actor, c.req.param('study'), 'analysis:read');
      const [run] = await listAnalyses(app, actor, study.slug);
      const running = run?.status === 'running';
      // A page that polls for progress has no use for the old report.
      const report = running
        ? undefined
        : await orRefusal(['not_found', 'too_few_people'], getReport(app, actor, study.slug));
      const mayRun = can(actor, 'analysis:write') && !running;
      const show = (body: Html): Promise<Response> =>
        dashboardPage(c, { title: 'Report', study, assets: reportStyles, body: html`${runState(run)}${body}` });
      if (!report) return show(html`<p class="muted">You can leave this page. The analysis goes on.</p>`);
      if (report instanceof EarshotError) {
        const why = report.code === 'not_found' ? 'This study has not been analysed yet.' : report.message;
        return show(html`<p class="empty">${why}</p>${mayRun && runControl(app, c, study, true)}`);
      }
      return show(html`<div class="actions">${mayRun && runControl(app, c, study, false)}${exportControl(study)}
${can(actor, 'studies:write') && html`<a class="button quiet" href="${studyPath(study, '/links#share')}">Share</a>`}</div>
${reportBody(report, { links: explorerLinks(actor, study) })}`);
    });
    pages.post('/studies/:study/report', async (c) => {
      const { codebook: file, ...options } = await readForm(c, runForm);
      const codebook = file?.name ? readCodebook(new Uint8Array(await file.arrayBuffer()), file.name) : undefined;
      const run = await startAnalysis(app, c.get('actor'), c.req.param('study'), { ...options, codebook });
      return c.redirect(studyPath({ slug: run.study }, '/report'), 303);
    });
    pages.get('/studies/:study/report/export', async (c) => {
      const input = parseInput(exportOptions, { format: c.req.query('format'), redact: c.req.query('redact') === '1' });
      return fileResponse(c, await exportStudy(app, c.get('actor'), c.req.param('study'), input));
    });
  },
} satisfies DashboardPage;
