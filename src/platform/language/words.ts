/** Rules read only this much of a message, which keeps a turn's cost the same for the longest answer. */
export const readLength = 4000;

/** Lower-case words with one space between them and no apostrophes: the form that every cue is matched against. */
export function plain(text: string): string {
  return text
    .slice(0, readLength)
    .normalize('NFKC')
    .toLowerCase()
    .replace(/['’`´]/g, '')
    .replace(/[^\p{L}\p{M}\p{N}]+/gu, ' ')
    .trim();
}

/** Scripts without spaces count a word for every two characters. */
export function wordCount(text: string): number {
  const spaced = text.replace(/[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Thai}]{1,2}/gu, ' x ');
  return spaced.match(/[\p{L}\p{N}]\S*/gu)?.length ?? 0;
}

/** A full stop after an abbreviation such as "e.g." or "z. B." ends no sentence. */
export function sentencesOf(text: string): string[] {
  return text
    .split(/(?<=[.!?…]["”“)]?)(?<!(?:^|[\s.(])(?:\p{L}|vs|etc|Dr|Mrs?|Ms|bzw|ca)\.)\s+(?!\p{Ll})|(?<=[。！？])|\n+/u)
    .map((sentence) => sentence.trim())
    .filter(Boolean);
}

// A cue is a list of alternatives in `plain` form. Line breaks separate alternatives, as `|` does.
const alternatives = (list: string): string => `(?:${list.trim().replace(/\s*\n\s*/g, '|')})`;

export const anywhere = (list: string): RegExp => new RegExp(`(?:^| )${alternatives(list)}(?= |$)`, 'u');
export const atStart = (list: string): RegExp => new RegExp(`^${alternatives(list)}(?: |$)`, 'u');
export const whole = (list: string): RegExp => new RegExp(`^${alternatives(list)}$`, 'u');
export const wordSet = (list: string): Set<string> => new Set(list.trim().split(/\s+/));

/** The words that carry a text's subject, cut to a crude stem that serves any language with endings. */
export function stemsOf(text: string, common: Set<string>): Set<string> {
  const words = plain(text).split(' ');
  return new Set(
    words
      .filter((word) => word.length > 2 && !common.has(word))
      .map((word) => word.replace(/(?<=.{3})(?:ing|ed|es|en|s|e)$/, '').slice(0, 6)),
  );
}

/** The share of `part` that is in `all`; 0 for an empty part. */
export function shareIn(part: Set<string>, all: Set<string>): number {
  let found = 0;
  for (const stem of part) if (all.has(stem)) found++;
  return found / Math.max(part.size, 1);
}
