import { z } from 'zod';
import { shorten } from '../../../../platform/text.js';
import { groupBy, oneEachFirst, participantCount } from '../../../coding/counting.js';
import type { Corpus } from '../../corpus/corpus.js';
import { bestFirst, type CodedUnit } from '../../results/coded.js';
import type { DraftFinding } from '../../results/drafts.js';
import { questionsPrompt } from '../prompts.js';
import { allOnceSettled, inHalves } from './batches.js';
import type { Caller } from './caller.js';
import { numbering, standalone } from './quotes.js';
import { batchesWithin, sampleWithin } from './room.js';
import { honest } from './stances.js';

const shownForQuestion = 40;

const questionsReply = z.object({
  questions: z.array(z.object({ id: z.number(), summary: z.string(), quotes: z.array(z.number()) })),
});

/** The units must all be from people, or all from agents. */
export async function summarizeQuestions(
  caller: Caller,
  { study, sources }: Corpus,
  units: CodedUnit[],
): Promise<DraftFinding[]> {
  const questionOf = new Map(sources.flatMap(({ answers }) => answers.map(({ id, question_id }) => [id, question_id])));
  const byQuestion = groupBy(units, (unit) => questionOf.get(unit.message_id));
  const asked = study.spec.questions.flatMap(({ id, text }) => {
    const own = byQuestion.get(id) ?? [];
    const sample = sampleWithin(oneEachFirst(bestFirst(own)).slice(0, shownForQuestion), 0.7 * caller.room, standalone);
    return participantCount(own) >= study.spec.min_group ? { id, text: shorten(text, 400), sample } : [];
  });

  const drafts: DraftFinding[] = [];
  async function attempt(batch: typeof asked): Promise<never[]> {
    const { show, find } = numbering<CodedUnit>();
    const questions = batch.map(({ text, sample }, at) => ({ id: at + 1, question: text, quotes: show(sample) }));
    for (const { id, summary, quotes } of (await caller.ask(questionsPrompt, { questions }, questionsReply))
      .questions) {
      const question_id = batch[id - 1]?.id;
      const cited = find(quotes).filter((unit) => question_id && questionOf.get(unit.message_id) === question_id);
      const description = honest(
        caller,
        summary,
        cited.map(({ quote }) => quote),
        2000,
      );
      if (cited.length > 0)
        drafts.push({ type: 'question', question_id, description, unit_ids: cited.map((unit) => unit.id) });
    }
    return [];
  }
  const batches = batchesWithin(asked, 0.85 * caller.room, 10, ({ text, sample }) => [text, sample.map(standalone)]);
  await allOnceSettled(batches.map((batch) => inHalves(batch, attempt)));
  return drafts;
}
