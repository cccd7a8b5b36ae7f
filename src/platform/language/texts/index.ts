import german from './de.js';
import english from './en.js';

/** All that Earshot says to participants in one language, and the cues by which it understands them. */
export type Texts = typeof english;

const languages = new Map<string, Texts>([
  ['de', german],
  ['en', english],
]);

export const languageCodes: string[] = [...languages.keys()];

/** `de-AT` falls back to `de`, and a language without a file to English. */
export function textsFor(language: string): Texts {
  return languages.get(language) ?? languages.get(language.split('-')[0] ?? '') ?? english;
}
