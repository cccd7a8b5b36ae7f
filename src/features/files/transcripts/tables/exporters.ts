// Survey tools spread their header over several rows and add columns of their own. Each is known by its signature.
import { type Column, toColumns } from '../../../../platform/formats/table.js';
import { fold } from '../../../../platform/formats/text.js';
import { plural } from '../../../../platform/text.js';
import { countWords } from '../ledger.js';
import type { Source } from '../transcript.js';
import { type Field, headingTest, wordsIn } from './columns.js';
import { withRanksJoined } from './ranks.js';
import { withTicksJoined } from './ticks.js';

export interface Table {
  columns: Field[];
  exporter?: string;
  notes: string[];
}

type Heading = Omit<Field, 'cells' | 'key'>;
/** A header of several rows, read as one. */
interface Header {
  exporter: string;
  rows: number;
  headings: Heading[];
}
type Recognise = (first: string[], second: string[], third: string[]) => Header | undefined;

const bookkeeping =
  /^(?:v\d+|(?:start|end|recorded)date|status|ipaddress|progress|duration(?:inseconds)?|finished|responseid|responseset|recipient\w+|external(?:data)?reference|location(?:latitude|longitude|accuracy)|distributionchannel|userlanguage|collectorid|customdata\d*)$/;
const importId = (cell = ''): string | undefined => cell.match(/^\{["']ImportId["']: ?["']([^"']*)/i)?.[1];

/** The first row holds codes such as Q3 or V1, the second the questions, and in newer files the third their ids. */
const qualtrics: Recognise = (first, second, third) => {
  const ids = [second, third].find((row) => row.some(importId));
  // The second row is in the account's language, and the ids below it are not.
  const hasIdsBelow = /^R_\w+$/.test(third[0] ?? '') && /^(?!R_)./.test(second[0] ?? '');
  const isLegacy = /^v1$/i.test(first[0] ?? '') && (fold(second[0] ?? '') === 'responseid' || hasIdsBelow);
  const repeats = first.some(
    (code, at) => /^(startdate|responseid)$/.test(fold(code)) && fold(second[at] ?? '') === fold(code),
  );
  // Someone may have deleted the tool's own columns, which leaves codes above questions.
  const coded = first.flatMap((code, at) => (/^Q(?:ID)?\d+[\w.#]*$/.test(code) ? (second[at] ?? '') : []));
  const asked = coded.filter((text) => /\?|^(?:please|describe|how|what|why)\b.* /i.test(text)).length;
  const isBare =
    asked > coded.length / 2 &&
    coded.every((text) => /\p{L}/u.test(text)) &&
    (coded.length > 1 || /\?$/.test(coded[0] ?? '')) &&
    !third.some((cell) => cell.endsWith('?'));
  if (!ids && !isLegacy && !repeats && !isBare) return undefined;
  const hasTexts = ids !== second;
  const marksText = ids?.some((cell) => importId(cell)?.endsWith('_TEXT'));
  const headings = first.map((code, at): Heading => {
    const [id = '', text = ''] = [importId(ids?.[at]), hasTexts ? second[at] : ''];
    // Text iQ names its columns after the question's code, in any language, and gives them no text of their own.
    const isAdded = text === code && code.includes(' - ') && first.includes(code.split(' - ')[0] ?? '');
    const known =
      bookkeeping.test(fold(code)) || (isAdded && /_TEXT_./.test(id))
        ? 'bookkeeping'
        : /^QID\d+\w*_TEXT$/.test(id)
          ? 'open'
          : undefined;
    const isChoice = marksText && /^QID\d+[\d_#]*$/.test(id);
    return {
      name: (text || code).replace(/ - Selected Choice\b/, ''),
      code,
      known: known ?? (isChoice ? 'closed' : undefined),
      asked: id.startsWith('QID'),
    };
  });
  return { exporter: 'Qualtrics', rows: 1 + Number(hasTexts) + Number(ids !== undefined), headings };
};

/** A question stands once above its columns, and the second row names each column's option or kind. */
const surveyMonkey: Recognise = (first, second) => {
  const kind = /^(open-ended )?response$/i;
  const gaps = [...second.keys()].filter((at) => at > 0 && !first[at]);
  const fillsGaps = gaps.length > 0 && gaps.every((at) => second[at] && !/^[\d.,]+$/.test(second[at] ?? ''));
  const isOwn = /^respondentid$/.test(fold(first[0] ?? '')) && second[0] === '';
  const isHeader = first.filter(Boolean).length > 1 && (second[0] === '' || kind.test(second[0] ?? ''));
  if (
    !isOwn &&
    !(
      isHeader &&
      (second.some((cell) => kind.test(cell)) || (fillsGaps && first[0] && first.some((cell) => cell.endsWith('?'))))
    )
  )
    return undefined;
  let question = '';
  const headings = Array.from({ length: Math.max(first.length, second.length) }, (_none, at): Heading => {
    const part = second[at] ?? '';
    question = first[at] || question;
    if (!part)
      return { name: first[at] ?? '', known: bookkeeping.test(fold(first[at] ?? '')) ? 'bookkeeping' : undefined };
    if (!kind.test(part)) return { name: `${question} - ${part}`, code: first[at], asked: true };
    return { name: question, known: /^open/i.test(part) ? 'open' : 'closed', asked: true };
  });
  return { exporter: 'SurveyMonkey', rows: 2, headings };
};

/** Tools with one header row: the headings that show the tool, and those of its own columns. */
const signatures: [exporter: string, shown: RegExp, own: RegExp][] = [
  [
    'Microsoft Forms',
    /^id,starttime,completiontime,email/,
    /^(id|starttime|completiontime|lastmodifiedtime|language|totalpoints|quizfeedback)$/,
  ],
  ['Typeform', /(startdateutc|submitdateutc),.*networkid/, /^(responsetype|\w+dateutc|networkid|tags|ending)$/],
  [
    'LimeSurvey',
    /^(responseid,datesubmitted|id,submitdate)/,
    /^(datesubmitted|submitdate|lastpage|startlanguage|seed|token|datestarted|datelastaction|totaltime|(group|question)time.*)$/,
  ],
  ['Tally', /^submissionid,respondentid,submittedat/, /^(submissionid|submittedat)$/],
  ['Google Forms', /^(timestamp|zeitstempel),(?!.*\b(speaker|text)\b)/, /^(timestamp|zeitstempel|score)$/],
];

/** A row under the header that says what the columns hold: "(1-5)", "years", "-". */
function isUnitsRow(columns: Column[]): boolean {
  const unit =
    /^(?:[-–%€$£]|\([^()]{1,20}\)|\[[^[\]]{1,20}\]|\d+ ?[-–] ?\d+|(?:free )?text|years?|months?|days?|hours?|min(?:ute)?s?|points?|score|scale)$/i;
  const noted = columns.filter(({ cells }) => cells[0]);
  const overNumbers = ({ cells: [first, ...rest] }: Column): boolean =>
    !/^\d+$/.test(first ?? '') && rest.some(Boolean) && rest.every((cell) => /^[\d.,]*$/.test(cell));
  return noted.every(({ cells }) => unit.test(cells[0] ?? '')) && noted.some(overNumbers);
}

function headerIn(rows: string[][]): { header: Header; body: string[][] } | undefined {
  const filled = [...rows.slice(0, 40).keys()].filter((at) => rows[at]?.some((cell) => cell.trim()));
  const rowAt = (place: number): string[] =>
    rows[filled[place] ?? -1]?.map((cell) => cell.replace(/\s+/g, ' ').trim()) ?? [];
  // A title may stand above the header.
  for (let place = 0; place < 4; place++) {
    if (rowAt(place).filter(Boolean).length < 2 && !rowAt(place + 2).some(importId)) continue;
    if (rowAt(place + 1).filter(Boolean).length > 1 && rowAt(place).filter(Boolean).length < 2) continue;
    const header = [qualtrics, surveyMonkey]
      .map((known) => known(rowAt(place), rowAt(place + 1), rowAt(place + 2)))
      .find(Boolean);
    if (header) return { header, body: rows.slice((filled[place + header.rows - 1] ?? 0) + 1) };
  }
  return undefined;
}

function withOneHeader(rows: string[][], { file, options }: Source): Omit<Table, 'notes'> {
  const found = headerIn(rows);
  if (!found) {
    const columns = toColumns(rows, file, headingTest(options));
    const [exporter, , own] = signatures.find(([, shown]) => shown.test(columns.map(({ key }) => key).join())) ?? [];
    return {
      exporter,
      columns: columns.map((column) => (own?.test(column.key) ? { ...column, known: 'bookkeeping' } : column)),
    };
  }
  const { exporter, headings } = found.header;
  // Each column gets a heading, so that the first row is taken for the header and no column is dropped.
  const numbered = toColumns([headings.map((_heading, at) => `column ${at + 1}`), ...found.body], file, () => false);
  const columns = numbered.map((column, at) => {
    const name = headings[at]?.name ?? '';
    return { ...column, ...headings[at], name: name || column.name, key: fold(name) };
  });
  return { exporter, columns: columns.filter(({ key, cells }) => key || cells.some(Boolean)) };
}

/** A table's columns under one header, without the rows that are nobody's answers. */
export function recognise(rows: string[][], source: Source): Table {
  const { ledger } = source;
  const { columns, exporter } = withOneHeader(rows, source);
  ledger.source = rows.reduce((sum, row) => sum + countWords(row), 0);
  ledger.leave('headings', [], ledger.source - columns.reduce((sum, column) => sum + wordsIn(column), 0));
  const states = columns.filter(({ code = '' }) => /^(status|distributionchannel)$/.test(fold(code)));
  const isPreview = (row: number): boolean =>
    states.some(({ cells }) => /^(survey )?(preview|test)$/i.test(cells[row] ?? ''));
  const hasUnits = exporter !== 'Qualtrics' && isUnitsRow(columns);
  const isDropped = (row: number): boolean => (hasUnits && row === 0) || isPreview(row);
  const previews = columns[0]?.cells.filter((_cell, row) => isPreview(row)).length;
  const kept = columns.map((column) => {
    if (!hasUnits && !previews) return column;
    ledger.leave(
      hasUnits ? 'headings' : 'survey previews',
      [],
      countWords(column.cells.filter((_cell, row) => isDropped(row))),
    );
    return { ...column, cells: column.cells.filter((_cell, row) => !isDropped(row)) };
  });
  const notes = [
    ...(hasUnits ? ['Left out the row of units under the header.'] : []),
    ...(previews ? [`Left out ${plural(previews, 'survey preview')}.`] : []),
  ];
  return { columns: withTicksJoined(withRanksJoined(kept, ledger), ledger), exporter, notes };
}
