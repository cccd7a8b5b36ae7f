import { listOf, unreadable } from '../../../../platform/formats/limits.js';
import type { Column } from '../../../../platform/formats/table.js';
import { fold } from '../../../../platform/formats/text.js';
import { countWords } from '../ledger.js';
import type { Doubt, FilePlan } from '../plan.js';
import type { Cast } from '../speakers.js';
import type { FileContents, ImportedTranscript, ReadOptions } from '../transcript.js';

/** A column, with what the tool that wrote it says about it. */
export interface Field extends Column {
  known?: 'open' | 'closed' | 'bookkeeping';
  /** It is a question, however its heading is worded. */
  asked?: boolean;
  /** It was joined from a column for each option. */
  ticked?: { options: string[]; picks: string[][]; ranked?: boolean };
}

/** One way in which a table holds interviews. */
export interface Layout {
  kind: FilePlan['layout'];
  note: string;
  /** A sentence that begins with a flag, for those who can give one. */
  advice?: string;
  /** With no column that tells interviews apart, all rows are one interview; otherwise each row is. */
  oneInterview?: boolean;
  /** No column can part it into several. */
  whole?: boolean;
  read(rows: number[]): ImportedTranscript;
  settings?: FileContents['settings'];
  cast?: Cast;
  doubts?: Doubt[];
}

/** The headings that name each kind of column, as `fold` writes them. */
const headings = {
  text: /^(?:(?:message|full|transcript|answer|response|comment)?(?:text|content|body)|message|transcript|transcription|transkript|utterance|dialog(?:ue)?|nachricht|inhalt)$/,
  answer: /^(?:answers?|responses?|comments?|feedback|verbatim|quote|review|conversation|antwort|kommentar|aussage)$/,
  question: /^(?:question(?:text)?|prompt|frage)$/,
  speaker: /^(?:speaker(?:name|label|id|role)?|interlocutor|sprecher(?:in)?)$/,
  maybeSpeaker: /^(?:role|rolle|author|sender|from|who|name|user(?:name)?|person|participant)$/,
  person:
    /^(?:(?:participant|respondent|interviewee|subject|teilnehmer)(?:id|no|nr|number|code)?|pid|prolificp?id|(?:user|person)id)$/,
  conversation:
    /^(?:thread|interview|conversation|session|transcript|chat|call|meeting|response|case)(?:id|no|nr|number)?$/,
  turn: /^(?:(?:turn|message|msg|utterance)(?:index|idx|no|nr|number|order)|turn(?:id)?|seq(?:uence)?(?:no|number)?)$/,
  name: /^(?:(?:whatis|whats)?(?:your|full|yourfull|participant|respondent|recipient)?(?:first|last|sur)?name|vorname|nachname)(?:optional)?$/,
};

/** Whether a folded heading is one that the readers know, or that the researcher named. */
export function headingTest(options: ReadOptions): (key: string) => boolean {
  const given = [options.text_column, options.speaker_column, options.id_column, Object.keys(options.columns ?? {})]
    .flat()
    .flatMap((name) => (name && !/^\d+$/.test(name) ? fold(name) : []));
  return (key) =>
    given.includes(key) || key === 'timestamp' || Object.values(headings).some((known) => known.test(key));
}

export function headed(columns: Field[], kind: keyof typeof headings): Field[] {
  return columns.filter(({ key }) => headings[kind].test(key));
}

const counted = new WeakMap<string[], number>();

export function wordsIn({ cells }: Column): number {
  if (!counted.has(cells)) counted.set(cells, countWords(cells));
  return counted.get(cells) ?? 0;
}

export const namesOf = (columns: Column[]): string => listOf(columns.map(({ name }) => name));
export const valuesOf = ({ cells }: Column): string[] => [...new Set(cells.filter(Boolean))];

export const cellAt = (column: Column | undefined, row: number): string => column?.cells[row] ?? '';

/** Sheets often name a speaker or an interview only in its first row. */
export function filledDown({ cells }: Column): string[] {
  let last = '';
  return cells.map((cell) => {
    last = cell || last;
    return last;
  });
}

/** The column that an option names: by its heading, else by the start of it, else by its number. */
export function columnNamed(columns: Field[], wanted: string, file: string, flag: string): Field {
  const matches = [
    columns.filter(({ name }) => name === wanted),
    columns.filter(({ key, code }) => key === fold(wanted) || fold(code ?? '') === fold(wanted)),
    /^\d+$/.test(wanted) ? columns.slice(Number(wanted) - 1, Number(wanted)) : [],
    columns.filter(({ key }) => wanted.length > 7 && key.startsWith(fold(wanted))),
  ].find((found) => found.length > 0);
  if (matches?.length === 1 && matches[0]) return matches[0];
  const cause = matches ? 'several columns' : 'no column';
  throw unreadable(
    file,
    `has ${cause} called ${listOf([wanted])}. Give ${flag} the name or number of one of: ${namesOf(columns)}.`,
  );
}

/** Whether a column holds people's own words: mostly several words, and seldom the same twice. */
export function isProse(column: Column): boolean {
  const cells = column.cells.filter(Boolean).slice(0, 500);
  const wordy = cells.filter((cell) =>
    /\p{L}.*\s.*\s.*\p{L}|[\p{sc=Han}\p{sc=Hiragana}\p{sc=Thai}]{5}/su.test(cell.slice(0, 80)),
  );
  return wordy.length > cells.length * 0.3 && new Set(cells).size > cells.length / 2;
}

/** A column in which someone has already coded the answers. */
export function isLabel({ key }: Column): boolean {
  return /^(?:themes?|codes?|labels?|categor(?:y|ies)|tags?|topics?|sentiment|keypoint|kategorien?|thema)\d*$/.test(
    key,
  );
}

export function isQuestion({ name }: Column): boolean {
  return (
    /[?？؟]/.test(name) ||
    name.split(' ').length >= 5 ||
    /^(?:Q\d+\W+\p{L}|(?:please|describe|tell|how|what|why) )/iu.test(name)
  );
}
