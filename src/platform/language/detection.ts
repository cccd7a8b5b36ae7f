import { english } from './lexicons/english.js';
import { german } from './lexicons/german.js';
import type { Lexicon } from './lexicons/lexicon.js';

const lexicons = new Map([
  ['en', english],
  ['de', german],
]);

/** Undefined for a language that the rules do not know. */
export function lexiconOf(language: string): Lexicon | undefined {
  return lexicons.get(language.slice(0, 3).replace('-', ''));
}

export const wordPattern = /[\p{L}\p{N}][\p{L}\p{M}\p{N}]*(?:['’]\p{L}+)?/gu;
const unspaced = /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Thai}]+/gu;

export function foldWord(word: string): string {
  return word.toLowerCase().replace(/['’]/, '');
}

/** Lower-case words. Scripts without spaces give every pair of neighbouring characters. */
export function wordsOf(text: string): string[] {
  const spaced = text.normalize('NFC').replace(unspaced, (run) => {
    const characters = [...run];
    return ` ${characters.map((character, at) => character + (characters[at + 1] ?? '')).join(' ')} `;
  });
  return (spaced.match(wordPattern) ?? []).map(foldWord);
}

/** The language that a text is written in. A study's setting is often just the default, so the words overrule it. */
export function languageOf(text: string, declared: string): string {
  const [base = 'en'] = declared.split('-');
  if (!lexicons.has(base)) return base;
  let lead = 0;
  for (const word of wordsOf(text.slice(0, 20_000))) lead += +german.common.has(word) - +english.common.has(word);
  return lead > 1 ? 'de' : lead < -1 ? 'en' : base;
}
