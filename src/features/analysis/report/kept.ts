// A report is computed in a worker and kept in memory, never in a file. Before each use it is checked against the
// database, so a correction or an erasure by any process ends it.
import { sql } from 'kysely';
import { type App, perApp } from '../../../platform/app/app.js';
import { digest } from '../../../platform/ids.js';
import type { KnownNames } from '../../../platform/language/identifiers.js';
import { type Packed, unpack } from '../../../platform/pieces.js';
import { changesIn, withoutChange } from '../../../platform/store/changes.js';
import { runInWorker } from '../../../platform/workers/pool.js';
import { authorNames } from '../../access/audit.js';
import type { Run } from '../../coding/stored-runs.js';
import { namesToMask } from '../../privacy/known-names.js';
import type { Study } from '../../studies/find.js';
import { needGroup } from '../../studies/minimum-group.js';
import { evidenceInterviews, isCoveredBy, type Source } from '../corpus/corpus.js';
import type { Report } from '../results/schemas.js';
import { countNewAnswers } from './new-answers.js';

export interface Kept {
  /** It is shared between requests, and frozen. */
  report: Report;
  /** The interviews that it covers, with only their closed answers: enough for `groupsBy`. Never show `person`. */
  sources: Source[];
}

export interface Wanted {
  study: Study;
  run: Run;
  /** With a researcher's edits, notes and checks. */
  annotated: boolean;
  /** The names to mask in it. */
  names?: KnownNames;
}

export type ReportTask = (
  app: App,
  wanted: Wanted,
) => Promise<{ report: Packed<Report>; rest: Packed<Omit<Kept, 'report'>> }>;

interface Entry {
  studyId: string;
  changes: number;
  stamp: string;
  /** Moves with every message in the study, after which only the count of new answers is out of date. */
  activity: string;
  kept: Promise<Kept>;
  answers: number;
  /** Who corrected or annotated it. Their names are shown, and may be erased too. */
  authors: { author_id: string | null }[];
}

/** Beyond this many answers in all, the reports that were used longest ago are dropped. */
const mostAnswers = 50_000;
const mostEntries = 50;
/** A report on this few answers takes less time than starting a worker. */
const fewAnswers = 100;
const sweepMs = 10_000;

const cacheOf = perApp((): { entries: Map<string, Entry>; sweeping?: NodeJS.Timeout } => ({ entries: new Map() }));

/** Erased words should not stay in memory until someone next asks for the report. */
function sweepSoon(app: App): void {
  const cache = cacheOf(app);
  const sweep = async (): Promise<void> => {
    for (const [key, { studyId, changes }] of [...cache.entries]) {
      const exists = await app.db.selectFrom('studies').select('id').where('id', '=', studyId).executeTakeFirst();
      if (!exists || (await changesIn(app.db, studyId)) !== changes) cache.entries.delete(key);
    }
  };
  cache.sweeping ??= setTimeout(async () => {
    // A database that is closed or away cannot vouch for anything.
    await sweep().catch(() => cache.entries.clear());
    cache.sweeping = undefined;
    if (cache.entries.size > 0) sweepSoon(app);
  }, sweepMs).unref();
}

/** All that a report depends on and `changesIn` does not count: the settings, the run, and who may be shown under what name. */
async function stateOf(
  { db }: App,
  { study, run, names }: Wanted,
  authors: Entry['authors'],
): Promise<Pick<Entry, 'stamp' | 'activity'>> {
  const name = sql`(select name from participants where participants.id = interviews.participant_id)`;
  const { shown, ...activity } = await evidenceInterviews(db, study)
    .select([
      sql<string | null>`string_agg(id || pseudonym || respondent || round || metadata || coalesce(participant_id, '')
        || coalesce(${name}, ''), ' ' order by id) filter (where ${isCoveredBy(run.id)})`.as('shown'),
      sql<number>`count(*)`.as('interviews'),
      sql<number>`sum(version)`.as('versions'),
    ])
    .executeTakeFirstOrThrow();
  const { slug, title, privacy, guide_id } = study;
  const nameOf = await authorNames(db, authors);
  const signed = authors.map(({ author_id }) => nameOf(author_id));
  return {
    stamp: digest(JSON.stringify([slug, title, privacy, guide_id, run, names, shown, signed])),
    activity: JSON.stringify(activity),
  };
}

