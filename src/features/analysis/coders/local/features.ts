import { add, meanOf, normalize, type Vector } from '../../../../platform/models/vectors.js';
import { wordVector, wordVectorSize } from '../../../../platform/models/word-vectors.js';
import type { Worded } from './passages.js';

// A text's vector joins three views of it: the stems that it uses, what its words mean, and what the whole means. Each is
// measured from the study's average, so that a subject which all answers share has no weight.

const hashedSize = 1024;
/** Rarity counts only up to this weight, since a rarer word may be a typing error. */
const mostWeight = 3.5;
const echoWeight = 0.5;

/**
 * How many imaginary texts on other subjects go into the average. A small study gets more, since in a handful of
 * answers the shared subject is the finding and must not be averaged away.
 */
function unrelatedTextCount(texts: Worded[]): number {
  return Math.max(24 - texts.length, 2);
}

/** For each term, how many texts use it, and the weight that its rarity gives it. */
function usage(
  texts: Worded[],
  termsOf: (text: Worded) => string[],
): (term: string) => { count: number; rarity: number } {
  const uses = new Map<string, number>();
  for (const text of texts) for (const term of new Set(termsOf(text))) uses.set(term, (uses.get(term) ?? 0) + 1);
  return (term) => {
    const count = uses.get(term) ?? 0;
    return { count, rarity: Math.log((texts.length + unrelatedTextCount(texts)) / (count + 1)) };
  };
}

function slotOf(term: string): [slot: number, sign: number] {
  let hash = 2166136261;
  for (let at = 0; at < term.length; at++) hash = Math.imul(hash ^ term.charCodeAt(at), 16777619);
  hash ^= hash >>> 15;
  return [(hash >>> 1) % hashedSize, hash & 1 ? 1 : -1];
}

/** Cuts a term into overlapping runs of five letters, so that "Radweg" matches "Fahrradwege". */
function fragmentsOf(term: string): string[] {
  return Array.from({ length: Math.max(term.length - 4, 1) }, (_, at) => `#${term.slice(at, at + 5)}`);
}

export function hashed(
  texts: Worded[],
  termsOf: (text: Worded) => string[],
  wanted: Worded[],
): (text: Worded) => Vector {
  const use = usage(texts, termsOf);
  const sought = new Set(wanted.flatMap(termsOf));
  return (text) => {
    const vector = new Float32Array(hashedSize);
    for (const term of new Set(termsOf(text))) {
      const { count, rarity } = use(term);
      // A term that is used once links its text to nothing, unless a code has it too.
      if (count < (sought.has(term) ? 1 : 2)) continue;
      const [slot, sign] = slotOf(term);
      const weight = rarity * (text.echoed.has(term) ? echoWeight : 1);
      vector[slot] = (vector[slot] ?? 0) + sign * weight;
    }
    return normalize(vector);
  };
}

function wordMeanings(texts: Worded[]): (text: Worded) => Vector {
  const use = usage(texts, ({ terms }) => terms);
  const known = new Map<string, Vector>();
  return ({ words, terms, echoed }) => {
    const sum = new Float32Array(wordVectorSize);
    for (const [at, word] of words.entries()) {
      const term = terms[at] ?? word;
      const { count, rarity } = use(term);
      const vector = known.get(word) ?? wordVector(word);
      known.set(word, vector);
      const weight = Math.min(rarity, mostWeight);
      add(sum, vector, weight * (count > 1 ? 1 : 0.5) * (echoed.has(term) ? echoWeight : 1));
    }
    return normalize(sum);
  };
}

export type View = (text: Worded) => Vector;
/** A view and its weight. `unrelated` is the view's vector for a text on another subject, if that is not zero. */
export type Share = [view: View, share: number, unrelated?: Vector];

/** The views that need no encoder. `codes` are texts that will be compared with the others. */
export function quickViews(texts: Worded[], codes: Worded[], language: string): [stems: View, words: View] {
  const stems = hashed(texts, ({ terms }) => terms, codes);
  return [
    stems,
    language === 'en' ? wordMeanings(texts) : hashed(texts, ({ terms }) => terms.flatMap(fragmentsOf), codes),
  ];
}

/** Joins views, each by its share, into one that gives unit vectors measured from the sample's average. */
export function joined(views: Share[], sample: Worded[]): View {
  const parts = views.map(([view, share, unrelated]) => {
    const seen = sample.map(view);
    const other = unrelated ?? new Float32Array(view({ quote: '', words: [], terms: [], echoed: new Set() }).length);
    return {
      view,
      share,
      centre: meanOf([...seen, ...Array.from({ length: unrelatedTextCount(sample) }, () => other)]),
    };
  });
  const size = parts.reduce((sum, { centre }) => sum + centre.length, 0);
  return (text) => {
    const vector = new Float32Array(size);
    let offset = 0;
    for (const { view, share, centre } of parts) {
      const part = view(text).slice();
      // Skip a view that finds nothing in a text. Otherwise the text would look like every other such text.
      if (part.some(Boolean)) vector.set(normalize(add(part, centre, -1), Math.sqrt(share)), offset);
      offset += centre.length;
    }
    return normalize(vector);
  };
}
