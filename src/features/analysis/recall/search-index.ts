import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { type Expression, type RawBuilder, sql } from 'kysely';
import type { App } from '../../../platform/app/app.js';
import { languageOf, wordsOf } from '../../../platform/language/detection.js';
import { stemOf } from '../../../platform/language/terms.js';
import { type Db, inBatches } from '../../../platform/store/database.js';
import type { Study } from '../../studies/find.js';
import { countedWordsOf } from '../corpus/counted-words.js';

// The index holds stems, so both databases match the same words. It catches up when it is searched, which costs a
// turn nothing.

export function stemsIn(text: string, language: string): string[] {
  return wordsOf(text).map((word) => stemOf(word, language));
}

async function indexInterviews(app: App, tx: Db, study: Study, ids: string[]): Promise<void> {
  const { workspace_id } = study;
  const query = tx
    .selectFrom('interviews')
    .select(['id as interview_id', 'workspace_id', 'version'])
    .where('id', 'in', ids)
    .orderBy('id');
  // Skip an interview that an edit or an erasure has locked. Waiting could deadlock, and the next search indexes it.
  const marks = await (app.dialect === 'postgres' ? query.forShare().skipLocked() : query).execute();
  if (marks.length === 0) return;
  const answers = await tx
    .selectFrom('messages')
    .select(['id', 'interview_id', 'question_id', 'text', 'meta'])
    .where(
      'interview_id',
      'in',
      marks.map((mark) => mark.interview_id),
    )
    .where('kind', '=', 'answer')
    .where(({ not, exists, selectFrom }) =>
      not(exists(selectFrom('search_entries').select('message_id').whereRef('message_id', '=', 'messages.id'))),
    )
    .execute();
  const entries = answers.map(({ id: message_id, text, meta, ...place }) => {
    const terms = stemsIn(countedWordsOf(text, JSON.parse(meta)).evidence, languageOf(text, study.spec.language)).join(
      ' ',
    );
    return { ...place, workspace_id, message_id, terms };
  });
  for (const batch of inBatches(entries)) {
    await tx
      .insertInto('search_entries')
      .values(batch)
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }
  await tx
    .insertInto('search_marks')
    .values(marks)
    .onConflict((conflict) =>
      conflict.column('interview_id').doUpdateSet(({ ref }) => ({ version: ref('excluded.version') })),
    )
    .execute();
}

/** Indexes the answers that a study has gained since it was last searched. */
export async function catchUp(app: App, study: Study): Promise<void> {
  const behind = await app.db
    .selectFrom('interviews')
    .leftJoin('search_marks', 'search_marks.interview_id', 'interviews.id')
    .select('interviews.id')
    .where('study_id', '=', study.id)
    .where(({ or, eb, ref }) =>
      or([eb('search_marks.version', 'is', null), eb('search_marks.version', '!=', ref('interviews.version'))]),
    )
    .execute();
  for (const ids of inBatches(
    behind.map(({ id }) => id),
    20,
  )) {
    await app.db.transaction().execute((tx) => indexInterviews(app, tx, study, ids));
    await yieldToEventLoop();
  }
}

/** The entries that have a stem from each of the lists, and the order that puts the best first. */
function search(app: App, wanted: string[][]): { from: RawBuilder<unknown>; order: RawBuilder<unknown> } {
  // A stem has only letters and digits, so quoting it is enough to keep it from being read as an operator.
  const written = (quote: string, or: string, and: string): string =>
    wanted.map((stems) => `(${stems.map((stem) => quote + stem + quote).join(or)})`).join(and);
  if (app.dialect === 'postgres') {
    const query = sql`${written("'", ' | ', ' & ')}::tsquery`;
    return { from: sql`search_entries where vector @@ ${query}`, order: sql`ts_rank(vector, ${query}, 1) desc` };
  }
  // The cross join keeps SQLite from asking the index once for each answer.
  return {
    from: sql`search_fts cross join search_entries on place = search_fts.rowid where search_fts match ${written('"', ' OR ', ' AND ')}`,
    order: sql`bm25(search_fts)`,
  };
}

/** The ids of the answers in these interviews that match best. */
export async function bestMatches(
  app: App,
  wanted: string[][],
  interviews: Expression<unknown>,
  questionId: string | undefined,
  most: number,
): Promise<string[]> {
  const { from, order } = search(app, wanted);
  const question = questionId === undefined ? sql`` : sql`and question_id = ${questionId}`;
  const { rows } = await sql<{ message_id: string }>`select message_id from ${from} and interview_id in ${interviews}
    ${question} order by ${order}, message_id limit ${most}`.execute(app.db);
  return rows.map((row) => row.message_id);
}

/** Counting stops here, since a word in this many answers is already too common to matter. */
const common = 1000;

export async function rarityOf(app: App, workspaceId: string, stems: string[]): Promise<number> {
  const { rows } = await sql<{ uses: number }>`select count(*) as uses from
    (select 1 from ${search(app, [stems]).from} and workspace_id = ${workspaceId} limit ${common}) as found`.execute(
    app.db,
  );
  return Math.log((3 * common) / (1 + (rows[0]?.uses ?? 0)));
}
