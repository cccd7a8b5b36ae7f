import { newId } from '../../../platform/ids.js';
import type { Span } from '../../../platform/language/spans.js';
import { type Db, inBatches } from '../../../platform/store/database.js';
import { saveOtherCategories } from '../../coding/categories.js';
import type { Code } from '../../coding/options.js';
import type { Run } from '../../coding/stored-runs.js';
import type { Answer } from '../corpus/corpus.js';
import type { FindingType } from './schemas.js';

// What every coder produces, and how it is stored. These run inside `withRun`.

export interface DraftUnit extends Span {
  id: string;
  message_id: string;
  paraphrase?: string | null;
  generalization?: string | null;
  sentiment: number;
  fit: number;
  category_id: string | null;
  /** All of its categories, the main one first. Leave it out if it has only that one. */
  category_ids?: string[];
}

export interface DraftCategory {
  id: string;
  name: string;
  definition: string;
  rule: string;
  kind: 'inductive' | 'deductive' | 'residual';
  parent_id?: string | null;
  background?: boolean;
  loose?: boolean;
}

export interface DraftFinding {
  id?: string;
  type: FindingType | 'claim' | 'question' | 'overview' | 'unknown';
  title?: string;
  description?: string;
  category_id?: string;
  question_id?: string;
  unit_ids: string[];
  /** The other side of a contradiction or a claim. */
  against?: string[];
  sides?: string[];
  /** The claims that it rests on. */
  cites?: string[];
  among?: number;
  annotation_id?: string;
}

export function categoryFor({ name, definition, rule }: Code): DraftCategory {
  return {
    id: newId('cat'),
    name,
    definition: definition || 'The codebook gives only its name.',
    rule: rule || 'Include a statement that fits this code better than any other. Leave out what fits none.',
    kind: 'deductive',
  };
}

const ownerOf = (run: Run) => ({ workspace_id: run.workspace_id, analysis_id: run.id });

/** Of the answers that a coder read, those that were erased or edited since. */
export async function changedAmong(tx: Db, read: Answer[]): Promise<Answer[]> {
  const now = new Map<string, string>();
  for (const answers of inBatches(read)) {
    const ids = answers.map(({ id }) => id);
    const rows = await tx.selectFrom('messages').select(['id', 'text']).where('id', 'in', ids).execute();
    for (const { id, text } of rows) now.set(id, text);
  }
  return read.filter(({ id, text }) => now.get(id) !== text);
}

/** Stores units and marks their answers as coded. Units of an answer that has changed meanwhile are left out. */
export async function saveUnits(tx: Db, run: Run, read: Answer[], units: DraftUnit[]): Promise<void> {
  const changed = new Set((await changedAmong(tx, read)).map(({ id }) => id));
  const rows = units
    .filter(({ message_id }) => !changed.has(message_id))
    .map(
      ({
        id,
        message_id,
        start,
        end,
        quote,
        paraphrase = null,
        generalization = null,
        sentiment,
        fit,
        category_id,
      }) => ({
        ...ownerOf(run),
        ...{
          id,
          message_id,
          span_start: start,
          span_end: end,
          quote,
          paraphrase,
          generalization,
          sentiment,
          fit,
          category_id,
        },
      }),
    );
  for (const batch of inBatches(rows)) await tx.insertInto('units').values(batch).execute();
  await saveOtherCategories(tx, run, units);
  for (const ids of inBatches(read.flatMap(({ id }) => (changed.has(id) ? [] : id)))) {
    await tx
      .updateTable('analysis_answers')
      .set({ coded: 1, edited: 0 })
      .where('analysis_id', '=', run.id)
      .where('message_id', 'in', ids)
      .execute();
  }
}

export async function saveCategories(tx: Db, run: Run, categories: DraftCategory[]): Promise<void> {
  if (categories.length === 0) return;
  await tx
    .insertInto('categories')
    .values(
      categories.map(({ id, name, definition, rule, kind, parent_id = null, background, loose }) => ({
        ...ownerOf(run),
        ...{ id, name, definition, rule, parent_id },
        background: background ? 1 : 0,
        loose: loose ? 1 : 0,
        codes: JSON.stringify(kind === 'deductive' ? [name] : []),
        named_by: kind === 'deductive' ? 'codebook' : 'model',
        residual: kind === 'residual' ? 1 : 0,
      })),
    )
    .onConflict((conflict) =>
      conflict.column('id').doUpdateSet(({ ref }) => ({
        name: ref('excluded.name'),
        definition: ref('excluded.definition'),
        rule: ref('excluded.rule'),
      })),
    )
    .execute();
}

/** A finding that has lost a unit since it was drafted keeps its other evidence, but not its wording. */
export async function saveFindings(tx: Db, run: Run, findings: DraftFinding[]): Promise<void> {
  const stored = await tx.selectFrom('findings').select('id').where('analysis_id', '=', run.id).execute();
  for (const [at, { unit_ids, against = [], sides, cites, title, description, ...finding }] of findings.entries()) {
    const cited = [...new Set([...unit_ids, ...against])];
    const present = new Set<string>();
    for (const ids of inBatches(cited)) {
      for (const { id } of await tx.selectFrom('units').select('id').where('id', 'in', ids).execute()) present.add(id);
    }
    const { id = newId('fnd') } = finding;
    const wording = present.size === cited.length && { title, description, sides: sides && JSON.stringify(sides) };
    await tx
      .insertInto('findings')
      .values({
        ...ownerOf(run),
        ...finding,
        ...wording,
        id,
        cites: cites && JSON.stringify(cites),
        position: stored.length + at,
      })
      .execute();
    const citations = cited
      .filter((unit_id) => present.has(unit_id))
      .map((unit_id, position) => ({
        ...{ workspace_id: run.workspace_id, finding_id: id, unit_id, position },
        side: against.includes(unit_id) ? 1 : 0,
      }));
    for (const batch of inBatches(citations)) await tx.insertInto('citations').values(batch).execute();
  }
}
