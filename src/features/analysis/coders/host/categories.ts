import { newId } from '../../../../platform/ids.js';
import { categoriesOf, codesOf, mergeInto, moveUnits, sameName } from '../../../coding/categories.js';
import { optionsOf } from '../../../coding/stored-runs.js';
import { quotableIn } from '../../corpus/corpus.js';
import { loadCoded } from '../../results/coded.js';
import { saveCategories } from '../../results/drafts.js';
import { type Checking, categoryNamed, noCategory, unitsNamed, wordingFault } from './checking.js';
import type { Submission } from './schemas.js';

const mostCategories = 20;

/** Defines a category. With `replaces` it renames one, or merges several. Returns why it was refused, if it was. */
export async function takeCategory(
  checking: Checking,
  { replaces = [], background, ...wording }: NonNullable<Submission['categories']>[number],
): Promise<string | undefined> {
  const { tx, run, coded } = checking;
  const known = coded.categories.find(({ name }) => sameName(name, wording.name));
  // A call that is repeated after a lost reply finds the new name, and no longer the old ones.
  const missing = replaces.find((name) => !known && !categoryNamed(coded, name));
  if (missing !== undefined) return noCategory(missing);
  const parts = [
    ...new Set([known, ...replaces.map((name) => categoryNamed(coded, name))].flatMap((each) => each ?? [])),
  ];
  const [kept, ...others] = parts;
  if (parts.some((part) => codesOf(part).length > 0))
    return "it is in the researcher's codebook, which you cannot change";
  if (optionsOf(run).mode === 'deductive') return "a deductive analysis uses only the codebook's categories";
  if (!kept && coded.categories.filter((each) => codesOf(each).length === 0).length >= mostCategories)
    return `there are ${mostCategories} categories already; use one of them, or merge some with replaces`;
  const why = wordingFault(
    Object.values(wording),
    quotableIn(coded).map(({ text }) => text),
  );
  if (why) return why;

  const id = kept?.id ?? newId('cat');
  if (kept) await mergeInto(tx, kept, others);
  await saveCategories(tx, run, [{ ...wording, id, kind: 'inductive' }]);
  if (background !== undefined)
    await tx
      .updateTable('categories')
      .set({ background: background ? 1 : 0 })
      .where('id', '=', id)
      .execute();
  if (others.length > 0) checking.coded = await loadCoded(tx, coded.study, run);
  else coded.categories = await categoriesOf(tx, run);
  return undefined;
}

export async function takeAssignment(
  checking: Checking,
  { category, unit_ids }: NonNullable<Submission['assignments']>[number],
): Promise<string | undefined> {
  const id = categoryNamed(checking.coded, category)?.id ?? null;
  const units = unitsNamed(checking, unit_ids);
  if (!id && category !== 'none') return noCategory(category);
  if (typeof units === 'string') return units;
  await moveUnits(
    checking.tx,
    units.map((unit) => unit.id),
    id,
    'model',
  );
  for (const unit of units) Object.assign(unit, { category_id: id, category_ids: id ? [id] : [] });
  return undefined;
}
