// Tells what a short sentence means, by logistic regression over the encoder's vector and the sentence's own words.
// The weights are trained on assets/reading/examples.txt, whose sentences are all invented and model-labelled.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { plain } from '../../../platform/language/words.js';
import { encodeHere } from '../../../platform/models/encoder.js';
import { packageRoot } from '../../../platform/package.js';
import { type Fact, facts } from './reading.js';

export const examplesFile: string = join(packageRoot, 'assets/reading/examples.txt');
export const weightsFile: string = join(packageRoot, 'assets/reading/weights.bin');

/** The classifier is not trained on these. */
const finerFacts: Fact[] = [
  'anonymity',
  'readers',
  'recognised',
  'trouble',
  'approach',
  'leaving',
  'erased',
  'removal',
  'sight',
  'reach',
  'binding',
  'other',
];

export const intents = [
  ...([
    'answer',
    'unsure',
    'disclosure',
    'unclear',
    'stop',
    'pause',
    'skip',
    'forget',
    'retract',
    'back',
    'goes_on',
  ] as const),
  ...facts.filter((fact) => !finerFacts.includes(fact)),
] as const;
export type Intent = (typeof intents)[number];

/** How likely each intent is. They add up to 1. */
export type Likeness = Record<Intent, number>;
export type Features = [index: number, value: number][];

const encoderSize = 512;
/** Words are hashed into this many places, so that no vocabulary needs to be stored. */
const buckets = 16_384;
export const weightCount: number = (encoderSize + buckets) * intents.length;
/** Weights are stored as 16-bit integers, multiplied by this. */
export const weightScale = 1000;

function bucketOf(name: string): number {
  let hash = 2166136261;
  for (let at = 0; at < name.length; at++) hash = Math.imul(hash ^ name.charCodeAt(at), 16777619);
  return encoderSize + ((hash >>> 0) % buckets);
}

function hashed(names: string[], length = 1): Features {
  const distinct = [...new Set(names)];
  return distinct.map((name) => [bucketOf(name), length / Math.sqrt(distinct.length)]);
}

/**
 * The encoder hears the subject but not the grammar, so pairs of words tell "I had to stop" from "I have to stop".
 * Runs of three letters carry a word through a typo. It blocks the thread that calls it.
 */
export async function featuresOf(texts: string[]): Promise<Features[]> {
  // The encoder is swayed by capitals and closing punctuation, which people type as they please.
  const evened = texts.map((text) =>
    text
      .toLowerCase()
      .replaceAll('’', "'")
      .replace(/[\s.!?…]+$/, ''),
  );
  const vectors = await encodeHere(evened);
  return texts.map((text, at) => {
    const words = plain(text).split(' ');
    const pairs = [...words, '$'].map((word, place) => `${words[place - 1] ?? '^'} ${word}`);
    const nearPairs = words.flatMap((word, place) =>
      words.slice(place + 2, place + 5).map((later) => `${word}~${later}`),
    );
    const letters = words.flatMap((word) => [...word].map((_letter, from) => `#${`<${word}>`.slice(from, from + 3)}`));
    return [
      ...(vectors[at] ?? []).entries(),
      ...hashed([...words, ...pairs], 1.3),
      ...hashed(nearPairs, 0.6),
      ...hashed(letters),
      ...hashed(['<always>'], 0.5),
      ...hashed(text.trimEnd().endsWith('?') ? ['<question>'] : [], 0.3),
    ];
  });
}

/** In the order of `intents`. */
export function probabilitiesOf(features: Features, weights: Float32Array): number[] {
  const scores = intents.map((_intent, column) =>
    features.reduce((sum, [index, value]) => sum + value * (weights[index * intents.length + column] ?? 0), 0),
  );
  const best = Math.max(...scores);
  const odds = scores.map((score) => Math.exp(score - best));
  const total = odds.reduce((sum, each) => sum + each);
  return odds.map((each) => each / total);
}

let stored: Float32Array | undefined;

function storedWeights(): Float32Array {
  stored ??= Float32Array.from(
    new Int16Array(new Uint8Array(readFileSync(weightsFile)).buffer),
    (n) => n / weightScale,
  );
  return stored;
}

export async function likenessHere(texts: string[]): Promise<Likeness[]> {
  return (await featuresOf(texts)).map((features) => {
    const probabilities = probabilitiesOf(features, storedWeights());
    return Object.fromEntries(intents.map((intent, at) => [intent, probabilities[at]])) as Likeness;
  });
}
