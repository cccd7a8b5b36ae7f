import { deu, eng } from 'stopword';
import { type Edit, editsOf } from './edits.js';

// Each pattern is bounded or anchored at a word's start, so that a long answer takes linear time.
const email =
  /(?<![\p{L}\p{N}._%+-])[\p{L}\p{N}._%+-][\p{L}\p{N}._%+'-]{0,99}(?:@| ?[[(]at[\])] ?)[\p{L}\p{N}-]{1,63}(?:(?:\.| ?[[(]dot[\])] ?)[\p{L}\p{N}-]{1,63}){1,8}/giu;
const digits = /(?<![\d+$€£])(?:\+ ?|\((?=\+?\d{1,5}\))\+?)?\d(?:(?:[\p{Zs}./\p{Pd}]|\) ?-?| ?\(| [-/] )?\d){6,40}/gu;
const notPhones = [
  /^\d{4}([-./])\d\d?\1\d\d?(?: \d\d?)?$|^\d\d?([-./])\d\d?\2\d{4}(?: \d\d?)?$/, // a date
  /^(?:19|20)\d\d(?:\D{1,3}(?:19|20)\d\d)+$/, // years
  /^[1-9]\d{0,2}(?:[. ]\d{3})*[. ]000$|^[1-9]\d*0000$|^[1-9]\d*0 ?[-–] ?[1-9]\d*000$/, // a round amount, or a range of them
  /^\d+\.\d\d?$/, // a price
];

/** Names that are also everyday words count only with a capital. */
const everydayWords = new Set([
  ...eng,
  ...deu,
  ...`will may mark bill grace hope joy rose art pat sue rob drew chase frank max june april summer young long white black
  brown green king day price page park hill wood love best case field house team user test`.split(/\s+/),
]);
const titles = new Set(
  'mr mrs ms dr prof herr frau van von der den de la le da di du el al bin he him she her they them'.split(' '),
);
const unspaced = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}]/u;
const word = /(?:(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}])[\p{L}\p{M}])+/gu;
const plainWord = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
const wordsIn = (name: string): string[] => (name.replace(/\([^()]*\)/g, '').match(word) ?? []).map(plainWord);

export interface KnownNames {
  /** The names of the study's own people. Each word of these is redacted by itself. */
  anyPart: string[];
  /** The names of colleagues whom someone may mention. These are redacted only in full. */
  inFull: string[];
}

function nameFinder({ anyPart, inFull }: KnownNames): (text: string) => Edit[] {
  const parts = new Set(anyPart.flatMap(wordsIn).filter((part) => part.length > 1 && !titles.has(part)));
  const whole = new Set(
    [...anyPart, ...inFull]
      .map(wordsIn)
      .filter((words) => words.length > 1)
      .map((words) => words.join(' ')),
  );
  // Scripts without spaces have no word edges to look for.
  const runs = anyPart
    .filter((name) => unspaced.test(name))
    .flatMap((name) => [name.replace(/\P{L}/gu, ''), ...name.split(/\P{L}+/u)])
    .filter((run) => run.length > 1);
  const runPattern = runs.length > 0 ? new RegExp(runs.join('|'), 'gu') : undefined;
  return (text) => {
    const found = [...text.matchAll(word)].map(({ index, 0: said }) => ({
      from: index,
      to: index + said.length,
      said,
      plain: plainWord(said),
    }));
    const edits: Edit[] = [];
    for (const [at, { from, to, said, plain }] of found.entries()) {
      const length = [4, 3, 2].find(
        (count) =>
          whole.size > 0 &&
          whole.has(
            found
              .slice(at, at + count)
              .map((next) => next.plain)
              .join(' '),
          ),
      );
      const isCapital = !/^\p{Ll}/u.test(said);
      // German adds a bare s: "Annas Idee".
      const isPart = parts.has(plain)
        ? isCapital || !everydayWords.has(plain)
        : isCapital && plain.length > 3 && parts.has(plain.replace(/s$/, ''));
      if (!length && !isPart) continue;
      const end = length ? (found.slice(at, at + length).at(-1)?.to ?? to) : to;
      const last = edits.at(-1);
      if (last && /^[ '’-]?$/.test(text.slice(last.to, from))) last.to = Math.max(last.to, end);
      else edits.push({ from, to: end, text: '[name]' });
    }
    return runPattern ? [...edits, ...editsOf(text, runPattern, '[name]')] : edits;
  };
}

/** Makes a function that finds e-mail addresses, phone numbers and known names in a text. */
export function identifierFinder(names: KnownNames): (text: string) => Edit[] {
  const namesIn = nameFinder(names);
  return (text) => [
    ...editsOf(text, email, '[email]'),
    ...editsOf(text, digits, '[phone]').filter(
      ({ from, to }) => !notPhones.some((other) => other.test(text.slice(from, to))),
    ),
    ...namesIn(text),
  ];
}
