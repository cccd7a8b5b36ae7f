import { z } from 'zod';
import type { App } from '../../../../platform/app/app.js';
import { shorten } from '../../../../platform/text.js';
import type { Corpus, Source } from '../../corpus/corpus.js';
import { sentencesIn } from '../../corpus/segment.js';
import { checkSummary, savedSummaries, saveSummary } from '../../results/saved-summaries.js';
import { summariesPrompt } from '../prompts.js';
import { allOnceSettled, inHalves } from './batches.js';
import type { Caller } from './caller.js';
import { quoteBatches, type Said, underQuestions } from './quotes.js';
import { batchesWithin, sampleWithin, tokensIn } from './room.js';

/** An interview with less text than this is read sooner than its summary. */
const shortestSummarised = 200;

const summariesReply = z.object({
  summaries: z.array(
    z.object({
      id: z.number(),
      summary: z.string(),
      sentences: z.array(z.number()),
      outputs: z.array(z.object({ name: z.string(), value: z.string(), sentence: z.number() })),
    }),
  ),
});

/** An interview's sentences. One that is too long for a prompt is thinned evenly. */
function sentencesOf({ person, answers }: Source, tokens: number): Said[] {
  const all = answers.flatMap(({ id, asked, evidence }) =>
    sentencesIn(evidence).map(({ quote }) => ({ message_id: id, person, asked, quote })),
  );
  let kept = all;
  for (let room = tokens; quoteBatches(kept, tokens, kept.length).length > 1; room *= 0.8)
    kept = sampleWithin(all, room, ({ quote }) => quote);
  return kept;
}

/** Summarises the interviews that have no current summary, several to a call. */
export async function writeSummaries(app: App, { study, sources }: Corpus, caller: Caller): Promise<void> {
  const { spec } = study;
  const saved = await savedSummaries(app.db, sources, spec);
  const output_fields = spec.outputs.map((field) => ({
    ...field,
    description: field.description && shorten(field.description, 300),
  }));
  const room = Math.max(500, Math.min(caller.room, 16_000) - tokensIn(output_fields));
  const waiting = sources.flatMap((source) => {
    const length = source.answers.reduce((sum, { text, quotable }) => sum + (quotable ? text.length : 0), 0);
    const wanted = length >= (spec.outputs.length > 0 ? 1 : shortestSummarised);
    return wanted && !saved.has(source.id) ? { source, sentences: sentencesOf(source, room) } : [];
  });

  async function attempt(batch: typeof waiting): Promise<never[]> {
    const interviews = batch.map(({ sentences }, at) => ({ id: at + 1, answers: underQuestions(sentences) }));
    for (const reply of (await caller.ask(summariesPrompt, { output_fields, interviews }, summariesReply)).summaries) {
      const { source, sentences = [] } = batch[reply.id - 1] ?? {};
      if (!source) continue;
      const cited = (place: number) => sentences[place - 1] ?? { message_id: '', quote: '' };
      const outputs = reply.outputs.map(({ name, value, sentence }) => ({ ...cited(sentence), name, value }));
      const proposed = { interview_id: source.id, summary: reply.summary, quotes: reply.sentences.map(cited), outputs };
      const { body, dropped } = checkSummary(proposed, source, spec);
      caller.dropped += dropped;
      if (body) await saveSummary(app, source, spec, { ...body, produced_by: caller.model });
    }
    return [];
  }
  const batches = batchesWithin(waiting, room, Math.min(20, Math.ceil(caller.room / 400)), ({ sentences }) =>
    underQuestions(sentences),
  );
  await allOnceSettled(batches.map((batch) => inHalves(batch, attempt)));
}
