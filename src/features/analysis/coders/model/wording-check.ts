// Decides which tested claims are printed, and from which side. No sentence is printed unless it was checked as a claim.
import { sameName } from '../../../coding/categories.js';
import { participantCount } from '../../../coding/counting.js';
import { type Verdict, verdictOn } from '../../results/verdict.js';
import type { Caller } from './caller.js';
import type { Said } from './quotes.js';
import { searchAndTest } from './relevance.js';
import { type Checked, checkSides } from './sides.js';
import type { Claim, Stances } from './stances.js';

/** Everyone whom a claim is counted among, and all that they said. */
export interface Evidence<T> {
  quotes: T[];
  total: number;
  language: string;
}

const isOutnumbered = ({ supports, opposes }: Stances<Said>): boolean =>
  participantCount(opposes) > participantCount(supports);

/** Whether there is enough dissent for a heading to mention it. */
const isQuestioned = ({ supports, opposes }: Stances<Said>): boolean =>
  4 * participantCount(opposes) >= participantCount(supports);

function turned<C extends Claim<Said> & Stances<Said>>(claim: C): C {
  const { text, opposite, supports, opposes } = claim;
  return opposite ? { ...claim, text: opposite, opposite: text, supports: opposes, opposes: supports } : claim;
}

/** Keeps the dissent that states the opposite, and that of the claim's own supporters, which only weakens it. */
function withConfirmedDissent<T extends Said, C>(first: Checked<T, C>, second?: Checked<T, C>): Checked<T, C> {
  if (!second) return first;
  const supporters = new Set(first.claim.supports.map(({ person }) => person));
  const opposes = first.claim.opposes.filter(
    (said) => second.claim.supports.includes(said) || supporters.has(said.person),
  );
  return { ...first, claim: { ...first.claim, opposes } };
}

/**
 * Checks each claim, and then its opposite if a heading would mention the dissent. Such dissent must pass the same test
 * as support: it counts only if it states the opposite.
 * A claim keeps its opposite, without which it is no contradiction, only if both readings found one.
 */
async function checkFromBothSides<T extends Said, C extends Claim<T>>(
  caller: Caller,
  tested: (C & Stances<T>)[],
  total: number,
): Promise<Checked<T, C>[]> {
  const isDisputed = ({ claim, sound, shared }: Checked<T, C>): boolean =>
    sound && shared && verdictOn<T>(claim, total)?.type === 'contradiction';
  const firsts = await checkSides<T, C>(
    caller,
    tested.map((claim) => (claim.supports.length > 0 ? claim : turned(claim))),
  );
  const contested = firsts.filter((first) => first.sound && first.claim.opposite && isQuestioned(first.claim));
  const seconds = await checkSides<T, C>(
    caller,
    contested.map(({ claim }) => turned(claim)),
  );
  return firsts.map((first) => {
    const second = seconds[contested.indexOf(first)];
    // An opposite that leaves out much of the dissent would make it look smaller than it is.
    const speaksForIt =
      second && 3 * participantCount(second.claim.supports) >= 2 * participantCount(first.claim.opposes);
    if (speaksForIt && isDisputed(first) && isDisputed(second)) return second;
    const kept = second && isOutnumbered(first.claim) ? second : withConfirmedDissent(first, second);
    return { ...kept, claim: { ...kept.claim, opposite: undefined } };
  });
}

/**
 * Keeps the tested claims whose wording is true to their quotes, less any quote that does not fit. The others are reworded
 * once, counted afresh among all quotes and checked again, or else dropped.
 */
export async function checkWording<T extends Said, C extends Claim<T>>(
  caller: Caller,
  tested: (C & Stances<T>)[],
  { quotes, total, language }: Evidence<T>,
): Promise<{ claims: (C & Verdict<T>)[]; dropped: number; unchecked: number; untested: T[] }> {
  const upheld = ({ claim, sound }: Checked<T, C>): (C & Verdict<T>)[] => {
    const verdict = sound && (claim.opposite || !isOutnumbered(claim)) && verdictOn<T>(claim, total);
    return verdict ? [{ ...claim, ...verdict }] : [];
  };
  const first = await checkFromBothSides<T, C>(caller, tested, total);
  const standing = first.flatMap(upheld);
  const reworded = first
    .flatMap(({ claim, reworded: wordings }) => wordings.map((wording) => ({ ...claim, ...wording })))
    .filter(({ text }, at, all) => ![...standing, ...all.slice(0, at)].some((other) => sameName(other.text, text)));
  const known = reworded.flatMap(({ supports, opposes }) => [...supports, ...opposes]);
  const again = await searchAndTest(caller, reworded, known, quotes, language);
  const second = await checkFromBothSides<T, C>(caller, again.tested, total);

  const last = [...first.filter((each) => each.reworded.length === 0), ...second];
  const held = last.filter((each) => upheld(each).length > 0);
  return {
    claims: held.flatMap(upheld).filter(({ text }, at, all) => all.findIndex((o) => sameName(o.text, text)) === at),
    dropped: last.length - held.length,
    unchecked: held.filter(({ unchecked }) => unchecked).length,
    untested: again.untested,
  };
}
