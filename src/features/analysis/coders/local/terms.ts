// Clustering finds broad subjects. A specific one that many people call by the same distinctive word is found here instead.
import { contentWords, stemOf } from '../../../../platform/language/terms.js';
import { dot, meanOf } from '../../../../platform/models/vectors.js';
import { everydayRate } from '../../../../platform/models/word-vectors.js';
import { groupBy, oneEachFirst, participantCount } from '../../../coding/counting.js';
import { phrasesIn } from '../../../coding/phrases.js';
import type { Passage } from './passages.js';
import type { Space } from './space.js';

export interface SharedTerm {
  /** Its most usual spelling, as a noun if it is one. */
  word: string;
  term: string;
  members: Passage[];
}

const fewestPeople = 5;
/** A distinctive word is this many times as frequent in the study as in everyday English. */
const leastExcess = 6;
/** For other languages there are no everyday rates, and a long word is the best sign of a specific one. */
const longWord = 9;
const mostRead = 40;

/**
 * The distinctive words that many participants used unprompted. Those come first that are the most shared, the most unusual
 * and used in the most alike passages, since a word that turns up anywhere names no subject.
 */
export function sharedTerms(passages: Passage[], { quick }: Pick<Space, 'quick'>, language: string): SharedTerm[] {
  const least = Math.max(fewestPeople, Math.sqrt(participantCount(passages)) / 2);
  const uses = passages.flatMap((passage) =>
    contentWords(passage.quote, language).map((word) => ({ word, term: stemOf(word, language), passage })),
  );
  // About every third word of a text carries content.
  const allWords = 3 * uses.length;
  return [...groupBy(uses, ({ term }) => term)]
    .flatMap(([term, own]) => {
      const members = [...new Set(own.map(({ passage }) => passage))];
      const people = participantCount(members.filter(({ echoed }) => !echoed.has(term)));
      if (people < least || members.length > Math.max(passages.length / 10, 1.5 * people)) return [];
      const words = [...new Set(own.map(({ word }) => word))];
      const excess =
        language === 'en'
          ? people / allWords / Math.max(...[term, ...words].map(everydayRate))
          : words.some(({ length }) => length >= longWord)
            ? leastExcess
            : 0;
      if (excess < leastExcess || people > 0.6 * participantCount(passages)) return [];

      const sample = oneEachFirst(members).slice(0, Math.min(people, mostRead));
      const forms = sample.flatMap(({ quote }) =>
        phrasesIn(quote, language).filter(({ terms, text }) => terms[0] === term && !text.includes(' ')),
      );
      const nouns = forms.filter(({ kind }) => kind === 'thing');
      const isNoun = nouns.length >= sample.length / 3;
      const [[usual] = []] = [...groupBy(isNoun ? nouns : forms, ({ text }) => text).values()].sort(
        (a, b) => b.length - a.length,
      );
      if (!usual || forms.length < sample.length / 2) return [];
      const centre = meanOf(sample.map(quick));
      const alike = (sample.length * dot(centre, centre) - 1) / (sample.length - 1);
      return { word: usual.text, term, members, weight: people * Math.log(excess) * alike * (isNoun ? 1 : 0.5) };
    })
    .sort((a, b) => b.weight - a.weight);
}
