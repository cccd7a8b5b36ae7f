import { z } from 'zod';
import { type App, perApp } from '../../../platform/app/app.js';
import { EarshotError, explain } from '../../../platform/errors.js';
import { emit } from '../../../platform/jobs/events.js';
import { enqueue, type JobKind, type Worker, worker } from '../../../platform/jobs/jobs.js';
import type { Db } from '../../../platform/store/database.js';
import { optionsOf, type Run, withRun } from '../../coding/stored-runs.js';
import { leaseFor, released } from '../../interviews/turn/lease.js';
import { studyById } from '../../studies/find.js';
import { corpusOf, quotableIn } from '../corpus/corpus.js';
import type { Coder } from '../results/coder.js';

const watchJob: JobKind<{ id: string }> = { name: 'analysis', data: z.object({ id: z.string() }) };
const watchMs = 20_000;
const heartbeatMs = 1000;
const mostAttempts = 8;

const runsInThisProcess = perApp(() => new Map<string, { done: Promise<void>; stop: AbortController }>());

const servers = new WeakSet<App>();

async function loadCoder(run: Run): Promise<Coder> {
  if (optionsOf(run).coder === 'claude') return (await import('../coders/model/coder.js')).codeWithModel;
  return (await import('../coders/local/coder.js')).codeLocally;
}

async function fail(app: App, run: Run, err: unknown): Promise<void> {
  const error = explain(err);
  if (error !== err) app.log.error({ err, analysis: run.id }, 'an analysis failed');
  const { id, workspace_id, study_id } = run;
  await withRun(app, run, async (tx) => {
    await tx
      .updateTable('analyses')
      .set({ status: 'failed', phase: 'Failed', error: error.message, ...released })
      .where('id', '=', id)
      .execute();
    await emit(app, tx, {
      type: 'analysis.failed',
      workspace_id,
      study_id,
      data: { analysis_id: id, code: error.code },
    });
  });
}

async function execute(app: App, found: Run, signal: AbortSignal): Promise<void> {
  const ours = (attempts: number) =>
    app.db
      .updateTable('analyses')
      .where('id', '=', found.id)
      .where('status', '=', 'running')
      .where('attempts', '=', attempts);
  const run = await ours(found.attempts)
    .set({ ...leaseFor(app, released), attempts: found.attempts + 1 })
    .returningAll()
    .executeTakeFirst();
  if (!run) return;
  let state = { phase: run.phase, percent: run.percent };
  const heartbeat = setInterval(() => {
    app.background(
      'noting progress',
      ours(run.attempts)
        .set({ ...state, ...leaseFor(app, released) })
        .execute(),
    );
  }, heartbeatMs);
  try {
    if (run.attempts > mostAttempts) {
      throw new EarshotError(
        'unavailable',
        'The process stopped each time that it ran this analysis. Check its memory, and analyze again.',
      );
    }
    const corpus = await corpusOf(app.db, await studyById(app, run.study_id), run.id);
    const progress = (phase: string, percent: number): void => {
      state = { phase, percent: Math.max(Math.floor(percent), state.percent) };
    };
    const [code, { complete }] = await Promise.all([loadCoder(run), import('../results/complete.js')]);
    const outcome = await code({
      app,
      run,
      options: optionsOf(run),
      corpus,
      signal,
      progress,
      yields: servers.has(app),
    });
    await withRun(app, run, (tx) => complete(app, tx, run, outcome, quotableIn(corpus)));
  } catch (error) {
    clearInterval(heartbeat);
    if (signal.aborted) await ours(run.attempts).set(released).execute();
    else await fail(app, run, error);
  } finally {
    clearInterval(heartbeat);
  }
}

/** Works on a run in this process, unless another live process has it. Returns that work, if there is any here. */
export function workOnRun(app: App, run: Run): Promise<void> | undefined {
  const runs = runsInThisProcess(app);
  if (run.status === 'running' && !runs.has(run.id) && leaseFor(app, run)) {
    const stop = new AbortController();
    const done = execute(app, run, stop.signal).finally(() => runs.delete(run.id));
    runs.set(run.id, { done: done.catch(() => {}), stop });
    app.background('an analysis', done);
  }
  return runs.get(run.id)?.done;
}

/** Marks this process as a server, whose turns go before its runs. The returned function hands its runs back. */
export function serveRuns(app: App): () => Promise<void> {
  servers.add(app);
  return async () => {
    const runs = [...runsInThisProcess(app).values()];
    for (const { stop } of runs) stop.abort();
    await Promise.all(runs.map(({ done }) => done));
  };
}

/** Queues a job that checks on the run until it has ended, and resumes it if its process has died. */
export function watchRun(app: App, tx: Db, id: string): Promise<void> {
  return enqueue(app, tx, watchJob, { id }, app.now() + watchMs);
}

export const analysisWorker: Worker = worker(watchJob, async (app, { id }) => {
  const run = await app.db.selectFrom('analyses').selectAll().where('id', '=', id).executeTakeFirst();
  if (run?.status !== 'running') return;
  void workOnRun(app, run);
  await watchRun(app, app.db, id);
});
