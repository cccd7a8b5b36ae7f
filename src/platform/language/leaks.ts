import { wordsOf } from './detection.js';
import { contentWords, stemOf } from './terms.js';

/**
 * Makes a test for wording that gives away texts that are `gone`. Wording does if it has a word, or two words in a row,
 * from those texts that none of the texts that are `left` has.
 */
export function leakTest(gone: string[], left: string[], language: string): (wording: string) => boolean {
  const marksOf = (text: string): string[] => {
    const content = new Set(contentWords(text, language));
    const stems = wordsOf(text).map((word) => (content.has(word) || /\d{3}/.test(word) ? stemOf(word, language) : ''));
    return stems.flatMap((stem, at) => (stem ? [stem, ...(stems[at + 1] ? [`${stem} ${stems[at + 1]}`] : [])] : []));
  };
  const theirs = new Set(gone.flatMap(marksOf));
  const lowered = left.map((text) => text.toLowerCase());
  const verdicts = new Map<string, boolean>();
  const onlyTheirs = (mark: string): boolean => {
    // What is left may be a whole study, so only texts that could hold the mark are read.
    const starts = mark.split(' ').map((stem) => stem.slice(0, Math.max(stem.length - 1, 2)));
    const could = (text: string): boolean =>
      /[\u00c0-\u024f]/.test(text) || starts.every((start) => text.includes(start));
    verdicts.set(mark, verdicts.get(mark) ?? !lowered.some((text) => could(text) && marksOf(text).includes(mark)));
    return verdicts.get(mark) === true;
  };
  return (wording) => marksOf(wording).some((mark) => theirs.has(mark) && onlyTheirs(mark));
}
