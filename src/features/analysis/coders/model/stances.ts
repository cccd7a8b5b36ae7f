import { z } from 'zod';
import { falseQuoteIn } from '../../../../platform/language/spans.js';
import { shorten } from '../../../../platform/text.js';
import { quotability } from '../../corpus/segment.js';
import { majorityIn, ownNumberIn } from '../../results/own-numbers.js';
import { stancesPrompt } from '../prompts.js';
import { allOnceSettled, inHalves } from './batches.js';
import type { Caller } from './caller.js';
import { quoteBatches, type Said, underQuestions } from './quotes.js';
import { batchesWithin, tokensIn } from './room.js';

/** A sentence that a model proposed. It has no evidence until it is tested. */
export interface Claim<T> {
  text: string;
  opposite?: string;
  /** The quotes that its author thought best. They lead its evidence, but only if the test agrees. */
  examples: T[];
}

export interface Stances<T> {
  supports: T[];
  opposes: T[];
}

export const proposedClaim = z.object({ claim: z.string(), opposite: z.string(), quotes: z.array(z.number()) });

const numbers = z.array(z.number());
const stancesReply = z.object({ stances: z.array(z.object({ id: z.number(), for: numbers, against: numbers })) });

const mostClaimsAtOnce = 60;
const mostQuotesAtOnce = 120;

/** A model's own sentence, or undefined if it invents a quotation or a count. */
export function honest(caller: Caller, text: string, quotes: string[], most = 300): string | undefined {
  if (!falseQuoteIn(text, quotes)) return (!ownNumberIn(text, quotes) && shorten(text.trim(), most)) || undefined;
  caller.dropped++;
  return undefined;
}

export function claimFrom<T extends Said>(
  caller: Caller,
  proposed: z.output<typeof proposedClaim>,
  examples: T[],
): Claim<T> | undefined {
  const quotes = examples.map(({ quote }) => quote);
  // A claim is written before it is counted, so it cannot know what most people say.
  const [text, opposite] = [proposed.claim, proposed.opposite].map((each) =>
    majorityIn(each) ? undefined : honest(caller, each, quotes),
  );
  return text ? { text, opposite, examples } : undefined;
}

/**
 * Tests every quote against every claim. The model that does so is not told which quotes a claim came from.
 * `untested` holds the quotes on which it gave no verdict.
 */
export async function testClaims<T extends Said, C extends Claim<T>>(
  caller: Caller,
  claims: C[],
  quotes: T[],
  language: string,
  onProgress?: (share: number) => void,
): Promise<{ tested: (C & Stances<T>)[]; untested: T[] }> {
  const verdicts = claims.map((claim) => ({ claim, supports: new Set<T>(), opposes: new Set<T>() }));
  const worded = ({ claim }: { claim: C }) => ({ claim: claim.text, opposite: claim.opposite });
  let done = 0;

  const work = batchesWithin(verdicts, caller.room / 3, mostClaimsAtOnce, worded).flatMap((group) => {
    const listed = group.map((each, at) => ({ id: at + 1, ...worded(each) }));
    async function attempt(batch: T[]): Promise<T[]> {
      const { stances } = await caller.ask(
        stancesPrompt,
        { claims: listed, answers: underQuestions(batch) },
        stancesReply,
      );
      for (const stance of stances) {
        const quote = batch[stance.id - 1];
        if (!quote) continue;
        // A quote that is put on both sides of a claim counts for neither.
        for (const id of stance.for) if (!stance.against.includes(id)) group[id - 1]?.supports.add(quote);
        for (const id of stance.against) if (!stance.for.includes(id)) group[id - 1]?.opposes.add(quote);
      }
      done += batch.length * group.length;
      onProgress?.(Math.min(1, done / (quotes.length * claims.length)));
      return batch.filter((_quote, at) => !stances.some(({ id }) => id === at + 1));
    }
    return quoteBatches(quotes, caller.room - tokensIn(listed), mostQuotesAtOnce).map((batch) =>
      inHalves(batch, attempt),
    );
  });
  const untested = [...new Set((await allOnceSettled(work)).flat())];

  const tested = verdicts.map(({ claim, supports, opposes }) => {
    const worth = (said: T): number => Number(claim.examples.includes(said)) + quotability(said.quote, language);
    const bestOf = (side: Set<T>): T[] => quotes.filter((said) => side.has(said)).sort((a, b) => worth(b) - worth(a));
    return { ...claim, supports: bestOf(supports), opposes: bestOf(opposes) };
  });
  return { tested, untested };
}
