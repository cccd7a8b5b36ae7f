import type { Column } from '../../../platform/formats/table.js';
import { fold } from '../../../platform/formats/text.js';
import { plural, shorten } from '../../../platform/text.js';
import type { AnswerValue, Question } from '../../studies/spec/question.js';
import { mostQuestions } from '../../studies/spec/spec.js';
import { headed, isLabel, isProse, isQuestion, namesOf, valuesOf } from './columns.js';
import type { ImportedMessage, Layout } from './transcript.js';

/** A closed question's settings, and how to read a cell of it. */
interface Closed {
  fields: Partial<Question>;
  value(cell: string): AnswerValue | undefined;
}

const withoutRows = (columns: Column[], drop: (row: number) => boolean): Column[] =>
  columns.map((column) => ({ ...column, cells: column.cells.filter((_cell, row) => !drop(row)) }));
const renamed = (column: Column, name: string): Column => ({
  ...column,
  name: name.replace(/\s+/g, ' '),
  key: fold(name),
  code: column.name,
});

/** A row under the header that says what the columns hold: "(1-5)", "years", "-". */
function isUnitsRow(columns: Column[]): boolean {
  const unit =
    /^(?:[-–%€$£]|\([^()]{1,20}\)|\[[^[\]]{1,20}\]|\d+ ?[-–] ?\d+|(?:free )?text|years?|months?|days?|hours?|min(?:ute)?s?|points?|score|scale)$/i;
  const noted = columns.filter(({ cells }) => cells[0]);
  const overNumbers = ({ cells: [first, ...rest] }: Column): boolean =>
    !/^\d+$/.test(first ?? '') && rest.some(Boolean) && rest.every((cell) => /^[\d.,]*$/.test(cell));
  return noted.every(({ cells }) => unit.test(cells[0] ?? '')) && noted.some(overNumbers);
}

