import type { Question } from '../../studies/spec/question.js';
import type { Spec } from '../../studies/spec/spec.js';
import type { Act, State } from '../state.js';

/** Below this an answer counts as negative. */
export const unhappy = -0.2;

/** A reply may come tomorrow, so a gap counts for no longer than reading and writing that many words could take. */
export function activeGap(gapMs: number, words: number): number {
  return Math.min(Math.max(gapMs, 0), 20_000 + words * 1500, 180_000);
}

/** A minute and a quarter for an open question and a quarter for a structured one, and half for each follow-up. */
export function expectedMinutes(questions: Question[]): number {
  const minutes = questions.map(({ type, depth }) => (type === 'open' ? 1.25 + depth / 2 : 0.25 + Math.min(depth, 1)));
  return Math.max(Math.round(minutes.reduce((sum, each) => sum + each, 0)), 1);
}

export function minutesOf(spec: Spec): number {
  return spec.minutes ?? expectedMinutes(spec.questions);
}

/** The share of the intended time that is used. It can pass 1. */
export function elapsedOf(spec: Spec, state: State): number {
  return state.active_ms / (minutesOf(spec) * 60_000);
}

export function actFor(elapsed: number, coverage: number, sentiment: number): Act {
  if (elapsed < 0.2 || (elapsed < 0.25 && sentiment < unhappy)) return 'rapport';
  if (elapsed < 0.8) return coverage > 0.9 ? 'close' : 'exploration';
  return coverage < 0.4 ? 'exploration' : 'close';
}
