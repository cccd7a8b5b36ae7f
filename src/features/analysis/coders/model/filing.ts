import { z } from 'zod';
import { inBatches } from '../../../../platform/store/database.js';
import { shorten } from '../../../../platform/text.js';
import { saveOtherCategories } from '../../../coding/categories.js';
import { groupBy } from '../../../coding/counting.js';
import { withRun } from '../../../coding/stored-runs.js';
import type { CodedUnit } from '../../results/coded.js';
import type { Task } from '../../results/coder.js';
import type { DraftCategory } from '../../results/drafts.js';
import { filingPrompt } from '../prompts.js';
import { allOnceSettled, inHalves } from './batches.js';
import type { Caller } from './caller.js';
import { quoteBatches, underQuestions } from './quotes.js';
import { batchesWithin, tokensIn } from './room.js';

const mostQuotesAtOnce = 150;
const mostForUnit = 3;

const filingReply = z.object({ filed: z.array(z.object({ id: z.number(), in: z.array(z.number()) })) });

/** Sets a unit's categories. The first is its main one. */
export function fileUnder(unit: CodedUnit, ids: string[]): void {
  unit.category_ids = [...new Set(ids)].slice(0, mostForUnit);
  unit.category_id = unit.category_ids[0] ?? null;
}

/** Files units under the categories that they meet, in memory. Returns the units on which the model gave no verdict. */
export async function fileUnits(caller: Caller, units: CodedUnit[], categories: DraftCategory[]): Promise<CodedUnit[]> {
  const chars = Math.max(120, Math.min(600, Math.floor((0.6 * caller.room) / categories.length)));
  const worded = ({ name, definition, rule }: DraftCategory) => ({
    name,
    definition: shorten(definition, chars),
    rule: shorten(rule, chars),
  });
  const partsOf = (some: DraftCategory[]): DraftCategory[][] => batchesWithin(some, caller.room / 2, 200, worded);
  const parts = partsOf(categories);

  async function attempt(batch: CodedUnit[], among = parts): Promise<CodedUnit[]> {
    const found = new Map<CodedUnit, string[]>();
    for (const part of among) {
      const listed = part.map((category, at) => ({ id: at + 1, ...worded(category) }));
      const { filed } = await caller.ask(
        filingPrompt,
        { categories: listed, answers: underQuestions(batch) },
        filingReply,
      );
      for (const { id, in: places } of filed) {
        const unit = batch[id - 1];
        if (unit)
          found.set(unit, [...(found.get(unit) ?? []), ...places.flatMap((place) => part[place - 1]?.id ?? [])]);
      }
    }
    for (const [unit, ids] of found) fileUnder(unit, ids);
    // A codebook that is too long for one prompt goes in parts. The codes chosen from each part then compete.
    const chosen = new Set([...found.values()].flat());
    const shortlist = partsOf(categories.filter(({ id }) => chosen.has(id)));
    if (shortlist.length > 0 && shortlist.length < among.length) return attempt(batch, shortlist);
    return batch.filter((unit) => !found.has(unit));
  }

  if (parts.length === 0) return [];
  const room = caller.room - Math.max(...parts.map((part) => tokensIn(part.map(worded))));
  return (
    await allOnceSettled(quoteBatches(units, room, mostQuotesAtOnce).map((batch) => inHalves(batch, attempt)))
  ).flat();
}

export async function saveFiling({ app, run }: Task, units: CodedUnit[]): Promise<void> {
  for (const [category_id, own] of groupBy(units, (unit) => unit.category_id)) {
    await withRun(app, run, async (tx) => {
      for (const ids of inBatches(own.map(({ id }) => id)))
        await tx.updateTable('units').set({ category_id }).where('id', 'in', ids).execute();
      await saveOtherCategories(tx, run, own);
    });
  }
}
