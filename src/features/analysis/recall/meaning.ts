import { contentWords } from '../../../platform/language/terms.js';
import { add, normalize, type Vector } from '../../../platform/models/vectors.js';
import { wordVector, wordVectorSize } from '../../../platform/models/word-vectors.js';

const mostWords = 50;

/** What an English text is about, as the sum of its words' meanings. It is rough, but takes no encoder and no time. */
export function gistOf(text: string): Vector {
  const words = new Set(contentWords(text.slice(0, 1000), 'en').slice(0, mostWords));
  return normalize(
    [...words].reduce((sum, word) => add(sum, wordVector(word)), new Float32Array(wordVectorSize) as Vector),
  );
}
