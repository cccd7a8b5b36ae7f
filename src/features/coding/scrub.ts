import type { App } from '../../platform/app/app.js';
import { languageOf } from '../../platform/language/detection.js';
import { leakTest } from '../../platform/language/leaks.js';
import { placesOf } from '../../platform/language/spans.js';
import { type Db, inBatches } from '../../platform/store/database.js';
import { studyById } from '../studies/find.js';
import { categoriesOf } from './categories.js';
import type { Namer } from './category-names.js';
import { groupBy } from './counting.js';
import { type Change, scrubAnnotations } from './scrub-annotations.js';
import { lockRuns, type Run } from './stored-runs.js';

/** A code from the codebook stays even when nothing fits it, and so does the parent of a category that stays. */
export async function dropEmptyCategories(tx: Db, run: Run): Promise<void> {
  const empty = tx
    .deleteFrom('categories')
    .where('analysis_id', '=', run.id)
    .where('codes', '=', '[]')
    .where(({ not, exists, selectFrom }) =>
      not(exists(selectFrom('units').select('id').whereRef('category_id', '=', 'categories.id'))),
    )
    .where(({ not, exists, selectFrom }) =>
      not(exists(selectFrom('unit_categories').select('unit_id').whereRef('category_id', '=', 'categories.id'))),
    );
  await empty.where('parent_id', 'is not', null).execute();
  const parents = tx
    .selectFrom('categories')
    .select('parent_id')
    .where('analysis_id', '=', run.id)
    .where('parent_id', 'is not', null);
  await empty.where('id', 'not in', parents).execute();
}

const noWording = { title: null, description: null, sides: null };

/**
 * Rewords whatever in a run uses words found only in the texts that are `gone`. A `touched` category has lost a unit,
 * and keeps its name only if its other units still hold those words.
 */
export async function scrubRun(
  app: App,
  tx: Db,
  run: Run,
  gone: string[],
  touched = new Set<string | null>(),
): Promise<void> {
  const units = await tx
    .selectFrom('units')
    .innerJoin('messages', 'messages.id', 'units.message_id')
    .select(['units.id', 'quote', 'category_id', 'fit', 'interview_id as person'])
    .where('analysis_id', '=', run.id)
    .execute();
  const language = languageOf(gone.join(' '), (await studyById(app, run.study_id, tx)).spec.language);
  const testOn = (left: typeof units) =>
    leakTest(
      gone,
      left.map(({ quote }) => quote),
      language,
    );
  const leaks = testOn(units);
  const members = groupBy(units, (unit) => unit.category_id);
  const categories = await categoriesOf(tx, run);
  let describe: Namer | undefined;
  for (const category of categories) {
    if (category.named_by === 'codebook' || category.residual) continue;
    const further = await tx
      .selectFrom('unit_categories')
      .select('unit_id')
      .where('category_id', '=', category.id)
      .execute();
    const also = new Set(further.map((row) => row.unit_id));
    const family = categories.filter(({ id, parent_id }) => id === category.id || parent_id === category.id);
    const own = [...family.flatMap(({ id }) => members.get(id) ?? []), ...units.filter(({ id }) => also.has(id))];
    const misnamed = (touched.has(category.id) ? testOn(own) : leaks)(category.name);
    const fields = (['name', 'definition', 'rule'] as const).filter(
      // A name that a researcher chose is not a participant's words, so it stays.
      (field) => (field === 'name' ? misnamed && category.named_by !== 'person' : leaks(category[field])),
    );
    if (fields.length === 0) continue;
    describe ??= (await import('./category-names.js')).namer(units, language);
    const fresh = describe(
      own,
      categories.flatMap((other) => (other === category ? [] : other.name)),
    );
    for (const field of fields) category[field] = fresh[field];
    const { id, name, definition, rule } = category;
    await tx.updateTable('categories').set({ name, definition, rule }).where('id', '=', id).execute();
  }
  const findings = await tx.selectFrom('findings').selectAll().where('analysis_id', '=', run.id).execute();
  for (const { id, title, description, sides } of findings) {
    if (leaks([title, description, sides].join('. ')))
      await tx.updateTable('findings').set(noWording).where('id', '=', id).execute();
  }
}

/**
 * Clears the wording of a finding that has lost evidence, since a model's sentence can retell what someone said without
 * using any of their words. A tested claim stays if two other interviews support it, since it is then theirs too.
 */