async function compute(app: App, wanted: Wanted, answers: number): Promise<Kept> {
  const task = new URL('./report-task.js', import.meta.url);
  const work = { what: 'The report', small: answers <= fewAnswers };
  const { report, rest } = await runInWorker<ReportTask>(app, task, wanted, work);
  return { report: await unpack(report), ...(await unpack(rest)) };
}

async function recount(app: App, { study, run }: Wanted, earlier: Promise<Kept>): Promise<Kept> {
  const { report, sources } = await earlier;
  const totals = Object.freeze({ ...report.totals, new_answers: await countNewAnswers(app, study, run) });
  return { report: Object.freeze({ ...report, totals }), sources };
}

function remember(app: App, key: string, entry: Entry): Promise<Kept> {
  const { entries } = cacheOf(app);
  entries.delete(key);
  let answers = entry.answers;
  for (const [at, [other, each]] of [...entries].reverse().entries()) {
    answers += each.answers;
    if (answers > mostAnswers || at + 1 >= mostEntries) entries.delete(other);
  }
  entries.set(key, entry);
  entry.kept.catch(() => entries.get(key)?.kept === entry.kept && entries.delete(key));
  sweepSoon(app);
  return entry.kept;
}

async function contentsOf({ db }: App, { study, run }: Wanted): Promise<Pick<Entry, 'answers' | 'authors'>> {
  const { answers } = await db
    .selectFrom('analysis_answers')
    .select(({ fn }) => fn.countAll<number>().as('answers'))
    .where('analysis_id', '=', run.id)
    .executeTakeFirstOrThrow();
  const authors = await db
    .selectFrom('units')
    .select('author_id')
    .where('analysis_id', '=', run.id)
    .where('coded_by', '=', 'person')
    .union(db.selectFrom('annotations').select('author_id').where('study_id', '=', study.id))
    .execute();
  return { answers, authors };
}

async function lookUp(app: App, wanted: Wanted): Promise<Kept> {
  const { study, run, annotated, names } = wanted;
  await needGroup(app.db, study);
  const key = `${run.id} ${annotated} ${Boolean(names)}`;
  // All this is read before the report is, so a change in between can only cause a needless computation.
  const changes = await changesIn(app.db, study.id);
  const earlier = cacheOf(app).entries.get(key);
  const { answers, authors } = earlier?.changes === changes ? earlier : await contentsOf(app, wanted);
  const now = { studyId: study.id, changes, answers, authors, ...(await stateOf(app, wanted, authors)) };
  // Another request may have begun the same report meanwhile.
  const known = cacheOf(app).entries.get(key);
  if (known?.changes !== now.changes || known.stamp !== now.stamp)
    return remember(app, key, { ...now, kept: compute(app, wanted, answers) });
  const kept = known.activity === now.activity ? known.kept : recount(app, wanted, known.kept);
  return remember(app, key, { ...now, kept });
}

/**
 * A finished run's report. The caller must have checked access; the minimum group is checked here. With `masked` it
 * follows the study's `mask_names`, and then its spans are for showing and not for storing.
 */
export async function keptReport(
  app: App,
  study: Study,
  run: Run,
  { annotated = true, masked = false } = {},
): Promise<Kept> {
  const hasAnnotations = async (): Promise<boolean> =>
    Boolean(
      await app.db.selectFrom('annotations').select('id').where('study_id', '=', study.id).limit(1).executeTakeFirst(),
    );
  // With no annotations the two kinds of report are the same, so one copy serves both.
  return withoutChange(app.db, study.id, async () =>
    lookUp(app, {
      study,
      run,
      annotated: annotated || !(await hasAnnotations()),
      names: masked && study.spec.mask_names ? await namesToMask(app, study) : undefined,
    }),
  );
}
