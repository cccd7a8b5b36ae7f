import { z } from 'zod';
import { newId } from '../../../../platform/ids.js';
import { inBatches } from '../../../../platform/store/database.js';
import { shorten, sliceOf } from '../../../../platform/text.js';
import { optionsOf, runsOf, uncodedIn, withRun } from '../../../coding/stored-runs.js';
import { type Answer, quotableIn } from '../../corpus/corpus.js';
import { isSmallTalk, sentencesIn } from '../../corpus/segment.js';
import type { Task } from '../../results/coder.js';
import { type DraftUnit, saveUnits } from '../../results/drafts.js';
import { checkUnit } from '../../results/proposals.js';
import { bySize } from '../batch-size.js';
import { unitsPrompt } from '../prompts.js';
import { allOnceSettled, inHalves } from './batches.js';
import type { Caller } from './caller.js';

const batchChars = 12_000;
const batchAnswers = 60;

const unitsReply = z.object({
  answers: z.array(
    z.object({
      id: z.number(),
      units: z.array(
        z.object({ quote: z.string(), paraphrase: z.string(), generalization: z.string(), sentiment: z.number() }),
      ),
    }),
  ),
});

/** Takes over the units that earlier runs made of answers that have not changed, also from a run that stopped. */
async function reuseEarlierUnits({ app, run, options }: Task): Promise<void> {
  for (const earlier of await runsOf(app.db, run.study_id)) {
    const { coder, abstraction } = optionsOf(earlier);
    if (earlier.id === run.id || coder !== 'claude' || abstraction !== options.abstraction) continue;
    const ours = app.db
      .selectFrom('analysis_answers')
      .select('message_id')
      .where('analysis_id', '=', run.id)
      .where('coded', '=', 0);
    const theirs = app.db
      .selectFrom('analysis_answers')
      .select('message_id')
      .where('analysis_id', '=', earlier.id)
      .where('coded', '=', 1)
      .where('edited', '=', 0);
    for (const batch of inBatches(await theirs.where('message_id', 'in', ours).execute(), 100)) {
      const ids = batch.map((row) => row.message_id);
      await withRun(app, run, async (tx) => {
        const units = await tx
          .selectFrom('units')
          .selectAll()
          .where('message_id', 'in', ids)
          .where('analysis_id', '=', earlier.id)
          .execute();
        const fresh = { analysis_id: run.id, category_id: null, coded_by: 'model' } as const;
        for (const rows of inBatches(units)) {
          await tx
            .insertInto('units')
            .values(rows.map((unit) => ({ ...unit, ...fresh, id: newId('unt') })))
            .execute();
        }
        await tx
          .updateTable('analysis_answers')
          .set({ coded: 1 })
          .where('analysis_id', '=', run.id)
          .where('message_id', 'in', ids)
          .execute();
      });
    }
  }
}

interface Part {
  answer: Answer;
  text: string;
}

/** An answer too long for one prompt goes in parts, cut between sentences. */
function partsOf(answer: Answer): Part[] {
  if (answer.text.length <= batchChars) return [{ answer, text: answer.text }];
  return bySize(sentencesIn(answer.text), ({ quote }) => quote.length + 1, batchChars, batchChars).map((spans) => ({
    answer,
    text: sliceOf(answer.text, spans[0]?.start ?? 0, spans.at(-1)?.end),
  }));
}

/** Codes and saves one batch, and returns how many of its answers the model would not code. */
async function codeBatch({ app, run, options, corpus }: Task, caller: Caller, answers: Answer[]): Promise<number> {
  const units: DraftUnit[] = [];
  let dropped = 0;
  async function attempt(parts: Part[]): Promise<Part[]> {
    const data = parts.map(({ answer, text }, at) => ({
      id: at + 1,
      question: shorten(answer.asked, 300),
      answer: text,
    }));
    const reply = await caller.ask(unitsPrompt(options.abstraction), { answers: data }, unitsReply);
    for (const { id, units: proposals } of reply.answers) {
      const answer = parts[id - 1]?.answer;
      for (const proposed of proposals) {
        const taken = units.filter((unit) => unit.message_id === answer?.id);
        const unit = answer ? checkUnit(proposed, answer, taken, corpus.language) : 'absent';
        if (typeof unit !== 'string') units.push(unit);
        else if (unit === 'absent') dropped++;
      }
    }
    return parts.filter((_part, at) => !reply.answers.some(({ id }) => id === at + 1));
  }
  const parts = answers.filter(({ text }) => !isSmallTalk(text, corpus.language)).flatMap(partsOf);
  const batches = bySize(parts, ({ text }) => text.length, batchChars, batchAnswers);
  const failed = new Set(
    (await allOnceSettled(batches.map((batch) => inHalves(batch, attempt)))).flat().map(({ answer }) => answer.id),
  );
  await withRun(app, run, async (tx) => {
    await saveUnits(
      tx,
      run,
      answers.filter(({ id }) => !failed.has(id)),
      units.filter((unit) => !failed.has(unit.message_id)),
    );
    await tx
      .updateTable('analyses')
      .set((eb) => ({ dropped: eb('dropped', '+', dropped) }))
      .where('id', '=', run.id)
      .execute();
  });
  return failed.size;
}

/** Each batch is saved as it returns, so a crash loses only the calls in flight. Returns the answers left uncoded. */
export async function codeAnswers(task: Task, caller: Caller): Promise<number> {
  const { app, run, options, corpus, progress } = task;
  if (!options.fresh) await reuseEarlierUnits(task);
  const ids = await uncodedIn(app.db, run);
  const answers = quotableIn(corpus).filter(({ id }) => ids.has(id));
  let done = 0;
  progress('Coding answers', 2);
  const failures = await allOnceSettled(
    bySize(answers, ({ text }) => text.length, batchChars, batchAnswers).map(async (batch) => {
      const failed = await codeBatch(task, caller, batch);
      done += batch.length;
      progress(`Coding answers: ${done} of ${answers.length}`, 2 + (60 * done) / answers.length);
      return failed;
    }),
  );
  return failures.reduce((sum, count) => sum + count, 0);
}
