import type { Respondent } from '../../platform/store/tables/core.js';
import { plural } from '../../platform/text.js';

export const respondents: Respondent[] = ['person', 'agent'];

/** Anything that belongs to one participant, such as a unit or an interview. */
export interface FromParticipant {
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

export function participantCount(items: Pick<FromParticipant, 'person'>[]): number {
  return new Set(items.map(({ person }) => person)).size;
}

export function countsOf(items: FromParticipant[]): { people: number; agents: number } {
  const of = (kind: Respondent): number => participantCount(items.filter(({ respondent }) => respondent === kind));
  return { people: of('person'), agents: of('agent') };
}

export function describeCounts(count: number, respondent: Respondent): string {
  return respondent === 'agent' ? plural(count, 'AI agent') : plural(count, 'person', 'people');
}

/** To two places; 0 for no numbers. */
export function average(numbers: number[]): number {
  return Math.round((100 * numbers.reduce((sum, number) => sum + number, 0)) / Math.max(numbers.length, 1)) / 100 || 0;
}

/** The average sentiment, in which each participant weighs the same however much they said. */
export function averageSentiment(units: { person: string; sentiment: number }[]): number {
  const own = [...groupBy(units, ({ person }) => person).values()];
  return average(own.map((said) => average(said.map(({ sentiment }) => sentiment))));
}

/** Keeps the order, but takes one from each participant before anyone's second. */
export function oneEachFirst<T extends Pick<FromParticipant, 'person'>>(items: T[]): T[] {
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
