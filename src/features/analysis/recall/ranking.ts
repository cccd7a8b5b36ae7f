import { languageOf, wordsOf } from '../../../platform/language/detection.js';
import type { Span } from '../../../platform/language/spans.js';
import { sliceOf } from '../../../platform/text.js';
import { sentencesIn } from '../corpus/segment.js';
import type { Query } from './query.js';
import { stemsIn } from './search-index.js';

/** A query, with how rare each of its words is. */
export interface Weighed extends Query {
  rarities: number[];
}

/** Words within this distance, about a sentence, count as close together. */
const closeTogether = 16;

function scoreOf({ words, rarities }: Weighed, stems: string[]): number {
  return words.reduce(
    (sum, { worth }, at) =>
      sum + (rarities[at] ?? 1) * stems.reduce((best, stem) => Math.max(best, worth.get(stem) ?? 0), 0),
    0,
  );
}

function holds(text: string, phrase: string[]): boolean {
  return ` ${wordsOf(text).join(' ')} `.includes(` ${phrase.join(' ')} `);
}

/**
 * Orders answers by how much of the query they hold, and how close together. Those with one of its own words come
 * before those that are only related, and equals keep their order.
 */
export function rank<T extends { text: string; terms: string }>(
  query: Weighed,
  answers: T[],
): (T & { match: 'words' | 'meaning' })[] {
  const sought = new Set(query.words.flatMap(({ worth }) => [...worth.keys()]));
  const own = new Set(query.words.flatMap(({ stems }) => stems));
  return answers
    .filter(({ text }) => query.phrases.every((phrase) => holds(text, phrase)))
    .map((answer) => {
      const found = answer.terms.split(' ').flatMap((stem, at) => (sought.has(stem) ? { stem, at } : []));
      const stemsOf = (some: typeof found): string[] => some.map(({ stem }) => stem);
      const windows = found
        .slice(0, 200)
        .map((first, from) =>
          found.slice(from, from + closeTogether).filter(({ at }) => at < first.at + closeTogether),
        );
      const score =
        scoreOf(query, stemsOf(found)) + Math.max(0, ...windows.map((window) => scoreOf(query, stemsOf(window))));
      return { answer, score, literal: found.some(({ stem }) => own.has(stem)) };
    })
    .sort((a, b) => Number(b.literal) - Number(a.literal) || b.score - a.score)
    .map(({ answer, literal }) => ({ ...answer, match: literal ? 'words' : 'meaning' }));
}

/** The sentence of an answer that matches best. A very short one is quoted with its neighbour. */
export function bestQuote(query: Weighed, text: string, declared: string): Span | undefined {
  const language = languageOf(text, declared);
  const sentences = sentencesIn(text);
  const scores = sentences.map(({ quote }) => {
    const stems = stemsIn(quote, language);
    const literal = query.words.some((word) => word.stems.some((stem) => stems.includes(stem)));
    return (
      scoreOf(query, stems) +
      100 * Number(literal) +
      1000 * query.phrases.filter((phrase) => holds(quote, phrase)).length
    );
  });
  const at = scores.indexOf(scores.reduce((a, b) => Math.max(a, b), 0));
  const best = sentences[at];
  const [first, last] = sentences[at + 1] ? [best, sentences[at + 1]] : [sentences[at - 1], best];
  if (!best || !first || !last || best.quote.length >= 25) return best;
  return { start: first.start, end: last.end, quote: sliceOf(text, first.start, last.end) };
}