/** Qualtrics and SurveyMonkey spread their header over two or three rows. Qualtrics also exports previews. */
export function withOneHeader(columns: Column[]): { columns: Column[]; notes: string[] } {
  const second = columns.map(({ cells }) => cells[0] ?? '');
  if (second[0] === '' && second.some((cell) => /^(open-ended )?response$/i.test(cell))) {
    let question = '';
    const named = columns.map((column, at) => {
      question = column.key ? column.name : question;
      return renamed(
        column,
        /^((open-ended )?response)?$/i.test(second[at] ?? '') ? question : `${question} - ${second[at]}`,
      );
    });
    return { columns: withoutRows(named, (row) => row === 0), notes: [] };
  }
  if (isUnitsRow(columns))
    return {
      columns: withoutRows(columns, (row) => row === 0),
      notes: ['Left out the row of units under the header.'],
    };
  const isIds = (row: number): boolean =>
    row < 2 && columns.some(({ cells }) => /^\{"ImportId"/i.test(cells[row] ?? ''));
  const hasTexts =
    isIds(1) || columns.some(({ key }, at) => /^(startdate|responseid)$/.test(key) && fold(second[at] ?? '') === key);
  if (!hasTexts && !isIds(0)) return { columns, notes: [] };
  const states = columns.filter(({ key }) => key === 'status' || key === 'distributionchannel');
  const isPreview = (row: number): boolean => states.some(({ cells }) => /^(survey )?preview$/i.test(cells[row] ?? ''));
  const previews = columns[0]?.cells.filter((_cell, row) => isPreview(row)).length;
  const named = columns.map((column, at) => renamed(column, (hasTexts && second[at]) || column.name));
  return {
    columns: withoutRows(named, (row) => (hasTexts && row === 0) || isIds(row) || isPreview(row)),
    notes: previews ? [`Left out ${plural(previews, 'survey preview')}.`] : [],
  };
}

/** What spreadsheets and statistics programs write for no answer. */
const isMissing = (cell: string): boolean => /^(?:n\/?a|nan|null|#[A-Z/0]+[!?]?)$/i.test(cell);

/** A whole number from 0 to 10, also as "9.0" or "5 - Very good". */
function scoreIn(cell: string): number | undefined {
  const number =
    cell.length < 40
      ? cell.normalize('NFKC').match(/^(\d+(?:[.,]\d+)?(?:E\+\d+)?)(?:$| [-–=(] ?\p{L})/iu)?.[1]
      : undefined;
  const score = Number(number?.replace(',', '.'));
  return Number.isInteger(score) && score <= 10 ? score : undefined;
}

function asClosed(column: Column): Closed | undefined {
  const values = valuesOf(column).filter((value) => !isMissing(value));
  if (values.length === 0) return undefined;
  const scores = values.flatMap((value) => scoreIn(value) ?? []);
  const others = values.filter((value) => scoreIn(value) === undefined);
  // A stray "about 7" does not undo a scale; it is kept as it was written.
  if (scores.length > others.length && others.every((value) => value.length < 20)) {
    const [low, high] = [Math.min(...scores), Math.max(...scores)];
    const isNps = /recommend|empfehlen/i.test(column.name) && (high > 7 || /\b10\b/.test(column.name));
    const scale = { type: 'scale', min: Math.min(1, low), max: [5, 7].find((end) => high <= end) ?? 10 } as const;
    return { fields: isNps ? { type: 'nps' } : scale, value: scoreIn };
  }
  if (values.every((value) => /^(yes|no|ja|nein|true|false)$/i.test(value)))
    return { fields: { type: 'yes_no' }, value: (cell) => /^[yjt]/i.test(cell) };
  // A few answers that each recur are the options of a closed question. When in doubt, the column stays evidence.
  const isFew = (options: string[]): boolean =>
    options.length >= 2 &&
    options.length <= Math.min(12, column.cells.filter(Boolean).length / 3) &&
    options.every((option) => option.length <= 40 && !/[.!?]$/.test(option)) &&
    new Set(options.map((option) => option.toLowerCase())).size === options.length;
  const split = (cell: string): string[] =>
    cell
      .split(';')
      .map((part) => part.trim())
      .filter(Boolean);
  const options = [...new Set(values.flatMap(split))].sort();
  if (!isFew(options)) return undefined;
  return values.some((value) => value.includes(';'))
    ? { fields: { type: 'multiple', options }, value: split }
    : { fields: { type: 'single', options }, value: String };
}

/** A column that asks who someone is, or holds only addresses, dates and numbers. */
function identifies(column: Column): boolean {
  const values = valuesOf(column).slice(0, 200);
  const contacts = values.filter((value) =>
    /^(?:[^\s@]+@\S+|https?:\S+|[\d\s+()/.:,-]+(?:[AP]M.{0,12})?)$/i.test(value.slice(0, 300)),
  );
  const asksForIt =
    /\b(your|dein\w*|ihr\w*) (\w+ )?(name|address|adresse|id)\b|\b(who are you|call you|hei(ß|ss)(t|en))\b/i.test(
      column.name,
    );
  const mentionsIt = /name\b|e-?mail|phone|telefon|\b(id|contact|initials|handle|signature)\b/i.test(column.name);
  return (
    contacts.length > values.length / 2 ||
    (asksForIt && values.every((value) => value.length < 80)) ||
    (mentionsIt && !isProse(column))
  );
}

/** The question columns of a survey export, or none if the table is something else. */
export function findQuestions(columns: Column[]): Column[] {
  const used = columns.filter((column) => column.cells.some(Boolean) && !isLabel(column));
  const isAsked = (column: Column): boolean => isQuestion(column) || /^q\d/i.test(column.code ?? column.key);
  if (headed(used, 'text').length > 0 || !used.some(isAsked)) return [];
  return used.filter(
    (column) => (isAsked(column) && asClosed(column)) || ((isAsked(column) || isProse(column)) && !identifies(column)),
  );
}

/** A row for each person and a column for each question. Columns that the researcher `chose` are always open. */
export function surveyRows(columns: Column[], chose: boolean): Layout {
  const uses = new Map<string, number>();
  const questions = columns.map((column) => {
    uses.set(column.key, (uses.get(column.key) ?? 0) + 1);
    const again = uses.get(column.key) === 1 ? '' : ` (${uses.get(column.key)})`;
    return { column, text: shorten(column.name, 1400) + again, closed: chose ? undefined : asClosed(column) };
  });
  const messagesAt = (row: number): ImportedMessage[] =>
    questions.flatMap(({ column, text: question, closed }): ImportedMessage[] => {
      const text = column.cells[row];
      return text && !(closed && isMissing(text))
        ? [
            { role: 'interviewer', text: question, question },
            { role: 'participant', text, question, value: closed?.value(text) },
          ]
        : [];
    });
  const kind = (isClosed: boolean): string =>
    namesOf(questions.filter(({ closed }) => Boolean(closed) === isClosed).map(({ column }) => column)) || 'none';
  return {
    note: `A survey. Open questions: ${kind(false)}. Closed questions: ${kind(true)}.`,
    used: columns,
    read: (rows) => ({ messages: rows.flatMap(messagesAt) }),
    settings: { questions: questions.slice(0, mostQuestions).map(({ text, closed }) => ({ text, ...closed?.fields })) },
  };
}
