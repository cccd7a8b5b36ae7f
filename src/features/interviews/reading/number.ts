import type { Texts } from '../../../platform/language/texts/index.js';
import { anywhere, plain } from '../../../platform/language/words.js';
import type { Question } from '../../studies/spec/question.js';

/** The rating in a text, and the words that are left. Two different ratings ("7 or 8") are none. */
export function readNumber(
  { min, max }: Question,
  text: string,
  { values }: Texts,
): { value: number; rest: string } | undefined {
  const numberOf = (word = ''): number =>
    /^-?\d+([.,]\d+)?$/.test(word) ? Number(word.replace(',', '.')) : values.numbers.indexOf(word);
  const isNumber = (word = ''): boolean => /^-?\d+([.,]\d+)?$/.test(word) || values.numbers.includes(word);
  const joined = text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/['’]|\p{M}/gu, '')
    .replace(new RegExp(` (?:${values.outOf}) (?=\\d|(?:${values.numbers.join('|')})(?!\\p{L}))`, 'gu'), '/');
  const tokens = joined.match(/(?<![\p{L}\d])-\d+|\d+(?:[.,]\d+)?\p{L}*|\p{L}+|\S/gu) ?? [];
  const [or, not] = [anywhere(values.or), anywhere(values.not)];
  const found: { value: number; from: number; to: number; marked: boolean }[] = [];
  for (let at = 0; at < tokens.length; at++) {
    if (!isNumber(tokens[at])) continue;
    const [next = '', after] = tokens.slice(at + 1, at + 3);
    const value = numberOf(tokens[at]);
    const from = at;
    if (isNumber(after) && (next === '/' || /^[-–]$/.test(next) || or.test(next))) {
      at += 2;
      // "On a scale of 1 to 5" only restates the question.
      if (next !== '/' && value === min && numberOf(after) === max) continue;
      // A range, or a mark out of another total, is left for the person to settle.
      found.push({
        value: next === '/' && numberOf(after) === max ? value : Number.NaN,
        from,
        to: at,
        marked: next === '/',
      });
      continue;
    }
    const before = tokens.slice(Math.max(at - 2, 0), at);
    const counts =
      /^[\p{L}%]/u.test(next) && !or.test(next) && !values.afterNumber.test(tokens.slice(at + 1, at + 3).join(' '));
    // "One" is seldom a rating after a word of substance: "the last one".
    const pronoun =
      tokens[at] === 'one' &&
      /^\p{L}/u.test(before.at(-1) ?? '') &&
      !/^(a|say|maybe|probably)$/.test(before.at(-1) ?? '');
    const denied = before.every((word) => /^\p{L}/u.test(word)) && not.test(before.join(' '));
    if (!counts && !pronoun && !denied) found.push({ value, from, to: at, marked: at === 0 });
  }
  const marked = found.filter((each) => each.marked);
  const [first, ...others] = marked.length > 0 ? marked : found;
  if (!first || others.some(({ value }) => value !== first.value)) return undefined;
  const { value, from, to } = first;
  if (!Number.isInteger(value) || value < min || value > max) return undefined;
  return { value, rest: plain([...tokens.slice(0, from), ...tokens.slice(to + 1)].join(' ')) };
}
