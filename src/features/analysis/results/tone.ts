import { averageSentiment, groupBy } from '../../coding/counting.js';

/** A score at least this far from 0 is positive or negative. */
export const toneCut = 0.2;

type Felt = { person: string; sentiment: number };

/** Sorts participants by their overall tone, and returns each side's statements in that tone, the clearest first. */
export function sidesOf<T extends Felt>(units: T[]): { positive: T[]; negative: T[] } {
  const people = [...groupBy(units, ({ person }) => person).values()];
  const side = (sign: number): T[] =>
    people
      .filter(
        (own) => sign * averageSentiment(own.filter(({ sentiment }) => Math.abs(sentiment) >= toneCut)) >= toneCut,
      )
      .flatMap((own) => own.filter(({ sentiment }) => sign * sentiment >= toneCut))
      .sort((a, b) => sign * (b.sentiment - a.sentiment));
  return { positive: side(1), negative: side(-1) };
}
