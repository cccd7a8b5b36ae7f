import { participantCount } from '../../coding/counting.js';
import type { FindingType } from './schemas.js';

/** Among no more participants than this, one dissenter is a side. */
export const fewParticipants = 20;

export interface Tested<T> {
  text: string;
  opposite?: string | null;
  /** Whether its sides were judged to conflict. By default they were if it has an opposite. */
  contrary?: boolean;
  supports: T[];
  opposes: T[];
}

export interface Verdict<T> extends Tested<T> {
  type: Exclude<FindingType, 'recommendation'>;
  /** What was said for and against it by those who said both. They are on neither side. */
  mixed: { supports: T[]; opposes: T[] };
}

/** Everything that was said for and against a claim. This is what is stored, so that those who said both stay in sight. */
export function evidenceFor<T>({ supports, opposes, mixed }: Verdict<T>): { supports: T[]; opposes: T[] } {
  return { supports: [...supports, ...mixed.supports], opposes: [...opposes, ...mixed.opposes] };
}

/** Whether the smaller of two sides is large enough to be a side. */
function isDivided(ayes: number, noes: number, total: number): boolean {
  const [fewer, more] = [Math.min(ayes, noes), Math.max(ayes, noes)];
  return 4 * fewer >= more && fewer >= (total > fewParticipants ? 3 : 1);
}

/**
 * What a tested claim amounts to among `total` participants, or undefined if its evidence does not support it. Someone who
 * said both things is on neither side. A claim that more people oppose than support gives way to its opposite.
 * Counts alone make no contradiction: the sides must have been judged contrary.
 */
export function verdictOn<T extends { person: string }>(claim: Tested<T>, total: number): Verdict<T> | undefined {
  const opposing = new Set(claim.opposes.map(({ person }) => person));
  const torn = new Set(claim.supports.map(({ person }) => person)).intersection(opposing);
  const saidBy = (side: T[], both: boolean): T[] => side.filter(({ person }) => torn.has(person) === both);
  const [supports, opposes] = [saidBy(claim.supports, false), saidBy(claim.opposes, false)];
  const [ayes, noes] = [participantCount(supports), participantCount(opposes)];
  const { text, opposite, contrary = Boolean(opposite) } = claim;
  if (noes > ayes && opposite)
    return verdictOn({ text: opposite, opposite: text, supports: claim.opposes, opposes: claim.supports }, total);

  const divided = isDivided(ayes, noes, total);
  if (ayes === 0 || (noes > ayes && !divided)) return undefined;
  const agreed = !divided && ayes >= 3 && 3 * ayes >= 2 * total;
  const type = divided && contrary ? 'contradiction' : agreed ? 'consensus' : ayes > 1 ? 'theme' : 'outlier';
  const mixed = { supports: saidBy(claim.supports, true), opposes: saidBy(claim.opposes, true) };
  return { type, text, opposite, supports, opposes, mixed };
}
