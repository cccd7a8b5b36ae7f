// Tells fixed choices from people's own words. Two people seldom write the same sentence, so recurrence is the sign.
import { asksForOrder } from '../../../studies/guide/closed.js';
import { type AnswerValue, mostOptionChars, mostOptions, type Question } from '../../../studies/spec/question.js';
import { type Field, isProse, valuesOf } from './columns.js';

type Several = 'multiple' | 'ranking';

/** A closed question's settings, and how to read a cell of it. A cell with no value is somebody's own words. */
export interface Closed {
  fields: Partial<Question>;
  value(cell: string, row: number): AnswerValue | undefined;
  reason: string;
  /** A cell holds several choices. */
  several?: Several;
  /** The signs point both ways. */
  unsure?: boolean;
  /** Only the recurrence of long answers shows it. */
  long?: boolean;
}

/** What spreadsheets and statistics programs write for no answer. */
export const isMissing = (cell: string): boolean => /^(?:n\/?a|nan|null|-99|#[A-Z/0]+[!?]?)$/i.test(cell);
/** What many people write under an open question, so that its recurrence shows nothing. */
const saysNothing = (cell: string): boolean =>
  /^(?:no(?:ne|pe|thing)?|not (?:really|sure|at (?:this|the) \w+)|i? ?(?:don['’]t|do not) know|all (?:good|fine)|thanks?(?: you)?|nein|nichts|keine?|\W*)(?: (?:comments?|else|thanks|idea|to add|comes to mind|(?:that )?i can think of|in particular))*\W*$/i.test(
    cell,
  );
const likert =
  /^(?:(?:strongly|somewhat|very|extremely|slightly|fairly|not(?: at all)?|neither) )?(?:(?:dis)?agree|(?:dis|un)?satisfied|(?:un)?likely|(?:un)?important|neutral)(?: nor \w+)?$|^(?:never|rarely|sometimes|often|always|daily|weekly|monthly)$/i;
export const isRating = (column: Field): boolean => valuesOf(column).every((value) => likert.test(value));
const ticksMany =
  /\b(?:all that appl|(?:select|choose|tick|check|pick) (?:all|any|up to|as many|(?:the |your )?top|[2-9]|two|three)|multiple (?:answers|choices)|mehrfach)/i;

/** A whole number from 0 to 10, also as "9.0" or "5 - Very good". */
function scoreIn(cell: string): number | undefined {
  const number =
    cell.length < 40
      ? cell.normalize('NFKC').match(/^(\d+(?:[.,]\d+)?(?:E\+\d+)?)(?:$| [-–=(] ?\p{L})/iu)?.[1]
      : undefined;
  const score = Number(number?.replace(',', '.'));
  return Number.isInteger(score) && score <= 10 ? score : undefined;
}

function asScale({ name }: Field, values: string[]): Closed | undefined {
  const scores = values.flatMap((value) => scoreIn(value) ?? []);
  const others = values.filter((value) => scoreIn(value) === undefined);
  // A stray "about 7" does not undo a scale; it is kept as it was written.
  if (scores.length <= others.length || others.some((value) => value.length >= 20)) return undefined;
  const [low, high] = [scores.reduce((a, b) => Math.min(a, b)), scores.reduce((a, b) => Math.max(a, b))];
  const isNps = /recommend|empfehlen/i.test(name) && (high > 7 || /\b10\b/.test(name));
  const scale = { type: 'scale', min: Math.min(1, low), max: [5, 7].find((end) => high <= end) ?? 10 } as const;
  return { fields: isNps ? { type: 'nps' } : scale, value: scoreIn, reason: 'numbers from 0 to 10' };
}

function tally(items: string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return counts;
}

/** Options that a study cannot hold leave the question without a list. Its answers are values all the same. */
function listing(type: 'single' | Several, options: string[]): Partial<Question> {
  const differ = new Set(options.map((option) => option.toLowerCase())).size === options.length;
  const fits =
    options.length >= 2 && options.length <= mostOptions && options.every(({ length }) => length <= mostOptionChars);
  return fits && differ ? { type, options } : {};
}

/** Splits cells at a separator, but not inside brackets, nor between parts that never stand apart: those are one option. */
function splitter(values: string[], separator: string): (cell: string) => string[] {
  const at = new RegExp(`[${separator}](?![^()]*\\))`);
  const parts = (cell: string): string[] => cell.split(at).filter((part) => part.trim());
  const before = new Map<string, Set<string>>();
  const after = new Map<string, Set<string>>();
  for (const row of separator === ',' ? values.map((value) => parts(value).map((part) => part.trim())) : []) {
    for (const [place, part] of row.entries()) {
      before.set(part, (before.get(part) ?? new Set()).add(row[place - 1] ?? ''));
      after.set(part, (after.get(part) ?? new Set()).add(row[place + 1] ?? ''));
    }
  }
  const capitalised = values.every((value) => !/^\p{Ll}/u.test(value));
  const seen = tally(values.flatMap((value) => parts(value).map((part) => part.trim())));
  const goesOn = (first: string, next: string): boolean =>
    before.get(next)?.size === 1 &&
    ((capitalised && /^\p{Ll}+(?: |$)/u.test(next)) || (after.get(first)?.size === 1 && (seen.get(first) ?? 0) > 2));
  return (cell) => {
    const options: string[] = [];
    for (const [place, part] of parts(cell).entries()) {
      if (place > 0 && goesOn(parts(cell)[place - 1]?.trim() ?? '', part.trim()))
        options.push(`${options.pop()},${part}`);
      else options.push(part);
    }
    return options.map((option) => option.trim());
  };
}

/** The options among what people gave. One or two that were given once are rare options; more are write-ins. */
function optionsAmong(counts: Map<string, number>, answers: number): string[] {
  const once = [...counts].filter(([, count]) => count === 1).map(([item]) => item);
  const isLabel = (item: string): boolean => item.length <= 40 && !/[.!?]$/.test(item);
  const keepsAll = once.length <= 2 || (once.every(isLabel) && counts.size <= Math.min(12, answers / 3));
  return [...counts.keys()].filter((item) => keepsAll || counts.get(item) !== 1).sort();
}

/** Tick boxes are exported in the form's order, so lists whose orders differ were put in order by people. */
function isRanking({ name }: Field, lists: string[][], options: number): boolean {
  const steps = new Set(lists.flatMap((list) => list.slice(1).map((next, at) => `${list[at]}\n${next}`)));
  const differ = lists.some((list) => {
    const first = list.slice(0, mostOptions);
    return first.some((item, at) => first.slice(0, at).some((earlier) => steps.has(`${item}\n${earlier}`)));
  });
  if (asksForOrder(name)) return differ || lists.every(({ length }) => length > 1 && length === lists[0]?.length);
  return differ && options > 2 && lists.every(({ length }) => length === options);
}

function asMultiple(column: Field, cells: string[], values: string[], given?: Several): Closed | undefined {
  const sure = given !== undefined;
  // Typeform puts a slash before each choice.
  const slashed = values.every((value) => value.startsWith('/ ')) ? ['/'] : [];
  const separator = [...slashed, ';', '|', '\n', ','].find(
    (mark) => values.filter((value) => value.includes(mark)).length > (sure ? 0 : values.length / 10),
  );
  if (!separator && !sure) return undefined;
  const split = splitter(values, separator ?? ';');
  const picks = new Map(values.map((value) => [value, split(value)]));
  const counts = tally(cells.flatMap((cell) => picks.get(cell) ?? []));
  const all = [...counts.values()].reduce((sum, count) => sum + count, 0);
  const recurring =
    [...counts].reduce((sum, [item, count]) => sum + (count > 1 && !saysNothing(item) ? count : 0), 0) / all;
  const combined = [...tally([...picks.values()].flat()).values()].filter((count) => count > 1).length;
  const isList = [...picks.values()].some(({ length }) => length > 1);
  // People put a space after a semicolon or a comma, and a form does not.
  const isJoined =
    slashed.length > 0 ||
    values.filter((value) => /[^\s\d][;,]\p{Lu}\p{Ll}/u.test(value) && !/[.!?] |[.!?]$/.test(value)).length >=
      values.length / 2;
  const areShort = [...counts.keys()].every((item) => item.split(' ').length <= 4);
  const cued =
    isJoined || ((ticksMany.test(column.name) || asksForOrder(column.name)) && (recurring >= 0.4 || areShort));
  if (!sure && !(isList && (cued || (recurring >= 0.75 && (combined >= 2 || separator === ';'))))) return undefined;
  const options = sure || (cued && cells.length < 12) ? [...counts.keys()].sort() : optionsAmong(counts, all);
  if (!sure && !cued && options.length > 4 * mostOptions) return undefined;
  const known = new Set(options);
  const lists = [...picks.values()].filter((list) => list.some((item) => known.has(item)));
  const several = given ?? (isRanking(column, lists, options.length) ? 'ranking' : 'multiple');
  return {
    several,
    fields: listing(several, options),
    reason: several === 'ranking' ? 'the same choices, put in order' : 'lists of the same few choices',
    value(cell) {
      const chosen = picks.get(cell)?.filter((item) => known.has(item));
      return chosen?.length ? chosen : undefined;
    },
  };
}

function asSingle(column: Field, cells: string[], values: string[], sure: boolean): Closed | undefined {
  const counts = tally(cells);
  const among = (options: string[], reason: string): Closed => {
    const known = new Set(options);
    return { fields: listing('single', options), reason, value: (cell) => (known.has(cell) ? cell : undefined) };
  };
  if (sure || (column.known === 'closed' && (!isProse(column) || values.length < cells.length)))
    return among(values.toSorted(), 'the tool marks it as a choice');
  if (values.every((value) => likert.test(value))) return among(values.toSorted(), 'the steps of a rating scale');
  // The rows of a grid are choices more often than not, so less recurrence will do.
  const isGrid = column.asked && column.name.includes(' - ') && !/\b(?:other|specify|text)\b/i.test(column.name);
  const isFew = values.length >= 2 && values.length <= Math.min(12, cells.length / (isGrid ? 1.5 : 3));
  const areLabels = values.every((value) => value.length <= 40 && !/[.!?]$/.test(value));
  const said = [...counts].filter(([value]) => !saysNothing(value));
  const recurring = said.filter(([, count]) => count > 1);
  if (isFew && areLabels && listing('single', values).type && (recurring.length > 0 || said.length < 2))
    return among(values.toSorted(), 'a few choices that recur');
  const sum = (entries: typeof said): number => entries.reduce((total, [, count]) => total + count, 0);
  const share = sum(recurring) / (sum(said) || 1);
  const long = recurring.filter(([value]) => value.split(' ').length >= 5);
  const spellings = new Set(recurring.map(([value]) => value.toLowerCase().replace(/\W+$/, ''))).size;
  // The same words in several spellings were typed.
  if (recurring.length > mostOptions || spellings < recurring.length || cells.length < 4) return undefined;
  const closed = { ...among(optionsAmong(counts, cells.length), 'the same answers recur word for word'), long: true };
  if (share >= 0.75 && (long.length > 0 || sum(recurring) >= 3 * recurring.length) && sum(said) > cells.length / 3)
    return closed;
  return sum(long) / (sum(said) || 1) >= 0.5 ? { ...closed, unsure: true } : undefined;
}

/** How a column's answers are counted, if they are choices. `given` is the role that the researcher gave it. */
export function asClosed(column: Field, given?: 'closed' | Several): Closed | undefined {
  const { ticked } = column;
  if (ticked) {
    const several = ticked.ranked && given !== 'multiple' ? 'ranking' : 'multiple';
    return {
      several,
      fields: listing(several, ticked.options),
      reason: 'a column for each option',
      value: (_cell, row) => ticked.picks[row],
    };
  }
  const values = valuesOf(column).filter((value) => !isMissing(value));
  const cells = column.cells.filter((cell) => cell && !isMissing(cell));
  if (given && given !== 'closed') return asMultiple(column, cells, values, given);
  if (values.length === 0) return undefined;
  const scale = asScale(column, values);
  if (scale) return scale;
  if (values.every((value) => /^(yes|no|ja|nein|true|false)$/i.test(value)))
    return { fields: { type: 'yes_no' }, value: (cell) => /^[yjt]/i.test(cell), reason: 'yes and no' };
  if (given) return asMultiple(column, cells, values) ?? asSingle(column, cells, values, true);
  if (column.known === 'open' || values.some(({ length }) => length > 5000)) return undefined;
  return asMultiple(column, cells, values) ?? asSingle(column, cells, values, false);
}
