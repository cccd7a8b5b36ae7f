import { z } from 'zod';
import { newId } from '../../../../platform/ids.js';
import { shorten } from '../../../../platform/text.js';
import { sameName } from '../../../coding/categories.js';
import { oneEachFirst, participantCount } from '../../../coding/counting.js';
import type { CodedUnit } from '../../results/coded.js';
import type { Task } from '../../results/coder.js';
import type { DraftCategory } from '../../results/drafts.js';
import { membersOf } from '../../results/members.js';
import type { Verdict } from '../../results/verdict.js';
import { claimsPrompt } from '../prompts.js';
import { allOnceSettled, inHalves } from './batches.js';
import type { Caller } from './caller.js';
import { numbering, standalone } from './quotes.js';
import { batchesWithin, sampleWithin } from './room.js';
import { type Claim, claimFrom, proposedClaim, testClaims } from './stances.js';
import { checkWording } from './wording-check.js';

interface Proposed extends Claim<CodedUnit> {
  category_id: string;
  rare: boolean;
}

/** A claim that its evidence supports. */
export interface Upheld extends Verdict<CodedUnit> {
  id: string;
  category_id: string;
}

const claimsReply = z.object({ claims: z.array(proposedClaim.extend({ category: z.number(), rare: z.boolean() })) });

const mostInCategory = 3;
const mostOutliers = 3;
const tokensForCategory = 4000;

async function propose(caller: Caller, categories: DraftCategory[], units: CodedUnit[]): Promise<Proposed[]> {
  const members = membersOf(units);
  const subjects = categories.flatMap((category) => {
    const own = members.get(category.id) ?? [];
    const sample = sampleWithin(oneEachFirst(own), Math.min(0.8 * caller.room, tokensForCategory), standalone);
    return category.background || own.length === 0 ? [] : { category, sample, people: participantCount(own) };
  });

  // Each category has its own list, so that the order of the claims does not depend on which reply came first.
  const found = new Map(subjects.map(({ category }) => [category.id, [] as Proposed[]]));
  async function attempt(batch: typeof subjects): Promise<never[]> {
    const { show, find } = numbering<CodedUnit>();
    const listed = batch.map(({ category, sample, people }, at) => ({
      id: at + 1,
      name: shorten(category.name, 200),
      speakers: people,
      quotes: show(sample),
    }));
    for (const each of (await caller.ask(claimsPrompt, { categories: listed }, claimsReply, 'high')).claims) {
      const category_id = batch[each.category - 1]?.category.id;
      const claim = claimFrom(caller, each, find(each.quotes));
      if (claim && category_id) found.get(category_id)?.push({ ...claim, category_id, rare: each.rare });
    }
    return [];
  }
  const batches = batchesWithin(subjects, 0.85 * caller.room, 30, ({ category, sample }) => [
    category.name,
    sample.map(standalone),
  ]);
  await allOnceSettled(batches.map((batch) => inHalves(batch, attempt)));
  return [...found.values()]
    .flatMap((own) => own.slice(0, mostInCategory))
    .filter(({ text }, at, all) => all.findIndex((other) => sameName(other.text, text)) === at);
}

/** Has claims proposed and tested, and keeps those that hold. The units must all be from people, or all from agents. */
export async function upholdClaims(
  { corpus, progress }: Task,
  caller: Caller,
  categories: DraftCategory[],
  units: CodedUnit[],
  total: number,
): Promise<{ claims: Upheld[]; dropped: number; untested: number; unchecked: number }> {
  progress('Proposing claims', 66);
  const proposed = await propose(caller, categories, units);
  // Background gives rise to no claim, but it can hold the exception to one.
  const { tested, untested } = await testClaims(caller, proposed, units, corpus.language, (share) =>
    progress('Testing every quote against the claims', 72 + 14 * share),
  );

  progress('Checking each claim against its quotes', 86);
  const checked = await checkWording<CodedUnit, Proposed>(caller, tested, {
    quotes: units,
    total,
    language: corpus.language,
  });

  let outliers = 0;
  const claims = checked.claims.flatMap((claim) => {
    // A claim that was meant to speak for several, and that one person supports, has failed. It is no outlier.
    if (claim.type === 'outlier' && (!claim.rare || ++outliers > mostOutliers)) return [];
    return { ...claim, id: newId('fnd') };
  });
  return {
    claims,
    dropped: checked.dropped + checked.claims.length - claims.length,
    untested: new Set([...untested, ...checked.untested]).size,
    unchecked: checked.unchecked,
  };
}
