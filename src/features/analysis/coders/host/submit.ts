import type { App } from '../../../../platform/app/app.js';
import { parseInput } from '../../../../platform/errors.js';
import { newId } from '../../../../platform/ids.js';
import { falseQuoteIn } from '../../../../platform/language/spans.js';
import type { Actor } from '../../../../platform/operation/actor.js';
import type { Db } from '../../../../platform/store/database.js';
import { plural, shorten } from '../../../../platform/text.js';
import { categoriesOf, codesOf, moveUnits, sameName } from '../../../coding/categories.js';
import { groupBy } from '../../../coding/counting.js';
import { optionsOf, type Run, withRun } from '../../../coding/stored-runs.js';
import { quotableIn } from '../../corpus/corpus.js';
import { type Coded, loadCoded } from '../../results/coded.js';
import { complete } from '../../results/complete.js';
import { type DraftUnit, saveCategories, saveFindings, saveUnits } from '../../results/drafts.js';
import { checkUnit, unitFaults } from '../../results/proposals.js';
import { checkSummary, saveSummary } from '../../results/saved-summaries.js';
import { whyUnsupported } from '../../results/strength.js';
import { hostRun, waitingIn } from './batch.js';
import { type Receipt, type Submission, submission } from './schemas.js';

/** The state of one submission while it is checked. `coded` is updated as its parts are accepted. */
interface Checking {
  tx: Db;
  run: Run;
  coded: Coded;
  refuse(item: string, why: string): void;
}

const mostCategories = 20;

const categoryId = ({ coded }: Checking, name: string): string | undefined =>
  coded.categories.find((category) => category.id === name || sameName(category.name, name))?.id;
const noCategory = (name: string): string =>
  `there is no category "${shorten(name, 60)}"; define it in categories, or use one that is listed`;

function misquotes(prose: (string | undefined)[], sources: string[]): string | undefined {
  const passage = prose.map((text) => falseQuoteIn(text ?? '', sources)).find(Boolean);
  return (
    passage &&
    `it quotes "${shorten(passage, 60)}", which is not in its evidence; remove the quotation marks or quote exactly`
  );
}

async function takeCategories(checking: Checking, categories: NonNullable<Submission['categories']>): Promise<void> {
  const { tx, run, coded } = checking;
  const texts = quotableIn(coded).map(({ text }) => text);
  for (const [at, category] of categories.entries()) {
    const known = coded.categories.find(({ name }) => sameName(name, category.name));
    const why =
      (known && codesOf(known).length > 0 && "it is in the researcher's codebook, which you cannot change") ||
      (optionsOf(run).mode === 'deductive' && "a deductive analysis uses only the codebook's categories") ||
      (!known &&
        coded.categories.filter((each) => codesOf(each).length === 0).length >= mostCategories &&
        `there are ${mostCategories} categories already; use one of them`) ||
      misquotes(Object.values(category), texts);
    if (why) checking.refuse(`categories[${at}]`, why);
    else await saveCategories(tx, run, [{ ...category, id: known?.id ?? newId('cat'), kind: 'inductive' }]);
    coded.categories = await categoriesOf(tx, run);
  }
}

async function takeUnits(checking: Checking, { units = [], no_units = [] }: Submission): Promise<(string | null)[]> {
  const { tx, run, coded } = checking;
  const answers = new Map(quotableIn(coded).map((answer) => [answer.id, answer]));
  const unknown = "it is not a participant's message in this analysis; use a message_id from get_coding_batch";
  const stored = groupBy(coded.units, (unit) => unit.message_id);
  const fresh: DraftUnit[] = [];
  let dropped = 0;
  const ids = units.map((proposed, at) => {
    const refuse = (why: string): null => {
      checking.refuse(`units[${at}]`, why);
      return null;
    };
    const answer = answers.get(proposed.message_id);
    if (!answer) return refuse(unknown);
    const taken = [...(stored.get(answer.id) ?? []), ...fresh.filter((unit) => unit.message_id === answer.id)];
    const unit = checkUnit(proposed, answer, taken, coded.language);
    // A call that is repeated after a lost reply gets the same ids.
    const same = unit === 'taken' && taken.find(({ quote }) => quote === proposed.quote);
    if (same) return same.id;
    if (unit === 'absent') dropped++;
    if (typeof unit === 'string') return refuse(unitFaults[unit]);
    const category_id = proposed.category ? categoryId(checking, proposed.category) : null;
    if (category_id === undefined) return refuse(noCategory(proposed.category ?? ''));
    fresh.push({ ...unit, category_id });
    return unit.id;
  });
  for (const [at, id] of no_units.entries()) if (!answers.has(id)) checking.refuse(`no_units[${at}]`, unknown);
  const done = new Set([...no_units, ...fresh.map((unit) => unit.message_id)]);
  await saveUnits(
    tx,
    run,
    [...done].flatMap((id) => answers.get(id) ?? []),
    fresh,
  );
  await tx
    .updateTable('analyses')
    .set((eb) => ({ dropped: eb('dropped', '+', dropped) }))
    .where('id', '=', run.id)
    .execute();
  if (fresh.length > 0) checking.coded = await loadCoded(tx, coded.study, run);
  return ids;
}

