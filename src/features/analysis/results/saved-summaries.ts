import type { z } from 'zod';
import type { App } from '../../../platform/app/app.js';
import { digest } from '../../../platform/ids.js';
import { anchor, falseQuoteIn } from '../../../platform/language/spans.js';
import { type Db, inBatches, lockInterview } from '../../../platform/store/database.js';
import { shorten } from '../../../platform/text.js';
import type { Spec } from '../../studies/spec/spec.js';
import { answersIn, type Source } from '../corpus/corpus.js';
import { type Output, quoteOf, typed } from './outputs.js';
import type { ProposedSummary } from './schemas.js';
import { interviewSummary, type Quote } from './schemas.js';

// Summaries that a model or an assistant wrote: how they are checked, and the cache that holds them.

const bodySchema = interviewSummary.pick({ summary: true, quotes: true, outputs: true });
export type Written = z.output<typeof bodySchema> & { produced_by: string };

/** Keeps what the interview's own words support, and says what was wrong with the rest. */
export function checkSummary(
  proposed: ProposedSummary,
  source: Source,
  spec: Spec,
): { body?: z.output<typeof bodySchema>; faults: string[]; dropped: number } {
  const faults: string[] = [];
  let dropped = 0;
  const find = ({ message_id, quote }: ProposedSummary['quotes'][number]): Quote | undefined => {
    const answer = source.answers.find(({ id }) => id === message_id);
    const [span] = anchor(answer?.text ?? '', quote);
    if (answer && span) return quoteOf(answer, span);
    dropped++;
    faults.push(`"${shorten(quote, 60)}" is not in that message of this interview`);
    return undefined;
  };
  const texts = source.answers.map(({ text }) => text);
  const quotes = proposed.quotes.slice(0, 5).flatMap((quote) => find(quote) ?? []);
  const outputs = spec.outputs.map((field): Output => {
    const given = proposed.outputs.find(({ name }) => name === field.name);
    const value = given && !falseQuoteIn(given.value, texts) ? typed(field, shorten(given.value, 2000)) : undefined;
    if (given && value === undefined) faults.push(`the value of ${field.name} is not a valid ${field.type}`);
    const quote = given && value !== undefined ? find(given) : undefined;
    return { name: field.name, value: quote ? (value ?? null) : null, source: quote ?? null };
  });
  const invented = falseQuoteIn(proposed.summary, texts);
  if (invented) faults.push(`the summary quotes "${shorten(invented, 60)}", which the participant did not say`);
  if (quotes.length === 0) faults.push('a summary needs at least one quote');
  const summary = shorten(proposed.summary.trim(), 2000);
  return {
    body: summary && !invented && quotes.length > 0 ? { summary, quotes, outputs } : undefined,
    faults,
    dropped: dropped + (invented ? 1 : 0),
  };
}

function basisOf({ answers }: Pick<Source, 'answers'>, spec: Spec): string {
  return digest(JSON.stringify([spec.outputs, answers.map(({ id, text }) => [id, text])]));
}

/** Stores nothing if the answers have changed since they were read. */
export async function saveSummary(
  app: App,
  source: Source,
  spec: Spec,
  { produced_by, ...body }: Written,
): Promise<void> {
  await app.db.transaction().execute(async (tx) => {
    const interview = await lockInterview(app, tx, source.id);
    const basis = basisOf(source, spec);
    if (!interview || basis !== basisOf({ answers: await answersIn(tx, [source.id]) }, spec)) return;
    const fields = { basis, produced_by, body: JSON.stringify(body) };
    await tx
      .insertInto('interview_summaries')
      .values({ interview_id: source.id, workspace_id: interview.workspace_id, ...fields })
      .onConflict((conflict) => conflict.column('interview_id').doUpdateSet(fields))
      .execute();
  });
}

/** The stored summaries that still match their interviews. */
export async function savedSummaries(db: Db, sources: Source[], spec: Spec): Promise<Map<string, Written>> {
  const saved = new Map<string, Written>();
  for (const batch of inBatches(sources)) {
    const ids = batch.map(({ id }) => id);
    for (const row of await db
      .selectFrom('interview_summaries')
      .selectAll()
      .where('interview_id', 'in', ids)
      .execute()) {
      const source = batch.find(({ id }) => id === row.interview_id);
      if (source && row.basis === basisOf(source, spec)) {
        saved.set(source.id, { ...bodySchema.parse(JSON.parse(row.body)), produced_by: row.produced_by });
      }
    }
  }
  return saved;
}
