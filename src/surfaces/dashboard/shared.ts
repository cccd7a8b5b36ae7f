import { html } from 'hono/html';
import { reportBody } from '../../features/analysis/rendering/html.js';
import { summarizeInterview } from '../../features/analysis/report/interview-summary.js';
import { getReport } from '../../features/analysis/report/report.js';
import { getTranscript } from '../../features/interviews/transcripts/transcripts.js';
import { openShareLink } from '../../features/invitations/share-links.js';
import { studyById } from '../../features/studies/find.js';
import type { App } from '../../platform/app/app.js';
import { EarshotError } from '../../platform/errors.js';
import type { Web } from '../http/web.js';
import { type Html, page } from '../pages/layout.js';
import { pageRouter } from '../pages/router.js';
import { transcriptBody } from '../pages/transcript.js';
import { reportStyles } from './explorer.js';
import { orRefusal } from './frame.js';

/** What a share link opens: read-only, and with no way on to the dashboard. */
export function mountShared(web: Web, app: App): void {
  const pages = pageRouter(app).get('/:token', async (c) => {
    const { reader, studyId, interviewId } = await openShareLink(app, c.req.param('token'));
    const { slug, title } = await studyById(app, studyId);
    const show = (body: Html): Promise<Response> =>
      page(c, {
        title,
        width: 'wide',
        assets: ['web/dashboard.css', ...reportStyles],
        nav: html`<small>Shared with you, to read only</small>`,
        body: html`<div class="heading"><h1 dir="auto">${title}</h1></div>${body}`,
      });
    if (!interviewId) {
      const report = await orRefusal(['not_found'], getReport(app, reader, slug));
      return show(
        report instanceof EarshotError ? html`<p class="empty">There is no report yet.</p>` : reportBody(report),
      );
    }
    const transcript = await getTranscript(app, reader, interviewId);
    const { summary, produced_by } = await summarizeInterview(app, reader, interviewId);
    return show(html`<div class="stack"><section class="card"><h2>Summary</h2><p dir="auto">${summary}</p><small>Produced by: ${produced_by}</small></section>
<section class="card"><h2>Transcript</h2>${transcriptBody(transcript)}</section></div>`);
  });
  web.route('/shared', pages);
}
