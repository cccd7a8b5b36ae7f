import type { App } from '../../../../platform/app/app.js';
import { inBatches } from '../../../../platform/store/database.js';
import { groupBy } from '../../../coding/counting.js';
import { optionsOf, type Run, withRun } from '../../../coding/stored-runs.js';
import type { Study } from '../../../studies/find.js';
import { loadCoded } from '../../results/coded.js';
import { saveUnits } from '../../results/drafts.js';
import { sampleOf } from '../../results/estimates.js';
import { answersOf, inThread } from '../local/coder.js';
import { waitingIn } from './batch.js';

const fewestRead = 10;

/** Has the local coder file the answers that the assistant has not read, by its examples. Returns why not, if it cannot. */
export async function fileRest(app: App, study: Study, run: Run): Promise<string | undefined> {
  const coded = await loadCoded(app.db, study, run);
  const waiting = await waitingIn(app.db, run, coded);
  if (waiting.length === 0) return undefined;
  const rest = new Set(waiting.map(({ id }) => id));
  const read = sampleOf({ ...coded, filed: rest }).length;
  if (read < fewestRead)
    return `you have read ${read} whole interviews, and an estimate needs ${fewestRead}; code more, and list them in read`;
  const examples = coded.units.flatMap(({ quote, category_id }) => (category_id ? { quote, category_id } : []));
  if (examples.length === 0) return 'no unit has a category yet, so there is nothing to file by';

  const answers = answersOf(coded).filter(({ id }) => rest.has(id));
  const { units } = await inThread({
    answers,
    examples,
    language: coded.language,
    guide: [],
    options: optionsOf(run),
    yields: true,
  });
  const byAnswer = groupBy(units, (unit) => unit.message_id);
  await withRun(app, run, async (tx) => {
    // Another call may have coded an answer or merged a category meanwhile.
    const now = await loadCoded(tx, study, run);
    const still = new Set((await waitingIn(tx, run, now)).map(({ id }) => id));
    const left = waiting.filter(({ id }) => still.has(id));
    const filed = left
      .flatMap(({ id }) => byAnswer.get(id) ?? [])
      .map((unit) => ({ ...unit, category_id: now.categories.find(({ id }) => id === unit.category_id)?.id ?? null }));
    await saveUnits(tx, run, left, filed);
    for (const ids of inBatches(left.map(({ id }) => id)))
      await tx
        .updateTable('analysis_answers')
        .set({ filed: 1 })
        .where('analysis_id', '=', run.id)
        .where('message_id', 'in', ids)
        .execute();
  });
  return undefined;
}
