import { html } from 'hono/html';
import { z } from 'zod';
import { audit } from '../../../features/access/audit.js';
import { highlighted } from '../../../features/analysis/rendering/quotes.js';
import { getReport } from '../../../features/analysis/report/report.js';
import type { Report, Unit } from '../../../features/analysis/results/schemas.js';
import { recodeUnit } from '../../../features/analysis/review/recode.js';
import { getScorecard } from '../../../features/interviews/quality/scorecard.js';
import { getTranscript, interviewFor, type Transcript } from '../../../features/interviews/transcripts/transcripts.js';
import { type OutsideRecording, outsideRecording } from '../../../features/invitations/outside-app/recordings.js';
import type { Study } from '../../../features/studies/find.js';
import { recordingsOf } from '../../../features/voice/recordings/play.js';
import { EarshotError } from '../../../platform/errors.js';
import { can } from '../../../platform/operation/actor.js';
import type { WebContext } from '../../http/web.js';
import { postForm, readForm } from '../../pages/forms.js';
import type { Html } from '../../pages/layout.js';
import { badge, day, field } from '../../pages/layout.js';
import { audioResponse, playRecording } from '../../pages/playback.js';
import { transcriptBody } from '../../pages/transcript.js';
import { facts, interviewPath, kindBadges, select, statusBadge } from '../components.js';
import { categoryPath, player, recordingPath, unitPath } from '../explorer.js';
import { type DashboardPage, dashboardPage, orRefusal, studyPath } from '../frame.js';
import { scorecardCard } from '../scorecard.js';

const recodeForm = z.object({ unit_id: z.string(), category: z.string().optional(), fresh: z.string().optional() });

/** The coding of the quote that the reader came for, and the way to correct it. */
function coding(c: WebContext, study: Study, report: Report, unit: Unit): Html {
  const category = report.categories.find(({ id }) => id === unit.category_id);
  const options = report.categories.map(({ id, name }): [string, string] => [id, name]);
  const fields = html`<input type="hidden" name="unit_id" value="${unit.id}">
${field('Category', select('category', [['', 'Uncategorized'], ...options], category?.id))}
${field('Or a new one', html`<input name="fresh" maxlength="200">`)}<button class="button">Recode</button>`;
  const where = category
    ? html`as <a href="${categoryPath(study, category.id)}" dir="auto">${category.name}</a>`
    : 'as uncategorized';
  return html`<div class="coding"><p>Coded ${where} by a ${unit.coded_by === 'person' ? 'researcher' : 'model'}.</p>
${can(c.get('actor'), 'analysis:write') && postForm(c, `${interviewPath(unit.interview_id)}/recode`, fields, 'row end')}</div>`;
}

function codes(report: Report, units: Unit[], chosen?: Unit): Html {
  const nameOf = ({ category_id }: Unit): string =>
    report.categories.find(({ id }) => id === category_id)?.name ?? 'Uncategorized';
  return html`<p class="codes">${units.map((unit) => html`<a href="${unitPath(unit)}" aria-current="${`${unit === chosen}`}" dir="auto">${nameOf(unit)}</a>`)}</p>`;
}

function recordingCard(id: string, { reference, audio }: OutsideRecording): Html {
  const path = `${interviewPath(id)}/recording`;
  const why = reference
    ? `${reference} is not in the store for recordings yet.`
    : 'The interview app has not named a file yet.';
  return html`<section class="card"><h3>Recording ${!audio && badge('pending', 'warn')}</h3>
${audio ? html`${player(path)}<a href="${path}" download>Download</a>` : html`<small>${why}</small>`}</section>`;
}

function aboutCard(c: WebContext, study: Study, transcript: Transcript, report?: Report): Html {
  const { id, channel, started_at, round, metadata } = transcript;
  const summary = report?.interviews.find(({ interview_id }) => interview_id === id)?.summary;
  const share = html`<button class="link" name="interview_id" value="${id}">Share this interview for 7 days</button>`;
  return html`<section class="card"><h3>About</h3>${summary && html`<p class="small" dir="auto">${summary}</p>`}
${facts([['Channel', channel], ['Began', started_at && day(started_at)], ['Round', round], ...Object.entries(metadata)])}
${can(c.get('actor'), 'studies:write') && postForm(c, studyPath(study, '/links/share'), share)}</section>`;
}

export default {
  mount(pages, app) {
    pages.get('/interviews/:interview', async (c) => {
      const actor = c.get('actor');
      const id = c.req.param('interview');
      const { study } = await interviewFor(app, actor, id);
      const transcript = await getTranscript(app, actor, id);
      const found = await orRefusal(['not_found', 'too_few_people', 'forbidden'], getReport(app, actor, study.slug));
      const report = found instanceof EarshotError ? undefined : found;
      const units = report?.units.filter(({ interview_id }) => interview_id === id) ?? [];
      const chosen = units.find((unit) => unit.id === c.req.query('quote'));
      const recorded = await recordingsOf(
        app,
        study.privacy === 'anonymous' ? [] : transcript.messages.map((message) => message.id),
      );
      const outside = await outsideRecording(app, study, id);
      const body = transcriptBody(transcript, (message) => {
        const own = units.filter(({ message_id }) => message_id === message.id).sort((a, b) => a.start - b.start);
        const below = html`${recorded.has(message.id) && player(recordingPath(message.id))}
${report && own.length > 0 && codes(report, own, chosen)}${report && chosen?.message_id === message.id && coding(c, study, report, chosen)}`;
        return { text: highlighted(message.text, own), below };
      });
      return dashboardPage(c, {
        title: transcript.participant,
        study,
        tab: '/interviews',
        body: html`<p class="trail"><a href="${studyPath(study, '/interviews')}">Interviews</a> › Transcript</p>
<h2 class="subject"><bdi>${transcript.participant}</bdi> ${statusBadge(transcript.status)} ${kindBadges(transcript)}</h2>
<div class="columns"><section class="card" aria-label="Transcript">${body}</section>
<div class="stack">${outside && recordingCard(id, outside)}${scorecardCard(await getScorecard(app, actor, id))}${aboutCard(c, study, transcript, report)}</div></div>`,
      });
    });
    pages.post('/interviews/:interview/recode', async (c) => {
      const { interview, study } = await interviewFor(app, c.get('actor'), c.req.param('interview'));
      const { unit_id, category, fresh } = await readForm(c, recodeForm);
      await recodeUnit(app, c.get('actor'), study.slug, { unit_id, category: fresh?.trim() || (category ?? null) });
      return c.redirect(unitPath({ id: unit_id, interview_id: interview.id }), 303);
    });
    pages.get('/recordings/:message', (c) => playRecording(app, c.get('actor'), c, c.req.param('message')));
    pages.get('/interviews/:interview/recording', async (c) => {
      const { interview, study } = await interviewFor(app, c.get('actor'), c.req.param('interview'));
      const audio = (await outsideRecording(app, study, interview.id))?.audio;
      if (!audio) throw new EarshotError('not_found', 'This recording has not arrived. Try again later.');
      await audit(app, app.db, c.get('actor'), 'recording.play', interview.id);
      return audioResponse(c, audio);
    });
  },
} satisfies DashboardPage;
