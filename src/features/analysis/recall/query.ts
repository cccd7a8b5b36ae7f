import { languageOf, lexiconOf, wordsOf } from '../../../platform/language/detection.js';
import { stemOf } from '../../../platform/language/terms.js';
import { relatedWords } from '../../../platform/models/word-vectors.js';

/** One significant word of a query. */
export interface Sought {
  /** Its stem in each language that answers may be in. */
  stems: string[];
  /** How much each stem counts as a match: 1 for the word's own, and less for a word that is near in meaning. */
  worth: Map<string, number>;
}

export interface Query {
  words: Sought[];
  /** Runs of words that must occur as they are. */
  phrases: string[][];
}

const mostWords = 12;
const mostRelated = 12;
/** Below this, two words' vectors are no more alike than those of any two words of a kind. */
const leastRelated = 0.25;

function relatedTo(word: string): [stem: string, worth: number][] {
  const direct = relatedWords(word, leastRelated);
  return (direct.length > 0 ? direct : relatedWords(stemOf(word, 'en'), leastRelated))
    .filter(([other]) => !lexiconOf('en')?.common.has(other))
    .slice(0, mostRelated)
    .reverse()
    .map(([other, similarity]) => [stemOf(other, 'en'), Math.min(similarity, 0.7)]);
}

/** `languages` are those that answers may be in, the likeliest first. */
export function readQuery(text: string, languages: string[]): Query {
  const language = languageOf(text, languages[0] ?? 'en');
  const all = [...new Set(wordsOf(text))];
  const telling = all.filter((word) => !lexiconOf(language)?.common.has(word));
  const phrases = [...text.matchAll(/["“„]([^"“”„]+)["”“]/g)]
    .map((match) => wordsOf(match[1] ?? ''))
    .filter(({ length }) => length > 0);
  const words = (telling.length > 0 ? telling : all).slice(0, mostWords).map((word) => {
    const stems = [...new Set(languages.map((each) => stemOf(word, each)))];
    const related = language === 'en' && phrases.length === 0 ? relatedTo(word) : [];
    return { stems, worth: new Map([...related, ...stems.map((stem) => [stem, 1] as const)]) };
  });
  return { words, phrases };
}