async function reword(tx: Db, { id, type }: { id: string; type: string }): Promise<void> {
  const left = await tx
    .selectFrom('citations')
    .innerJoin('units', 'units.id', 'citations.unit_id')
    .innerJoin('messages', 'messages.id', 'units.message_id')
    .select(['side', 'interview_id'])
    .distinct()
    .where('finding_id', '=', id)
    .execute();
  const onSide = (which: number): number => left.filter(({ side }) => side === which).length;
  const stays = type === 'claim' && onSide(0) >= 2;
  if (stays && onSide(1) >= 2) return;
  await tx
    .updateTable('findings')
    .set(stays ? { sides: null } : noWording)
    .where('id', '=', id)
    .execute();
}

/** Moves the units whose words an edit kept, and deletes the others. Returns the categories that lost one. */
async function reanchor(tx: Db, run: Run, changes: Map<string, Change>): Promise<Set<string | null>> {
  const lost: string[] = [];
  const touched = new Set<string | null>();
  for (const ids of inBatches([...changes.keys()])) {
    const units = await tx
      .selectFrom('units')
      .selectAll()
      .where('message_id', 'in', ids)
      .where('analysis_id', '=', run.id)
      .execute();
    for (const unit of units) {
      const distance = ({ start }: { start: number }): number => Math.abs(start - unit.span_start);
      const { text = '', becomes = '' } = changes.get(unit.message_id) ?? {};
      const [place] = placesOf(becomes, unit.quote).sort((a, b) => distance(a) - distance(b));
      if (!place) {
        lost.push(unit.id);
        touched.add(unit.category_id);
        const further = await tx
          .selectFrom('unit_categories')
          .select('category_id')
          .where('unit_id', '=', unit.id)
          .execute();
        for (const { category_id } of further) touched.add(category_id);
        continue;
      }
      // A paraphrase may have drawn on the rest of the answer.
      const leaks = leakTest([text], [becomes], languageOf(text, 'en'));
      const cleared = leaks(`${unit.paraphrase}. ${unit.generalization}`) && { paraphrase: null, generalization: null };
      await tx
        .updateTable('units')
        .set({ span_start: place.start, span_end: place.end, quote: place.quote, ...cleared })
        .where('id', '=', unit.id)
        .execute();
    }
    await tx
      .updateTable('analysis_answers')
      .set({ edited: 1 })
      .where('analysis_id', '=', run.id)
      .where('message_id', 'in', ids)
      .execute();
  }
  const weakened = new Map<string, { id: string; type: string }>();
  for (const ids of inBatches(lost)) {
    const citing = tx.selectFrom('citations').select('finding_id').where('unit_id', 'in', ids);
    for (const finding of await tx.selectFrom('findings').select(['id', 'type']).where('id', 'in', citing).execute())
      weakened.set(finding.id, finding);
    await tx.deleteFrom('units').where('id', 'in', ids).execute();
  }
  for (const finding of weakened.values()) await reword(tx, finding);
  return touched;
}

/** Takes words out of every run, summary and index. Call it before the messages themselves change. */
export async function withdrawEvidence(app: App, tx: Db, changes: Change[]): Promise<void> {
  const runIds = new Set<string>();
  for (const batch of inBatches(changes)) {
    const ids = batch.map(({ id }) => id);
    const covering = await tx
      .selectFrom('analysis_answers')
      .select('analysis_id')
      .distinct()
      .where('message_id', 'in', ids)
      .execute();
    for (const { analysis_id } of covering) runIds.add(analysis_id);
    await tx.deleteFrom('search_entries').where('message_id', 'in', ids).execute();
    for (const table of ['interview_summaries', 'search_marks'] as const) {
      await tx
        .deleteFrom(table)
        .where(
          'interview_id',
          'in',
          batch.map((change) => change.interview_id),
        )
        .execute();
    }
  }
  for (const run of await lockRuns(app, tx, [...runIds])) {
    const touched = await reanchor(tx, run, new Map(changes.map((change) => [change.id, change])));
    // A run under way is scrubbed as it completes.
    if (run.status === 'running') continue;
    if (run.status === 'completed') await dropEmptyCategories(tx, run);
    await scrubRun(
      app,
      tx,
      run,
      changes.map(({ text }) => text),
      touched,
    );
  }
  await scrubAnnotations(tx, changes);
}
