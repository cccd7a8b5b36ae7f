import { z } from 'zod';
import { newId } from '../../../../platform/ids.js';
import { falseQuoteIn } from '../../../../platform/language/spans.js';
import { inBatches } from '../../../../platform/store/database.js';
import { shorten } from '../../../../platform/text.js';
import { categoriesOf, sameName } from '../../../coding/categories.js';
import { groupBy, participantCount } from '../../../coding/counting.js';
import { runsOf, withRun } from '../../../coding/stored-runs.js';
import { quotability } from '../../corpus/segment.js';
import type { CodedUnit } from '../../results/coded.js';
import { categoryCount, type Task, withoutWording } from '../../results/coder.js';
import { categoryFor, type DraftCategory, saveCategories } from '../../results/drafts.js';
import { assignmentsPrompt, categoriesPrompt } from '../prompts.js';
import { allOnceSettled, inHalves, spread } from './batches.js';
import type { Caller } from './caller.js';

const mostGeneralizations = 600;
const batchUnits = 150;
const mostCategories = 20;

const categoriesReply = z.object({
  categories: z.array(z.object({ name: z.string(), definition: z.string(), rule: z.string() })),
});
const assignmentsReply = z.object({
  assignments: z.array(z.object({ unit: z.number(), category: z.number(), typical: z.boolean() })),
});

const gistOf = ({ paraphrase, quote }: CodedUnit): string => shorten(paraphrase ?? quote, 200);

async function propose(
  { app, run, options, corpus }: Task,
  caller: Caller,
  units: CodedUnit[],
  taken: DraftCategory[],
): Promise<DraftCategory[]> {
  if (units.length === 0) return [];
  const previous = (await runsOf(app.db, run.study_id, 'completed')).find((each) => each.options === run.options);
  const earlier = previous && !options.fresh ? await categoriesOf(app.db, previous) : [];
  const generalizations = [...groupBy(units, (unit) => (unit.generalization ?? gistOf(unit)).toLowerCase())]
    .map(([text, own]) => ({ text, participants: participantCount(own) }))
    .sort((a, b) => b.participants - a.participants);
  const frequent = generalizations.splice(0, mostGeneralizations / 3);
  const data = {
    study: corpus.study.title,
    goal: corpus.study.spec.goal,
    size: categoryCount(units.length, options.abstraction),
    taken: taken.map(({ name }) => name),
    earlier: earlier.map(({ name }) => name).slice(0, mostCategories),
    generalizations: [...frequent, ...spread(generalizations, mostGeneralizations - frequent.length)],
  };
  const { categories } = await caller.ask(categoriesPrompt, data, categoriesReply);
  const quotes = units.map(({ quote }) => quote);
  const honest = (text: string, most: number): string => {
    if (!falseQuoteIn(text, quotes)) return shorten(text.trim(), most);
    caller.dropped++;
    return '';
  };
  const found: DraftCategory[] = [];
  for (const proposed of categories) {
    const name = honest(proposed.name, 200);
    if (!name || [...taken, ...found].some((other) => sameName(other.name, name))) continue;
    const definition = honest(proposed.definition, 2000) || `Statements on this subject: ${name}.`;
    const rule = honest(proposed.rule, 2000) || 'Include a statement that meets the definition.';
    found.push({ id: newId('cat'), name, definition, rule, kind: 'inductive' });
  }
  return found.slice(0, mostCategories);
}

/** Sets `category_id` and `fit` on the units that meet a category. */
async function assign(
  { corpus, progress }: Task,
  caller: Caller,
  units: CodedUnit[],
  categories: DraftCategory[],
): Promise<void> {
  if (categories.length === 0) return;
  const room = Math.min(600, Math.floor(20_000 / categories.length));
  const listed = categories.map(({ name, definition, rule }, at) => ({
    id: at + 1,
    name,
    definition: shorten(definition, room),
    rule: shorten(rule, room),
  }));
  let done = 0;
  async function attempt(batch: CodedUnit[]): Promise<CodedUnit[]> {
    const data = {
      categories: listed,
      units: batch.map((unit, at) => ({ id: at + 1, text: gistOf(unit), generalization: unit.generalization })),
    };
    for (const { unit: place, category, typical } of (await caller.ask(assignmentsPrompt, data, assignmentsReply))
      .assignments) {
      const unit = batch[place - 1];
      if (!unit) continue;
      unit.category_id = categories[category - 1]?.id ?? null;
      unit.fit = Math.round((typical ? 10 : 5) * quotability(unit.quote, corpus.language)) / 10;
    }
    done += batch.length;
    progress('Filing units under categories', 70 + (18 * done) / units.length);
    return [];
  }
  await allOnceSettled([...inBatches(units, batchUnits)].map((batch) => inHalves(batch, attempt)));
}

/** Forms the categories that the mode asks for, files the units under them, and saves that. */
export async function categorize(task: Task, caller: Caller, units: CodedUnit[]): Promise<DraftCategory[]> {
  const { app, run, options, progress } = task;
  progress('Forming categories', 65);
  const codes = (options.codebook ?? []).map((code) =>
    categoryFor({
      ...code,
      rule: [code.rule, code.example && `For example: ${code.example}`].filter(Boolean).join(' '),
    }),
  );
  await assign(task, caller, units, codes);
  const rest = options.mode === 'deductive' ? [] : units.filter((unit) => unit.category_id === null);
  const proposed = await propose(task, caller, rest, codes);
  await assign(task, caller, rest, proposed);
  const members = groupBy(rest, (unit) => unit.category_id);
  const rare = proposed.filter(
    ({ id }) => options.mode === 'mixed' && (members.get(id)?.length ?? 0) < options.min_frequency,
  );
  for (const unit of rare.flatMap(({ id }) => members.get(id) ?? [])) unit.category_id = null;
  const categories = [...codes, ...proposed.filter((category) => !rare.includes(category))];
  await withRun(app, run, (tx) => saveCategories(tx, run, withoutWording(categories)));
  for (const own of groupBy(units, (unit) => unit.category_id).values()) {
    await withRun(app, run, async (tx) => {
      for (const [fit, alike] of groupBy(own, (unit) => unit.fit)) {
        for (const ids of inBatches(alike.map(({ id }) => id))) {
          await tx.updateTable('units').set({ category_id: own[0]?.category_id, fit }).where('id', 'in', ids).execute();
        }
      }
    });
  }
  return categories;
}
