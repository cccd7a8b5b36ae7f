import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import type { App } from '../../../platform/app/app.js';
import { contentWords } from '../../../platform/language/terms.js';
import { encodeAt, encodeHere, endpointOf } from '../../../platform/models/encoder.js';
import { dot, type Vector } from '../../../platform/models/vectors.js';
import { inBatches } from '../../../platform/store/database.js';
import { gistOf } from '../recall/meaning.js';
import { readQuery } from '../recall/query.js';
import { coverageOf, leastCoverage, stemsFor } from '../recall/ranking.js';
import type { Passage } from './passages.js';

const mostEncoded = 80;
/** The encoder's similarity that a passage needs with the question's words, with some of them, and with none. */
const [withWords, withSome, withNone] = [0.3, 0.6, 0.72];

async function vectorsOf(app: App, texts: string[], language: string): Promise<Vector[] | undefined> {
  const endpoint = endpointOf(app.env);
  if (endpoint) return encodeAt(endpoint)(texts);
  if (language !== 'en') return undefined;
  const vectors: Vector[] = [];
  for (const batch of inBatches(texts, 4)) {
    vectors.push(
      ...(await encodeHere(
        batch.map((text) => contentWords(text, 'en', 'grammar').join(' ').slice(0, 400).toWellFormed()),
      )),
    );
    // The encoder blocks the thread, which live turns share.
    await yieldToEventLoop();
  }
  return vectors;
}

/** The passages that are close to a question by their words and meaning, the closest first. There may be none. */
export async function closestTo(app: App, question: string, passages: Passage[], language: string): Promise<Passage[]> {
  const { words, phrases } = readQuery(question, [language]);
  if (words.length === 0) return [];
  const subject = words.map(({ word }) => word).join(' ');
  const gist = language === 'en' ? gistOf(subject) : undefined;
  const read: { passage: Passage; stems: string[]; alike: number }[] = [];
  for (const batch of inBatches(passages)) {
    read.push(
      ...batch.map((passage) => ({
        passage,
        stems: stemsFor({ words, phrases }, passage.quote, language),
        alike: gist ? dot(gist, gistOf(passage.quote)) : 0,
      })),
    );
    await yieldToEventLoop();
  }
  const rarities = words.map(({ stems }) =>
    Math.log((3 * read.length) / (1 + read.filter((each) => stems.some((stem) => each.stems.includes(stem))).length)),
  );
  const likely = read
    .map(({ passage, stems, alike }) => ({ passage, alike, coverage: coverageOf({ words, phrases, rarities }, stems) }))
    .sort((a, b) => b.coverage + b.alike - a.coverage - a.alike)
    .slice(0, mostEncoded);

  const [wanted, ...vectors] =
    (await vectorsOf(app, [subject, ...likely.map(({ passage }) => passage.quote)], language)) ?? [];
  return likely
    .map((each, at) => ({ ...each, nearness: wanted && dot(wanted, vectors[at] ?? wanted) }))
    .filter(({ coverage, nearness }) =>
      nearness === undefined
        ? coverage >= leastCoverage
        : nearness >= (coverage >= leastCoverage ? withWords : coverage >= leastCoverage / 2 ? withSome : withNone),
    )
    .sort((a, b) => b.coverage + (b.nearness ?? 0) - a.coverage - (a.nearness ?? 0))
    .map(({ passage }) => passage);
}
