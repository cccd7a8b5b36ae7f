import { languageOf, lexiconOf, wordsOf } from '../../../platform/language/detection.js';
import { contentWords, stemOf } from '../../../platform/language/terms.js';
import { wordSet } from '../../../platform/language/words.js';
import { relatedWords } from '../../../platform/models/word-vectors.js';

/** One significant word of a query. */
export interface Sought {
  word: string;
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

/** Words with which a researcher frames a question. They say nothing about what is sought. */
const asking =
  wordSet(`people participants respondents interviewees anyone anybody someone say says said talk talked mention mentioned mentions
speak spoke tell told think thought feel felt describe described opinion opinions views
leute teilnehmer teilnehmende befragte befragten jemand sagen sagt gesagt denken halten erwähnt erwähnen meinung`);

const mostWords = 12;
const mostRelated = 12;
/** Below this, two words' vectors are no more alike than those of any two words of a kind. */
const leastRelated = 0.25;

function relatedTo(word: string): [stem: string, worth: number][] {
  const direct = relatedWords(word, leastRelated);
  // People rarely use the negated word: someone who distrusts a thing says that they do not trust it.
  const base = word.match(/^(?:dis|mis|un)(\p{L}{4,})$/u)?.[1];
  if (direct.length === 0 && base && relatedWords(base, leastRelated).length > 0) return [[stemOf(base, 'en'), 0.7]];
  return (direct.length > 0 ? direct : relatedWords(stemOf(word, 'en'), leastRelated))
    .filter(([other]) => !lexiconOf('en')?.common.has(other))
    .slice(0, mostRelated)
    .reverse()
    .map(([other, similarity]) => [stemOf(other, 'en'), Math.min(similarity, 0.7)]);
}

/** `languages` are those that answers may be in, the likeliest first. */
export function readQuery(text: string, languages: string[]): Query {
  const language = languageOf(text, languages[0] ?? 'en');
  // Scripts without spaces are read in pairs of characters, and the last character alone is no word of its own.
  const all = [
    ...new Set(wordsOf(text).filter((word, at, words) => !(/^\p{Lo}$/u.test(word) && words[at - 1]?.endsWith(word)))),
  ];
  const content = contentWords(text, language).concat(all.filter((word) => /^\d+$/.test(word)));
  const subject = all.filter((word) => content.includes(word) && !asking.has(word));
  const telling = subject.length > 0 ? subject : all.filter((word) => content.includes(word));
  const phrases = [...text.matchAll(/["“„]([^"“”„]+)["”“]/g)]
    .map((match) => wordsOf(match[1] ?? ''))
    .filter(({ length }) => length > 0);
  const words = (telling.length > 0 ? telling : all).slice(0, mostWords).map((word) => {
    const stems = [...new Set(languages.map((each) => stemOf(word, each)))];
    const related = language === 'en' && phrases.length === 0 ? relatedTo(word) : [];
    return { word, stems, worth: new Map([...related, ...stems.map((stem) => [stem, 1] as const)]) };
  });
  return { words, phrases };
}
