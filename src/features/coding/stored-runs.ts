import type { App } from '../../platform/app/app.js';
import { EarshotError } from '../../platform/errors.js';
import type { Db, Row } from '../../platform/store/database.js';
import type { Study } from '../studies/find.js';
import { type RunOptions, type RunView, runOptions } from './options.js';

export type Run = Row<'analyses'>;

export function optionsOf(run: Run): RunOptions {
  return runOptions.parse(JSON.parse(run.options));
}

export function viewRun(study: Study, run: Run): RunView {
  const { id, status, phase, percent, error, expected_tokens } = run;
  const created_at = new Date(run.created_at).toISOString();
  return {
    id,
    study: study.slug,
    coder: optionsOf(run).coder,
    status,
    phase,
    percent,
    error,
    expected_tokens,
    created_at,
  };
}

/** A study's runs, the newest first. */
export function runsOf(db: Db, studyId: string, status?: Run['status']): Promise<Run[]> {
  const query = db.selectFrom('analyses').selectAll().where('study_id', '=', studyId).orderBy('created_at', 'desc');
  return (status ? query.where('status', '=', status) : query).execute();
}

/** The run with this id, or else the newest. */
export async function findRun(db: Db, study: Study, id?: string, status?: Run['status']): Promise<Run> {
  const runs = await runsOf(db, study.id);
  const named = runs.filter((run) => id === undefined || run.id === id);
  const run = named.find((each) => !status || each.status === status);
  if (run) return run;
  const [latest] = named;
  if (latest?.status === 'running' || latest?.status === 'awaiting_host')
    throw new EarshotError('not_found', `The analysis is not finished yet (${latest.phase}). Ask again when it is.`);
  if (latest?.status === 'failed') throw new EarshotError('not_found', `The analysis failed. ${latest.error}`);
  throw new EarshotError(
    'not_found',
    id && runs.length > 0
      ? `"${study.slug}" has no analysis with that id. List its analyses to see their ids.`
      : `"${study.slug}" has not been analysed yet. Analyze the study first.`,
  );
}

/**
 * Locks runs until the transaction ends. Whatever writes to a run, or changes a message that it covers, must lock it
 * first, so that no coder stores words that are being erased.
 */
export function lockRuns(app: App, tx: Db, ids: string[]): Promise<Run[]> {
  const query = tx.selectFrom('analyses').selectAll().where('id', 'in', ids).orderBy('id');
  return ids.length > 0 ? (app.dialect === 'postgres' ? query.forNoKeyUpdate() : query).execute() : Promise.resolve([]);
}

/** Runs a transaction on a run. It fails if the run has ended meanwhile or another process has taken it over. */
export function withRun<T>(app: App, run: Run, work: (tx: Db) => Promise<T>): Promise<T> {
  return app.db.transaction().execute(async (tx) => {
    const [now] = await lockRuns(app, tx, [run.id]);
    if (now?.status === run.status && now.attempts === run.attempts) return work(tx);
    throw new EarshotError('conflict', 'This analysis has ended or was taken over meanwhile. Ask for its status.');
  });
}

/** The ids of the messages that a run covers and has not coded yet. */
export async function uncodedIn(db: Db, run: Run): Promise<Set<string>> {
  const rows = await db
    .selectFrom('analysis_answers')
    .select('message_id')
    .where('analysis_id', '=', run.id)
    .where('coded', '=', 0)
    .execute();
  return new Set(rows.map((row) => row.message_id));
}
