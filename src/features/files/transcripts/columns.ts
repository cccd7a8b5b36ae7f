import { listOf, unreadable } from '../../../platform/formats/limits.js';
import type { Column } from '../../../platform/formats/table.js';
import { fold } from '../../../platform/formats/text.js';
import { isNone, labelsFor, roleIn } from './speakers.js';
import type { ReadOptions } from './transcript.js';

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
  const given = [options.text_column, options.speaker_column, options.id_column]
    .flat()
    .flatMap((name) => (name ? fold(name) : []));
  return (key) =>
    given.includes(key) || key === 'timestamp' || Object.values(headings).some((known) => known.test(key));
}

export function headed(columns: Column[], kind: keyof typeof headings): Column[] {
  return columns.filter(({ key }) => headings[kind].test(key));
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
export function columnNamed(columns: Column[], wanted: string, file: string, flag: string): Column {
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

function only(candidates: Column[], file: string, holds: string, flag: string): Column | undefined {
  if (candidates.length <= 1) return candidates[0];
  throw unreadable(
    file,
    `has several columns that could hold ${holds}: ${namesOf(candidates)}. Choose with ${flag} NAME${flag === '--text-column' ? ', once for each that you want' : ''}.`,
  );
}

/** The one column of words in a table that is not a survey. */
export function findText(columns: Column[], file: string): Column {
  const used = columns.filter(({ cells }) => cells.some(Boolean));
  const unasked = used.filter((column) => !headings.question.test(column.key) && !isLabel(column));
  const worded = unasked.filter(
    (column) =>
      isProse(column) || (headings.answer.test(column.key) && valuesOf(column).some((cell) => /\s/.test(cell))),
  );
  const candidates = [
    headed(used, 'text'),
    worded,
    headed(used, 'answer'),
    columns.length === 1 ? unasked.filter((column) => !column.key.endsWith('id')) : [],
  ];
  const text = only(candidates.find((found) => found.length > 0) ?? [], file, 'the answers', '--text-column');
  if (text) return text;
  throw unreadable(
    file,
    `has no column that clearly holds answers. Choose one of ${namesOf(columns)} with --text-column NAME.`,
  );
}

/** The column that says who speaks, if each row is a message. A "role" may as well be a job title. */
export function findSpeaker(columns: Column[], text: Column, file: string, options: ReadOptions): Column | undefined {
  const { speaker_column, interviewer = [] } = options;
  if (speaker_column)
    return isNone(speaker_column) ? undefined : columnNamed(columns, speaker_column, file, '--speaker-column');
  const short = columns.filter(
    (column) => column !== text && column.cells.some(Boolean) && column.cells.every((cell) => cell.length <= 80),
  );
  const naming = short.filter((column) =>
    interviewer.some((name) => labelsFor(name, valuesOf(column)).length > 0 && valuesOf(column).length > 1),
  );
  const sided = short.filter((column) => {
    const roles = valuesOf(column).map((value) =>
      value.length > 1 || headings.maybeSpeaker.test(column.key) ? roleIn(value) : undefined,
    );
    return (
      roles.includes('interviewer') && roles.includes('participant') && roles.filter(Boolean).length > roles.length / 2
    );
  });
  const asking = headed(short, 'maybeSpeaker').filter((column) => {
    const askers = column.cells.filter((_cell, row) => /[?？؟]$/.test(text.cells[row] ?? ''));
    return askers.length >= column.cells.length / 6 && valuesOf(column).length < column.cells.length;
  });
  const candidates = [naming, sided, headed(short, 'speaker'), asking].find((found) => found.length > 0) ?? [];
  const preferred = headed(candidates, 'speaker');
  return only(preferred.length > 0 ? preferred : candidates, file, 'the speaker', '--speaker-column');
}
