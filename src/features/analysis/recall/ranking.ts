import { languageOf, wordsOf } from '../../../platform/language/detection.js';
import type { Span } from '../../../platform/language/spans.js';
import { dot } from '../../../platform/models/vectors.js';
import { sliceOf } from '../../../platform/text.js';
import { sentencesIn } from '../corpus/segment.js';
import { gistOf } from './meaning.js';
import type { Query } from './query.js';
import { stemsIn } from './search-index.js';

/** A query, with how rare each of its words is. */
export interface Weighed extends Query {
  rarities: number[];
}

/** Words within this distance, about a sentence, count as close together. */
const closeTogether = 16;
const leastRelated = 0.3;
const leastAlike = 0.2;

function scoreOf({ words, rarities }: Weighed, stems: string[]): number {
  return words.reduce(
    (sum, { worth }, at) =>
      sum + (rarities[at] ?? 1) * stems.reduce((best, stem) => Math.max(best, worth.get(stem) ?? 0), 0),
    0,
  );
}

/** A text with less of a query than this is about something else. */
export const leastCoverage = 0.5;

/** How much of a query some stems hold, from 0 to 1. Rare words weigh more, and a related word counts for part of one. */
export function coverageOf(query: Weighed, stems: string[]): number {
  return scoreOf(query, stems) / query.words.reduce((sum, _word, at) => sum + (query.rarities[at] ?? 1), 0);
}

const compounds = /(?<![\p{L}\p{M}])[\p{L}\p{M}]+(?:[-‐‑][\p{L}\p{M}]+)+/gu;

/**
 * A text's stems, less those that only look like the query's. The bare part of a compound has the compound's meaning, so an
 * English verb form does not find it, unless the query has another part too: "parking" is not in "ball-park".
 * `indexed` holds the text's stems if they are known, which saves finding them again.
 */
export function stemsFor({ words }: Query, text: string, language: string, indexed?: string): string[] {
  const kept = text.replace(compounds, (compound) => {
    const stems = stemsIn(compound, language);
    const matching = words.filter((sought) => sought.stems.some((stem) => stems.includes(stem)));
    const [only] = matching;
    if (!only || matching.length > 1 || language !== 'en' || !/(?:ing|ed)$/.test(only.word)) return compound;
    const isBare = (part: string, at: number): boolean =>
      only.stems.includes(stems[at] ?? '') && part.length < only.word.length && !/(?:ing|ed)$/.test(part);
    return wordsOf(compound)
      .filter((part, at) => !isBare(part, at))
      .join(' ');
  });
  return kept === text && indexed !== undefined ? indexed.split(' ') : stemsIn(kept, language);
}

function holds(text: string, phrase: string[]): boolean {
  return ` ${wordsOf(text).join(' ')} `.includes(` ${phrase.join(' ')} `);
}

/**
 * Orders answers by how much of the query they hold, how close together, and how near the whole is in meaning. Those with
 * one of its own words come before those that are only related. It returns none if even the best holds little of the query.
 */
export function rank<T extends { text: string; terms: string }>(
  query: Weighed,
  answers: T[],
): (T & { match: 'words' | 'meaning' })[] {
  const sought = new Set(query.words.flatMap(({ worth }) => [...worth.keys()]));
  const own = new Set(query.words.flatMap(({ stems }) => stems));
  const gist = gistOf(query.words.map(({ word }) => word).join(' '));
  const whole = scoreOf(query, [...own]);
  const scored = answers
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
      const literal = found.some(({ stem }) => own.has(stem));
      const parts = literal ? [answer.text] : sentencesIn(answer.text.slice(0, 2000)).map(({ quote }) => quote);
      const alike = Math.max(0, ...parts.map((part) => dot(gist, gistOf(part))));
      return { answer, score: score + whole * alike, literal, alike, coverage: coverageOf(query, stemsOf(found)) };
    });
  // A word that is only related needs the rest of its sentence to point the same way.
  const fitting = scored.filter(
    ({ literal, alike, coverage }) => literal || (coverage >= leastRelated && alike >= leastAlike),
  );
  const best = Math.max(0, ...fitting.map(({ coverage }) => coverage));
  if (query.words.length > 1 && best < leastCoverage) return [];
  return fitting
    .filter(({ literal, coverage }) => !literal || coverage >= best / 3)
    .sort((a, b) => Number(b.literal) - Number(a.literal) || b.score - a.score)
    .map(({ answer, literal }) => ({ ...answer, match: literal ? 'words' : 'meaning' }));
}

/** The sentence of an answer that matches best. A very short one is quoted with its neighbour. */
export function bestQuote(query: Weighed, text: string, declared: string): Span | undefined {
  const language = languageOf(text, declared);
  const sentences = sentencesIn(text);
  const scores = sentences.map(({ quote }) => {
    const stems = stemsFor(query, quote, language);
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
  const quote = sliceOf(text, first.start, last.end);
  // A line break may stand for words that are no evidence.
  return quote.includes('\n') ? best : { start: first.start, end: last.end, quote };
}
