import { overlap } from '../../../../platform/language/spans.js';
import { saveOtherCategories } from '../../../coding/categories.js';
import { groupBy } from '../../../coding/counting.js';
import { uncodedIn } from '../../../coding/stored-runs.js';
import { type Answer, quotableIn } from '../../corpus/corpus.js';
import { loadCoded } from '../../results/coded.js';
import { type DraftUnit, saveUnits } from '../../results/drafts.js';
import { checkUnit, unitFaults } from '../../results/proposals.js';
import { type Checking, categoryNamed, noCategory } from './checking.js';
import { idsOf, passageAt } from './references.js';
import type { Submission } from './schemas.js';

const unknown = "it is not a participant's message in this analysis; use an id from get_coding_batch";

/** Stores the units that were sent as quotes or by sentence number. Returns the id of each that was sent as a quote. */
export async function takeUnits(
  checking: Checking,
  { units = [], codes = [], no_units = [], read = [] }: Submission,
): Promise<(string | null)[]> {
  const { tx, run, coded, refuse } = checking;
  const answers = idsOf(quotableIn(coded));
  const stored = groupBy<DraftUnit, string>(coded.units, (unit) => unit.message_id);
  const fresh: DraftUnit[] = [];
  const takenIn = ({ id }: Answer): DraftUnit[] => [
    ...(stored.get(id) ?? []),
    ...fresh.filter((unit) => unit.message_id === id),
  ];
  let dropped = 0;

  const ids = units.map((proposed, at) => {
    const refused = (why: string): null => {
      refuse(`units[${at}]`, why);
      return null;
    };
    const answer = answers.find(proposed.message_id);
    if (!answer) return refused(unknown);
    const unit = checkUnit(proposed, answer, takenIn(answer), coded.language);
    // A call that is repeated after a lost reply gets the same ids.
    const same = unit === 'taken' && takenIn(answer).find(({ quote }) => quote === proposed.quote);
    if (same) return same.id;
    if (unit === 'absent') dropped++;
    if (typeof unit === 'string') return refused(unitFaults[unit]);
    const category_id = proposed.category ? categoryNamed(coded, proposed.category)?.id : null;
    if (category_id === undefined) return refused(noCategory(proposed.category ?? ''));
    fresh.push({ ...unit, category_id });
    return unit.id;
  });

  const further: { id: string; category_ids: string[] }[] = [];
  for (const [at, { category, passages }] of codes.entries()) {
    const category_id = categoryNamed(coded, category)?.id;
    if (!category_id) {
      refuse(`codes[${at}]`, noCategory(category));
      continue;
    }
    for (const reference of passages) {
      const found = passageAt(reference, answers);
      if (typeof found === 'string') {
        refuse(`codes[${at}]`, found);
        continue;
      }
      const { answer, span } = found;
      // A passage that is coded again keeps its units, and they gain the category.
      const known = takenIn(answer).filter((unit) => overlap(unit, span) > 0);
      for (const unit of known) {
        const own = unit.category_ids ?? (unit.category_id ? [unit.category_id] : []);
        if (own.includes(category_id)) continue;
        unit.category_ids = [...own, category_id];
        if (!unit.category_id && !fresh.includes(unit))
          await tx.updateTable('units').set({ category_id }).where('id', '=', unit.id).execute();
        if (unit.category_id && !fresh.includes(unit))
          further.push({ id: unit.id, category_ids: [unit.category_id, category_id] });
        unit.category_id ??= category_id;
      }
      const unit = known.length === 0 && checkUnit(span, answer, [], coded.language);
      if (typeof unit === 'string') refuse(`codes[${at}]`, `${reference}: ${unitFaults[unit]}`);
      else if (unit) fresh.push({ ...unit, category_id });
    }
  }

  const interviews = idsOf(coded.sources);
  for (const [at, id] of no_units.entries()) refuse(`no_units[${at}]`, answers.find(id) ? undefined : unknown);
  for (const [at, id] of read.entries())
    refuse(`read[${at}]`, interviews.find(id) ? undefined : 'it is not an interview of this analysis');
  const uncoded = await uncodedIn(tx, run);
  const done = new Set([
    ...[...no_units, ...fresh.map((unit) => unit.message_id)].flatMap((id) => answers.find(id) ?? []),
    ...read.flatMap((id) => interviews.find(id)?.answers.filter((answer) => uncoded.has(answer.id)) ?? []),
  ]);
  await saveUnits(tx, run, [...done], fresh);
  await saveOtherCategories(tx, run, further);
  await tx
    .updateTable('analyses')
    .set((eb) => ({ dropped: eb('dropped', '+', dropped) }))
    .where('id', '=', run.id)
    .execute();
  if (fresh.length > 0) checking.coded = await loadCoded(tx, coded.study, run);
  return ids;
}
