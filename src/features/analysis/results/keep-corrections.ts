import { newId } from '../../../platform/ids.js';
import type { Db } from '../../../platform/store/database.js';
import type { Row } from '../../../platform/store/tables/core.js';
import {
  addCategory,
  type CategoryRow,
  categoriesOf,
  codesOf,
  mergeInto,
  moveUnits,
  nameCategory,
  sameName,
} from '../../coding/categories.js';
import { groupBy } from '../../coding/counting.js';
import { optionsOf, type Run, runsOf } from '../../coding/stored-runs.js';

type UnitRow = Row<'units'>;
interface Twin {
  now: UnitRow;
  before: UnitRow;
}

const unitsOf = (tx: Db, run: Run): Promise<UnitRow[]> =>
  tx.selectFrom('units').selectAll().where('analysis_id', '=', run.id).execute();

/** Corrections belong to a coding scheme: those made under one codebook say nothing about another. */
function schemeOf(run: Run): string {
  const { mode, codebook = [] } = optionsOf(run);
  return JSON.stringify([mode, codebook.map(({ name }) => name).sort()]);
}

/** Pairs each new unit with the old one that covers most of it. */
function twinsOf(now: UnitRow[], before: UnitRow[]): Twin[] {
  const byMessage = groupBy(before, (unit) => unit.message_id);
  return now.flatMap((unit) => {
    const twin = byMessage.get(unit.message_id)?.find((old) => {
      const shared = Math.min(unit.span_end, old.span_end) - Math.max(unit.span_start, old.span_start);
      return 2 * shared > unit.span_end - unit.span_start;
    });
    return twin ? { now: unit, before: twin } : [];
  });
}

/** The new categories that continue an old one: by its codes, its name, or by most of their units. */
function heirsOf(old: CategoryRow, categories: CategoryRow[], twins: Twin[]): CategoryRow[] {
  const members = groupBy(twins, ({ now }) => now.category_id);
  return categories.filter((category) => {
    if (sameName(category.name, old.name)) return true;
    if (codesOf(category).length > 0) return codesOf(category).some((code) => codesOf(old).includes(code));
    const own = members.get(category.id) ?? [];
    return 2 * own.filter(({ before }) => before.category_id === old.id).length > own.length;
  });
}

async function repeat(tx: Db, run: Run, earlier: Run): Promise<void> {
  const before = await unitsOf(tx, earlier);
  const twins = twinsOf(await unitsOf(tx, run), before);
  const byModel = twins.filter((twin) => twin.before.coded_by === 'model');
  const byPerson = before.filter((unit) => unit.coded_by === 'person');
  const successors = new Map<string | null, string | null>([[null, null]]);
  for (const old of await categoriesOf(tx, earlier)) {
    const named = old.named_by === 'person';
    if (!named && !byPerson.some((unit) => unit.category_id === old.id)) continue;
    const [heir, ...others] = heirsOf(old, await categoriesOf(tx, run), byModel);
    const id = heir?.id ?? (await addCategory(tx, run, old));
    successors.set(old.id, id);
    if (heir && named) {
      await mergeInto(tx, heir, others);
      await nameCategory(tx, id, old);
    } else if (!heir) {
      // The new run has nothing like it, so it comes back with the units that it had.
      const members = byModel.filter((twin) => twin.before.category_id === old.id && twin.now.coded_by === 'model');
      await moveUnits(
        tx,
        members.map(({ now }) => now.id),
        id,
        'model',
      );
    }
  }
  for (const old of byPerson) {
    const category_id = successors.get(old.category_id) ?? null;
    const ids = twins.flatMap((twin) => (twin.before === old ? twin.now.id : []));
    await moveUnits(tx, ids, category_id, 'person');
    const covered = tx
      .selectFrom('analysis_answers')
      .select('coded')
      .where('analysis_id', '=', run.id)
      .where('message_id', '=', old.message_id);
    if (ids.length === 0 && (await covered.executeTakeFirst())) {
      await tx
        .insertInto('units')
        .values({ ...old, id: newId('unt'), analysis_id: run.id, category_id })
        .execute();
    }
  }
}

/** Repeats on a new run what researchers corrected in earlier ones, in the order in which they did it. */
export async function takeOverCorrections(tx: Db, run: Run): Promise<void> {
  const corrected = (await runsOf(tx, run.study_id, 'completed'))
    .filter((earlier) => earlier.corrected_at !== null && schemeOf(earlier) === schemeOf(run))
    .reverse();
  for (const earlier of corrected) await repeat(tx, run, earlier);
}
