import { unreadable } from '../../../platform/formats/limits.js';
import type { Column } from '../../../platform/formats/table.js';
import { fold } from '../../../platform/formats/text.js';
import { plural } from '../../../platform/text.js';
import { cellAt, columnNamed, filledDown, findSpeaker, findText, headed, isQuestion, namesOf } from './columns.js';
import { groupRows } from './grouping.js';
import { readLabelled } from './labelled.js';
import { describeRoles, findRoles, isName, roleIn, type Turn, toTranscript } from './speakers.js';
import { findQuestions, surveyRows, withOneHeader } from './survey.js';
import type { FileContents, ImportedMessage, ImportedTranscript, Layout, ReadOptions } from './transcript.js';

function messageRows(text: Column, speaker: Column, file: string, options: ReadOptions): Layout {
  const speakers = filledDown(speaker);
  const turns = text.cells.map((said, row) => ({ speaker: speakers[row] || 'Unknown', text: said }));
  const roles = findRoles(
    turns.filter((turn) => turn.text),
    file,
    options,
  );
  return {
    note: `A message in each row, from ${namesOf([text])}. ${describeRoles(roles)}`,
    used: [text, speaker],
    oneInterview: true,
    read: (rows) =>
      toTranscript(
        rows.flatMap((row) => turns[row] ?? []),
        roles,
      ),
  };
}

function transcriptCells(text: Column, file: string, options: ReadOptions): Layout | undefined {
  const talkIn = (cell: string): Turn[] => {
    const { turns, preamble } = readLabelled(cell, options.interviewer);
    const speakers = new Set(turns.map(({ speaker }) => fold(speaker)));
    const isTalk = turns.length > speakers.size || turns.some(({ speaker }) => roleIn(speaker)) || options.interviewer;
    return isTalk && speakers.size > 1 && preamble.length < cell.length / 2 ? turns : [];
  };
  const sample = text.cells.filter(Boolean).slice(0, 50);
  if (sample.filter((cell) => talkIn(cell).length > 0).length < sample.length / 2) return undefined;
  const read = text.cells.map((cell) => readLabelled(cell, options.interviewer));
  const talks = read.map(({ turns }) => turns);
  const prefaced = read.filter(({ preamble }) => preamble).length;
  const leftOut = prefaced > 0 ? ` Left out what stands before the first speaker in ${plural(prefaced, 'cell')}.` : '';
  const unlabelled = talks.findIndex((turns, row) => turns.length === 0 && text.cells[row]);
  if (unlabelled >= 0) {
    throw unreadable(
      file,
      `has no speaker labels in transcript ${unlabelled + 1}, unlike the others. Add them, or remove that row.`,
    );
  }
  const roles = findRoles(talks.flat(), file, options);
  return {
    note: `A transcript in each cell of ${namesOf([text])}. ${describeRoles(roles)}${leftOut}`,
    used: [text],
    read: (rows) =>
      toTranscript(
        rows.flatMap((row) => talks[row] ?? []),
        roles,
      ),
  };
}

function answerRows(text: Column, asked: Column | undefined): Layout {
  const messagesAt = (row: number): ImportedMessage[] => {
    const [question, answer] = [cellAt(asked, row), cellAt(text, row)];
    return answer
      ? [
          { role: 'interviewer', text: question },
          { role: 'participant', text: answer },
        ]
      : [];
  };
  return {
    note: `An answer in each row, from ${namesOf([text])}.`,
    used: asked ? [text, asked] : [text],
    read: (rows) => ({ messages: rows.flatMap(messagesAt) }),
  };
}

function findLayout(columns: Column[], file: string, options: ReadOptions): Layout {
  const chosen = options.text_column?.map((name) => columnNamed(columns, name, file, '--text-column'));
  const segments = options.segment?.map((name) => columnNamed(columns, name, file, '--segment')) ?? [];
  const answers = columns.filter((column) => !segments.includes(column));
  const questions = chosen?.length ? chosen : findQuestions(answers);
  if (questions.length > 1) return surveyRows(questions, questions === chosen);
  const text = questions[0] ?? findText(answers, file);
  const speaker = findSpeaker(columns, text, file, options);
  if (speaker) return messageRows(text, speaker, file, options);
  const inCells = transcriptCells(text, file, options);
  if (inCells) return inCells;
  if (questions.length === 1 && (questions !== chosen || isQuestion(text)))
    return surveyRows(questions, questions === chosen);
  return answerRows(
    text,
    headed(columns, 'question').find((column) => column !== text),
  );
}

/** Interviews from a table: a transcript in each cell, a message or an answer in each row, or a survey. */
export function readTable(table: Column[], file: string, options: ReadOptions): FileContents {
  const { columns, notes: skipped } = withOneHeader(table);
  if (!columns[0]?.cells.length) throw unreadable(file, 'has a header but no rows. Check that it is the right file.');
  const layout = findLayout(columns, file, options);
  const { groups, by, reordered } = groupRows(columns, layout, file, options);
  const segments = options.segment?.map((name) => columnNamed(columns, name, file, '--segment')) ?? [];
  const nameColumns = headed(columns, 'name').filter((column) => !layout.used.includes(column));
  const transcripts = [...groups].map(([id, rows]): ImportedTranscript => {
    const first = (column: Column): string => rows.map((row) => cellAt(column, row)).find(Boolean) ?? '';
    const read = layout.read(rows);
    const names = [
      layout.oneInterview ? '' : nameColumns.map(first).join(' ').trim(),
      ...headed(by, 'person').map(first),
    ];
    return {
      ...read,
      source_id: typeof id === 'string' ? id : undefined,
      name: read.name ?? names.find(isName),
      metadata: Object.fromEntries(
        segments.filter(first).map((column) => [column.name.replace(/^_+/, ''), first(column)]),
      ),
    };
  });
  const unused = columns.filter((column) => ![...layout.used, ...by, reordered, ...segments].includes(column));
  const notes = [
    layout.note,
    ...skipped,
    ...(by[0] && groups.size < columns[0].cells.length
      ? [`Rows with the same ${namesOf([by[0]])} are one interview.`]
      : []),
    ...(reordered ? [`Rows were put in the order of ${namesOf([reordered])}.`] : []),
    ...(unused.length > 0 ? [`Columns left out: ${namesOf(unused)}. --segment NAME keeps one as a segment.`] : []),
  ];
  return { transcripts, notes, settings: layout.settings };
}
