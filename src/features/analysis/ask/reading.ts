import { z } from 'zod';
import { EarshotError } from '../../../platform/errors.js';
import { oneEachFirst } from '../../coding/counting.js';
import { allOnceSettled, inHalves } from '../coders/model/batches.js';
import type { Caller } from '../coders/model/caller.js';
import { numbering, quoteBatches, type Said, standalone, underQuestions } from '../coders/model/quotes.js';
import { sampleWithin, tokensIn } from '../coders/model/room.js';
import { claimFrom, proposedClaim, testClaims } from '../coders/model/stances.js';
import { answerPrompt, relevancePrompt } from '../coders/prompts.js';
import type { Tested } from '../results/verdict.js';

const relevanceReply = z.object({ relevant: z.array(z.number()) });
const answerReply = z.object({ statements: z.array(proposedClaim) });

const mostStatements = 6;
const mostQuotesAtOnce = 300;

export interface Reading<T> {
  claims: Tested<T>[];
  /** How many passages bore on the question. */
  relevant: number;
  /** How many passages the model gave no verdict on. */
  unread: number;
}

/** Reads every passage for the question, words statements from those that bear on it, and tests all of those. */
export async function readFor<T extends Said>(
  caller: Caller,
  question: string,
  passages: T[],
  language: string,
): Promise<Reading<T>> {
  const room = caller.room - tokensIn(question);
  const found = new Set<T>();
  async function attempt(batch: T[]): Promise<never[]> {
    const { relevant } = await caller.ask(
      relevancePrompt,
      { question, answers: underQuestions(batch) },
      relevanceReply,
    );
    for (const passage of relevant.flatMap((id) => batch[id - 1] ?? [])) found.add(passage);
    return [];
  }
  const batches = quoteBatches(passages, room, mostQuotesAtOnce);
  const unread = (await allOnceSettled(batches.map((batch) => inHalves(batch, attempt)))).flat().length;
  if (unread > 0 && unread === passages.length) {
    throw new EarshotError(
      'upstream_failed',
      'The model read none of the answers. Check EARSHOT_MODEL, or word the question otherwise.',
    );
  }
  const relevant = passages.filter((passage) => found.has(passage));
  if (relevant.length === 0) return { claims: [], relevant: 0, unread };

  const { show, find } = numbering<T>();
  const quotes = show(sampleWithin(oneEachFirst(relevant), 0.85 * room, standalone));
  const { statements } = await caller.ask(answerPrompt, { question, quotes }, answerReply, 'high');
  const claims = statements
    .slice(0, mostStatements)
    .flatMap((each) => claimFrom(caller, each, find(each.quotes)) ?? []);
  const { tested, untested } = await testClaims(caller, claims, relevant, language);
  return { claims: tested, relevant: relevant.length, unread: unread + untested.length };
}
