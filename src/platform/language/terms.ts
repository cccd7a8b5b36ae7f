import snowball from 'snowball-stemmers';
import stopword from 'stopword';
import { lexiconOf, wordsOf } from './detection.js';

const stemmerNames = new Intl.DisplayNames('en', { type: 'language' });
const stemmers = new Map<string, (word: string) => string>();
const longestWord = 40;

function newStemmer(language: string): (word: string) => string {
  const name = stemmerNames.of(language)?.toLowerCase() ?? '';
  const stemmer = snowball.algorithms().includes(name) ? snowball.newStemmer(name) : undefined;
  const known = new Map<string, string>();
  return (word) => {
    if (word.length > longestWord) return word.slice(0, longestWord).toWellFormed();
    let stem = known.get(word);
    if (stem === undefined) {
      stem = (stemmer?.stem(word) ?? word)
        .normalize('NFD')
        .replace(/[\u0300-\u036f]/g, '')
        .normalize('NFC');
      if (known.size > 100_000) known.clear();
      known.set(word, stem);
    }
    return stem;
  };
}

/** A word's stem without accents, so that "Cafés" meets "cafe". */
export function stemOf(word: string, language: string): string {
  const stemmer = stemmers.get(language) ?? newStemmer(language);
  stemmers.set(language, stemmer);
  return stemmer(word);
}

const { ara, dan, fin, fra, hun, ita, nld, nob, pol, por, ron, rus, spa, swe, tur } = stopword;
/** For languages that have no lexicon. */
const stopLists = new Map(
  Object.entries({
    ar: ara,
    da: dan,
    es: spa,
    fi: fin,
    fr: fra,
    hu: hun,
    it: ita,
    nb: nob,
    nl: nld,
    no: nob,
    pl: pol,
    pt: por,
    ro: ron,
    ru: rus,
    sv: swe,
    tr: tur,
  }).map(([language, words]) => [language, new Set(words)]),
);

/** The words that carry a text's subject. */
export function contentWords(text: string, language: string, without: 'common' | 'grammar' = 'common'): string[] {
  const common = lexiconOf(language)?.[without] ?? stopLists.get(language);
  return wordsOf(text).filter((word) => !common?.has(word) && !/^(?:\d+|[a-z])$/.test(word));
}

export function termsOf(text: string, language: string): string[] {
  return contentWords(text, language).map((word) => stemOf(word, language));
}
