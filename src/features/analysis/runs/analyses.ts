import { setTimeout as sleep } from 'node:timers/promises';
import type { App } from '../../../platform/app/app.js';
import { EarshotError } from '../../../platform/errors.js';
import { type Actor, can, need } from '../../../platform/operation/actor.js';
import type { AnalysisInput, RunView } from '../../coding/options.js';
import { findRun, runsOf, viewRun } from '../../coding/stored-runs.js';
import { type Study, studiesOf, studyFor } from '../../studies/find.js';
import { getReport } from '../report/report.js';
import type { Report } from '../results/schemas.js';
import { createRun } from './create.js';
import { workOnRun } from './worker.js';

const pollMs = 300;

/** Starts a run in this process and returns at once. An equal run that is under way is joined instead. */
export async function startAnalysis(app: App, actor: Actor, slug: string, input: AnalysisInput = {}): Promise<RunView> {
  const study = await studyFor(app, actor, slug, 'analysis:write');
  // A host coder reads the answers, so it needs the scope for that too.
  if (input.coder === 'host') need(actor, 'interviews:read');
  const run = await createRun(app, actor, study, input);
  void workOnRun(app, run);
  return viewRun(study, run);
}

function studyToWatch(app: App, actor: Actor, slug: string): Promise<Study> {
  return studyFor(app, actor, slug, can(actor, 'analysis:write') ? 'analysis:write' : 'analysis:read');
}

/** Shows a run's progress, by default the newest run's. It also resumes a run whose process has died. */
export async function getAnalysis(app: App, actor: Actor, slug: string, id?: string): Promise<RunView> {
  const study = await studyToWatch(app, actor, slug);
  const run = await findRun(app.db, study, id);
  void workOnRun(app, run);
  return viewRun(study, run);
}

export async function listAnalyses(app: App, actor: Actor, slug: string): Promise<RunView[]> {
  const study = await studyToWatch(app, actor, slug);
  return (await runsOf(app.db, study.id)).map((run) => viewRun(study, run));
}

interface Waiting {
  onProgress?(run: RunView): void;
  signal?: AbortSignal;
  deadline?: number;
}

/** Waits while a run is under way. The signal and the deadline end the wait, not the run. */
export async function awaitAnalysis(
  app: App,
  actor: Actor,
  { study: slug, id }: Pick<RunView, 'study' | 'id'>,
  { onProgress, signal, deadline = Number.POSITIVE_INFINITY }: Waiting = {},
): Promise<RunView> {
  const study = await studyToWatch(app, actor, slug);
  for (;;) {
    const run = await findRun(app.db, study, id);
    const view = viewRun(study, run);
    if (run.status !== 'running' || signal?.aborted || Date.now() >= deadline) return view;
    onProgress?.(view);
    await Promise.race([sleep(pollMs), workOnRun(app, run) ?? sleep(pollMs)]);
  }
}

/** Runs an analysis to its end and returns the report. */
export async function analyzeStudy(
  app: App,
  actor: Actor,
  slug: string,
  input: AnalysisInput = {},
  onProgress?: (run: RunView) => void,
): Promise<Report> {
  need(actor, 'analysis:read');
  if (input.coder === 'host') {
    throw new EarshotError(
      'invalid_input',
      'The host coder is an assistant. Ask yours to call analyze_study over MCP with coder "host".',
    );
  }
  const run = await awaitAnalysis(app, actor, await startAnalysis(app, actor, slug, input), { onProgress });
  if (run.error) throw new EarshotError('upstream_failed', `The analysis did not finish. ${run.error}`);
  return getReport(app, actor, slug, run.id);
}

/** The studies that have a report, the most recent first. */
export function analysedStudies(app: App, actor: Actor): Promise<Pick<Study, 'slug' | 'title'>[]> {
  need(actor, 'analysis:read');
  const analysed = app.db.selectFrom('analyses').select('study_id').where('status', '=', 'completed');
  return studiesOf(app.db, actor)
    .select(['slug', 'title'])
    .where('id', 'in', analysed)
    .orderBy('created_at', 'desc')
    .limit(100)
    .execute();
}
