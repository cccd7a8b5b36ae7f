// How quotes are shown to a model. They are numbered from 1 in each prompt, so that a reply names them in a token or two.
import { shorten } from '../../../../platform/text.js';
import { groupBy } from '../../../coding/counting.js';
import { bySize } from '../batch-size.js';
import { tokensIn } from './room.js';

/** A participant's words, with the question that they answer. */
export interface Said {
  message_id: string;
  person: string;
  quote: string;
  asked: string;
}

const longestQuote = 1300;
const longestQuestion = 200;

/** The quotes of one answer stand together under its question. They must be given in the order of the transcripts. */
export function underQuestions(batch: Said[]): { asked?: string; quotes: Record<number, string> }[] {
  return [...groupBy(batch.entries(), ([, { message_id }]) => message_id).values()].map((own) => ({
    asked: shorten(own[0]?.[1].asked ?? '', longestQuestion) || undefined,
    quotes: Object.fromEntries(own.map(([at, { quote }]) => [at + 1, shorten(quote, longestQuote)])),
  }));
}

/** Cuts quotes into batches that `underQuestions` shows within this many tokens. */
export function quoteBatches<T extends Said>(all: T[], tokens: number, most: number): T[][] {
  const opening = new Set(all.filter(({ message_id }, at) => message_id !== all[at - 1]?.message_id));
  const sizeOf = (said: T): number =>
    tokensIn(shorten(said.quote, longestQuote)) +
    3 +
    (opening.has(said) ? tokensIn(shorten(said.asked, longestQuestion)) + 8 : 0);
  return bySize(all, sizeOf, tokens, most);
}

/** A short quote may mean nothing without its question. */
export function standalone({ quote, asked }: Said): string {
  return quote.length < 80 && asked ? `${quote} (asked: ${shorten(asked, 120)})` : shorten(quote, 500);
}

/** The whole quote with its question, for deciding whether it counts. */
export function withQuestion({ quote, asked }: Said): string {
  return `${shorten(quote, longestQuote)}${asked ? ` (asked: ${shorten(asked, longestQuestion)})` : ''}`;
}

/** Numbers quotes and their speakers across the parts of one prompt, and finds the quotes again by those numbers. */
export function numbering<T extends Said>(
  wordsOf = standalone,
): { show(quotes: T[]): Record<number, string>; find(ids: number[]): T[] } {
  const shown: T[] = [];
  const people: string[] = [];
  const speaker = ({ person }: T): number => people.indexOf(person) + 1 || people.push(person);
  return {
    show: (quotes) =>
      Object.fromEntries(quotes.map((said) => [shown.push(said), `S${speaker(said)}: ${wordsOf(said)}`])),
    find: (ids) => [...new Set(ids)].flatMap((id) => shown[id - 1] ?? []),
  };
}