function unitsNamed({ coded }: Checking, ids: string[]): Coded['units'] | string {
  const units = new Map(coded.units.map((unit) => [unit.id, unit]));
  const missing = ids.find((id) => !units.has(id));
  return missing === undefined
    ? [...new Set(ids)].flatMap((id) => units.get(id) ?? [])
    : `there is no unit "${shorten(missing, 60)}" in this analysis`;
}

async function takeAssignment(
  checking: Checking,
  { category, unit_ids }: NonNullable<Submission['assignments']>[number],
): Promise<string | undefined> {
  const id = categoryId(checking, category);
  const units = unitsNamed(checking, unit_ids);
  if (!id) return noCategory(category);
  if (typeof units === 'string') return units;
  await moveUnits(checking.tx, unit_ids, id, 'model');
  for (const unit of units) unit.category_id = id;
  return undefined;
}

async function takeFinding(
  checking: Checking,
  { category, ...finding }: NonNullable<Submission['findings']>[number],
): Promise<string | undefined> {
  const { type, title, description } = finding;
  const [units, against] = [unitsNamed(checking, finding.unit_ids), unitsNamed(checking, finding.against ?? [])];
  if (typeof units === 'string') return units;
  if (typeof against === 'string') return against;
  const cited = [...units, ...against];
  const category_id = category && type === 'theme' ? categoryId(checking, category) : undefined;
  if (category && type === 'theme' && !category_id) return noCategory(category);
  const stray = cited.find(
    (unit) => unit.category_id === null || unit.category_id !== (category_id ?? unit.category_id),
  );
  if (stray)
    return `unit ${stray.id} is ${stray.category_id ? 'in another category' : 'in no category; file it with assignments first'}`;
  const whole = checking.coded.units.filter(
    (unit) => unit.category_id === category_id && unit.respondent === units[0]?.respondent,
  );
  const why =
    whyUnsupported(type, [...units, ...whole], against) ??
    misquotes(
      [title, description],
      cited.map(({ quote }) => quote),
    );
  if (why) return why;
  await checking.tx
    .deleteFrom('findings')
    .where('analysis_id', '=', checking.run.id)
    .where('title', '=', title)
    .execute();
  await saveFindings(checking.tx, checking.run, [{ ...finding, category_id }]);
  return undefined;
}

async function finish(app: App, { tx, run, coded }: Checking): Promise<void> {
  const { mode, min_frequency } = optionsOf(run);
  const members = groupBy(coded.units, (unit) => unit.category_id);
  for (const category of mode === 'mixed' ? coded.categories : []) {
    if (codesOf(category).length > 0 || (members.get(category.id)?.length ?? 0) >= min_frequency) continue;
    await tx.deleteFrom('categories').where('id', '=', category.id).execute();
  }
  await complete(app, tx, run, { model: null, categories: [], findings: [], notes: [] }, []);
}

/** Stores what is valid in an assistant's coding, and says of each other item why it was refused. */
export async function submitCoding(app: App, actor: Actor, slug: string, input: Submission): Promise<Receipt> {
  const { study, run } = await hostRun(app, actor, slug);
  const sent = parseInput(submission, input, 'The coding');
  const refused: string[] = [];
  const refuse = (item: string, why?: string): void => void (why && refused.push(`${item}: ${why}.`));
  const coded = await loadCoded(app.db, study, run);
  for (const [at, proposed] of (sent.summaries ?? []).entries()) {
    const source = coded.sources.find(({ id }) => id === proposed.interview_id);
    const { body, faults = ['that interview is not in this analysis'] } = source
      ? checkSummary(proposed, source, study.spec)
      : {};
    refuse(`summaries[${at}]`, faults.join('; '));
    if (source && body && faults.length === 0)
      await saveSummary(app, source, study.spec, { ...body, produced_by: 'host' });
  }
  return withRun(app, run, async (tx) => {
    const checking: Checking = { tx, run, coded: await loadCoded(tx, study, run), refuse };
    await takeCategories(checking, sent.categories ?? []);
    const unit_ids = await takeUnits(checking, sent);
    for (const [at, each] of (sent.assignments ?? []).entries())
      refuse(`assignments[${at}]`, await takeAssignment(checking, each));
    for (const [at, each] of (sent.findings ?? []).entries())
      refuse(`findings[${at}]`, await takeFinding(checking, each));
    const messages_left = (await waitingIn(tx, run, checking.coded)).length;
    if (sent.finish && messages_left > 0)
      refuse('finish', `${plural(messages_left, 'message is', 'messages are')} not coded yet; call get_coding_batch`);
    else if (sent.finish && refused.length > 0)
      refuse('finish', 'correct or leave out the refused items, then send finish again');
    const finished = sent.finish === true && refused.length === 0;
    if (finished) await finish(app, checking);
    else {
      const percent = Math.floor(90 * (1 - messages_left / Math.max(quotableIn(coded).length, 1)));
      await tx.updateTable('analyses').set({ percent }).where('id', '=', run.id).execute();
    }
    return { unit_ids, refused, messages_left, finished };
  });
}
