import { newId } from '../../../platform/ids.js';
import type { Db } from '../../../platform/store/database.js';
import { sliceOf } from '../../../platform/text.js';
import { annotationsOf, type Place } from '../../coding/annotations.js';
import { categoriesOf, moveUnits } from '../../coding/categories.js';
import type { Run } from '../../coding/stored-runs.js';
import { saveCategories, saveFindings } from './drafts.js';

const holder = {
  name: 'Answers to your questions',
  definition: 'Quotes that support a saved answer and are in no other category.',
  rule: 'Include a quote only if a saved answer cites it.',
  kind: 'residual',
} as const;

export async function coveredBy(db: Db, run: Run): Promise<Set<string>> {
  const rows = await db.selectFrom('analysis_answers').select('message_id').where('analysis_id', '=', run.id).execute();
  return new Set(rows.map((row) => row.message_id));
}

/** The run's unit that holds a passage, which is made if there is none. The passage's message must be in the run. */
export async function unitAt(
  tx: Db,
  run: Run,
  { message_id, start, end }: Place,
  exactly = false,
): Promise<{ id: string; category_id: string | null }> {
  const known = await tx
    .selectFrom('units')
    .select(['id', 'category_id'])
    .where('message_id', '=', message_id)
    .where('analysis_id', '=', run.id)
    .where('span_start', exactly ? '=' : '<=', start)
    .where('span_end', exactly ? '=' : '>=', end)
    .executeTakeFirst();
  if (known) return known;
  const { text } = await tx
    .selectFrom('messages')
    .select('text')
    .where('id', '=', message_id)
    .executeTakeFirstOrThrow();
  const id = newId('unt');
  await tx
    .insertInto('units')
    .values({
      id,
      workspace_id: run.workspace_id,
      analysis_id: run.id,
      message_id,
      span_start: start,
      span_end: end,
      quote: sliceOf(text, start, end),
      sentiment: 0,
    })
    .execute();
  return { id, category_id: null };
}

/** Gives a run a finding for each saved statement that it does not have yet, if it covers all of the statement's quotes. */
export async function placeSavedAnswers(tx: Db, run: Run): Promise<void> {
  const saved = (await annotationsOf(tx, run.study_id)).filter(({ kind }) => kind === 'answer');
  if (saved.length === 0) return;
  const covered = await coveredBy(tx, run);
  const placed = await tx.selectFrom('findings').select('annotation_id').where('analysis_id', '=', run.id).execute();
  let holderId = (await categoriesOf(tx, run)).find(({ name }) => name === holder.name)?.id;

  async function unitsAt(places: Place[]): Promise<string[]> {
    const ids: string[] = [];
    for (const place of places) {
      const { id, category_id } = await unitAt(tx, run, place);
      ids.push(id);
      if (category_id) continue;
      // A passage that the coder cut differently goes where the coder put those words.
      const beside = await tx
        .selectFrom('units')
        .select('category_id')
        .where('message_id', '=', place.message_id)
        .where('analysis_id', '=', run.id)
        .where('span_start', '<', place.end)
        .where('span_end', '>', place.start)
        .where('category_id', 'is not', null)
        .orderBy('span_start')
        .executeTakeFirst();
      if (beside) {
        await moveUnits(tx, [id], beside.category_id, 'model');
        continue;
      }
      if (!holderId) {
        holderId = newId('cat');
        await saveCategories(tx, run, [{ ...holder, id: holderId }]);
      }
      await moveUnits(tx, [id], holderId, 'model');
    }
    return ids;
  }

  for (const { id, body, spans, against } of saved) {
    if (placed.some(({ annotation_id }) => annotation_id === id)) continue;
    if (![...spans, ...against].every(({ message_id }) => covered.has(message_id))) continue;
    const wording = {
      title: body.text,
      description: `In answer to: ${body.question}`,
      sides: body.opposite ? [body.opposite] : undefined,
    };
    const evidence = { unit_ids: await unitsAt(spans), against: await unitsAt(against) };
    await saveFindings(tx, run, [{ type: 'claim', annotation_id: id, among: body.among, ...wording, ...evidence }]);
  }
}
