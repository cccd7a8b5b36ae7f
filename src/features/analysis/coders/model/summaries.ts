import { z } from 'zod';
import type { App } from '../../../../platform/app/app.js';
import { shorten } from '../../../../platform/text.js';
import type { Corpus, Source } from '../../corpus/corpus.js';
import { checkSummary, savedSummaries, saveSummary } from '../../results/saved-summaries.js';
import { proposedSummary } from '../../results/schemas.js';
import { bySize } from '../batch-size.js';
import { summariesPrompt } from '../prompts.js';
import { allOnceSettled, inHalves, spread } from './batches.js';
import type { Caller } from './caller.js';

const batchChars = 40_000;
const summariesReply = z.object({ summaries: z.array(proposedSummary) });

/** An interview that is too long for one prompt is shown with each answer cut to the same length. */
function shown({ id, answers }: Source) {
  const kept = spread(answers, 150);
  const whole = kept.reduce((sum, { text }) => sum + text.length, 0) <= batchChars;
  const room = whole ? batchChars : Math.floor(batchChars / kept.length);
  return {
    interview_id: id,
    answers: kept.map(({ id, asked, text }) => ({
      message_id: id,
      question: shorten(asked, 200),
      answer: shorten(text, room),
    })),
  };
}

/** Summarises the interviews that have no current summary, several to a call. */
export async function writeSummaries(app: App, { study, sources }: Corpus, caller: Caller): Promise<void> {
  const { spec } = study;
  const saved = await savedSummaries(app.db, sources, spec);
  const waiting = sources.filter(({ id, answers }) => !saved.has(id) && answers.some(({ quotable }) => quotable));
  async function attempt(batch: Source[]): Promise<never[]> {
    const data = { output_fields: spec.outputs, interviews: batch.map(shown) };
    for (const proposed of (await caller.ask(summariesPrompt, data, summariesReply)).summaries) {
      const source = batch.find(({ id }) => id === proposed.interview_id);
      if (!source) continue;
      const { body, dropped } = checkSummary(proposed, source, spec);
      caller.dropped += dropped;
      if (body) await saveSummary(app, source, spec, { ...body, produced_by: caller.model });
    }
    return [];
  }
  const batches = bySize(waiting, (source) => JSON.stringify(shown(source)).length, 1.5 * batchChars, 20);
  await allOnceSettled(batches.map((batch) => inHalves(batch, attempt)));
}
