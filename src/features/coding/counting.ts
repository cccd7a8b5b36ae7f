import type { Respondent } from '../../platform/store/tables/core.js';
import { plural } from '../../platform/text.js';

export const respondents: Respondent[] = ['person', 'agent'];

/** Anything that one participant said or is. */
export interface Voiced {
  person: string;
  respondent: Respondent;
}

export function groupBy<T, Key>(items: Iterable<T>, keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

export function voicesIn(items: Pick<Voiced, 'person'>[]): number {
  return new Set(items.map(({ person }) => person)).size;
}

export function countsOf(items: Voiced[]): { people: number; agents: number } {
  const of = (kind: Respondent): number => voicesIn(items.filter(({ respondent }) => respondent === kind));
  return { people: of('person'), agents: of('agent') };
}

export function voices(count: number, respondent: Respondent): string {
  return respondent === 'agent' ? plural(count, 'AI agent') : plural(count, 'person', 'people');
}

/** To two places; 0 for no numbers. */
export function average(numbers: number[]): number {
  return Math.round((100 * numbers.reduce((sum, number) => sum + number, 0)) / Math.max(numbers.length, 1)) / 100 || 0;
}

/** Each participant weighs the same, however much they said. */
export function moodOf(units: { person: string; sentiment: number }[]): number {
  const own = [...groupBy(units, ({ person }) => person).values()];
  return average(own.map((said) => average(said.map(({ sentiment }) => sentiment))));
}

/** Keeps the order, but takes one from each participant before anyone's second. */
export function inTurns<T extends Pick<Voiced, 'person'>>(items: T[]): T[] {
  const taken = new Map<string, number>();
  const ranked = items.map((item) => {
    const turn = taken.get(item.person) ?? 0;
    taken.set(item.person, turn + 1);
    return { item, turn };
  });
  return ranked.sort((a, b) => a.turn - b.turn).map(({ item }) => item);
}

export function listOf(items: string[]): string {
  // Category names often have an "and" of their own.
  return items.some((item) => / and |,/.test(item)) ? items.join('; ') : new Intl.ListFormat('en-GB').format(items);
}
