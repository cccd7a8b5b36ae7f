import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { plain } from '../../../platform/language/words.js';
import { encodeHere } from '../../../platform/models/encoder.js';
import { dot, normalize, type Vector } from '../../../platform/models/vectors.js';
import { packageRoot } from '../../../platform/package.js';
import { examples, type Intent } from './examples.js';

export const vectorsFile: string = join(packageRoot, 'assets/reading/examples.bin');

/** How like each intent's nearest examples a text is, from 0 to 1. */
export type Likeness = Record<Intent, number>;

/** The encoder is swayed by capitals and closing punctuation, which people type as they please. */
export function asEncoded(text: string): string {
  return text
    .toLowerCase()
    .replaceAll('’', "'")
    .replace(/[\s.!?…]+$/, '');
}

/** A sentence as the encoder's vector, and as its words, each weighed by how few examples have it. */
interface Features {
  vector: Vector;
  words: Map<string, number>;
}

/** The encoder finds any two short sentences in the first person alike. Shared rare words tell them apart. */
const wordShare = 0.35;

const sentences = Object.values(examples).flat();
const wordsIn = (text: string): string[] => [
  ...new Set(
    plain(text)
      .split(' ')
      .map((word) => word.replace(/(?<=.{3})(?:ing|s)$/, '').slice(0, 6)),
  ),
];
const counts = new Map<string, number>();
for (const word of sentences.flatMap(wordsIn)) counts.set(word, (counts.get(word) ?? 0) + 1);

function featuresOf(text: string, vector: Vector): Features {
  const words = wordsIn(text);
  const weights = normalize(
    Float32Array.from(words, (word) => Math.log(sentences.length / (1 + (counts.get(word) ?? 1)))),
  );
  return { vector, words: new Map(words.map((word, at) => [word, weights[at] ?? 0])) };
}

function similarity(a: Features, b: Features): number {
  let shared = 0;
  for (const [word, weight] of a.words) shared += weight * (b.words.get(word) ?? 0);
  return (1 - wordShare) * dot(a.vector, b.vector) + wordShare * shared;
}

let known: [Intent, Features[]][] | undefined;

function knownExamples(): [Intent, Features[]][] {
  if (known) return known;
  const numbers = Float32Array.from(new Int8Array(readFileSync(vectorsFile)));
  const size = numbers.length / sentences.length;
  let at = 0;
  known = (Object.keys(examples) as Intent[]).map((intent) => [
    intent,
    examples[intent].map((text) => featuresOf(text, normalize(numbers.slice(at++ * size, at * size)))),
  ]);
  return known;
}

/** It blocks the thread that calls it. The second nearest example counts too, so that one odd example decides little. */
export async function likenessHere(texts: string[]): Promise<Likeness[]> {
  return (await encodeHere(texts.map(asEncoded))).map((vector, at) => {
    const own = featuresOf(texts[at] ?? '', vector);
    const scores = knownExamples().map(([intent, all]) => {
      const [first = 0, second = 0] = all.map((each) => similarity(own, each)).sort((a, b) => b - a);
      return [intent, 0.65 * first + 0.35 * second];
    });
    return Object.fromEntries(scores);
  });
}
