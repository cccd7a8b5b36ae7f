// The test reads one quote at a time and gathers what may bear on a claim. This step reads a claim as a report's reader
// will, above the quotes of both sides. A quote stays only if the model names it, so a careless reading counts too few.
import { z } from 'zod';
import { oneEachFirst } from '../../../coding/counting.js';
import { checkPrompt } from '../prompts.js';
import { allOnceSettled, inHalves } from './batches.js';
import type { Caller } from './caller.js';
import { numbering, type Said, withQuestion } from './quotes.js';
import { batchesWithin, tokensIn } from './room.js';
import { type Claim, claimFrom, proposedClaim, type Stances } from './stances.js';

const checksReply = z.object({
  checks: z.array(
    z.object({
      id: z.number(),
      parts: z.array(z.object({ part: z.string(), stating: z.array(z.number()) })),
      denying: z.array(z.number()),
      matter: z.enum(['own', 'shared']),
      fault: z.enum(['none', 'joined', 'stretched', 'unclear']),
      reworded: z.array(proposedClaim),
    }),
  ),
});

const tokensForPage = 8000;
const mostPagesAtOnce = 8;
const mostRewordings = 2;

export interface Checked<T, C> {
  /** With only the quotes that were confirmed on each side. */
  claim: C & Stances<T>;
  /** Whether its wording is true to those quotes. */
  sound: boolean;
  /** Whether it is about one and the same thing for every speaker. Only then can its sides disagree. */
  shared: boolean;
  /** New wordings for a claim that is not sound. */
  reworded: Claim<T>[];
  /** Whether the model failed to check some of its quotes, which then stay as they were tested. */
  unchecked: boolean;
}

/** Deals a claim's quotes into pages that fit a prompt, so that the first is a fair sample of both sides. */
function pagesOf<T extends Said>(caller: Caller, { supports, opposes }: Stances<T>): T[][] {
  const all = [...oneEachFirst(opposes), ...oneEachFirst(supports)];
  const tokens = Math.min(0.7 * caller.room, tokensForPage);
  const count = Math.ceil(tokensIn(all.map(withQuestion)) / tokens);
  const dealt = Array.from({ length: count }, (_, page) => all.filter((_said, at) => at % count === page));
  return batchesWithin(dealt.flat(), tokens, all.length, withQuestion);
}

/** Has every quote on either side of each claim confirmed, and the wording judged on the first page of them. */
export async function checkSides<T extends Said, C extends Claim<T>>(
  caller: Caller,
  claims: (C & Stances<T>)[],
): Promise<Checked<T, C>[]> {
  const results = claims.map(
    (claim): Checked<T, C> => ({ claim: { ...claim }, sound: true, shared: false, reworded: [], unchecked: false }),
  );
  const pages = results.flatMap((result) =>
    pagesOf<T>(caller, result.claim).map((quotes, at) => {
      const supporting = new Set(result.claim.supports);
      const ayes = quotes.filter((said) => supporting.has(said));
      return { result, first: at === 0, ayes, noes: quotes.filter((said) => !supporting.has(said)) };
    }),
  );

  async function attempt(batch: typeof pages): Promise<typeof pages> {
    const { show, find } = numbering<T>(withQuestion);
    const listed = batch.map(({ result: { claim }, ayes, noes }, at) => ({
      id: at + 1,
      claim: claim.text,
      for: show(ayes),
      ...(noes.length > 0 && { opposite: claim.opposite, against: show(noes) }),
    }));
    const reply = await caller.ask(checkPrompt, { claims: listed }, checksReply, 'high');
    const checks = reply.checks.filter(({ parts, fault }) => parts.length > 0 || fault !== 'none');
    for (const { id, parts, denying, matter, fault, reworded } of checks) {
      const page = batch[id - 1];
      if (!page) continue;
      const { result, first, ayes, noes } = page;
      // A quote counts only if it says every part of the claim, whatever the model thinks of the claim as a whole.
      const [stating, denials] = [parts.map((part) => find(part.stating)), find(denying)];
      const struck = new Set([
        ...ayes.filter((said) => !stating.every((named) => named.includes(said))),
        ...noes.filter((said) => !denials.includes(said)),
      ]);
      for (const side of ['supports', 'opposes'] as const)
        result.claim[side] = result.claim[side].filter((said) => !struck.has(said));
      if (!first) continue;
      result.sound = fault === 'none';
      result.shared = matter === 'shared';
      result.reworded = (result.sound ? [] : reworded.slice(0, mostRewordings)).flatMap(
        (wording) => claimFrom(caller, wording, find(wording.quotes)) ?? [],
      );
    }
    return batch.filter((_page, at) => !checks.some(({ id }) => id === at + 1));
  }
  const batches = batchesWithin(pages, 0.85 * caller.room, mostPagesAtOnce, ({ result: { claim }, ayes, noes }) => [
    claim.text,
    claim.opposite,
    [...ayes, ...noes].map(withQuestion),
  ]);
  const failed = await allOnceSettled(batches.map((batch) => inHalves(batch, attempt)));
  for (const { result } of failed.flat()) result.unchecked = true;
  return results;
}
