import { unreadable } from '../../../../platform/formats/limits.js';
import { marks, sampleOf } from '../ledger.js';
import { answerRoles, type FilePlan } from '../plan.js';
import { isName } from '../speakers.js';
import type { FileContents, ImportedTranscript, Source } from '../transcript.js';
import { cellAt, columnNamed, type Field, headed, isProse, type Layout, namesOf, wordsIn } from './columns.js';
import { recognise } from './exporters.js';
import { groupRows } from './grouping.js';
import { findLayout } from './layouts.js';
import { findIds } from './people.js';
import { personalIn } from './personal.js';
import { Roles, stemsOf, type Verdict, whyNoAnswer } from './roles.js';

/** Gives the remaining columns their reasons, and enters the words of every column that no message holds. */
function describeColumns(roles: Roles, layout: Layout | undefined, { options, ledger }: Source): FilePlan['columns'] {
  const stems = stemsOf(roles.columns);
  const remaining = (column: Field): Verdict => {
    const reason = whyNoAnswer(column, stems) ?? personalIn(column)?.holds;
    if (reason || options.text_column?.length)
      return { role: 'left_out', reason: reason ?? 'not among the columns that you chose' };
    return isProse(column)
      ? { role: 'left_out', reason: 'other columns of sentences', spare: true }
      : { role: 'left_out', reason: 'neither a question nor sentences' };
  };
  const others = {
    speaker: marks,
    id: 'ids',
    order: 'ids',
    name: 'personal data: names',
    segment: 'segments, which are kept beside the messages',
  };
  return roles.columns.map((column, at) => {
    const { role, reason, spare } = roles.verdicts.get(column) ?? remaining(column);
    const words = wordsIn(column);
    const isRead = answerRoles.includes(role) || (role === 'question' && layout?.kind === 'answer_rows');
    // The plan is shown to others too, so a sample keeps only the shape of what names a person.
    const isPersonal =
      role === 'name' ||
      reason.startsWith('personal') ||
      (role === 'id' && personalIn(column)?.holds.startsWith('personal'));
    const sample = sampleOf(column.cells).map((cell) =>
      isPersonal ? cell.replace(/(?<=[\p{L}\p{N}])[\p{L}\p{N}]/gu, '•') : cell,
    );
    if (spare) ledger.leaveUnsure(reason, column.cells);
    else if (!isRead || !layout)
      ledger.leave(
        role in others
          ? others[role as keyof typeof others]
          : role === 'left_out'
            ? reason
            : 'columns that are not read',
        sample,
        words,
      );
    return { number: at + 1, name: column.name, role, reason, sample, words };
  });
}

/** Interviews from a table: a transcript in each cell, a message or an answer in each row, or a survey. */
export function readTable(rows: string[][], source: Source): FileContents {
  const { file, options } = source;
  const { columns, exporter, notes: skipped } = recognise(rows, source);
  if (!columns[0]?.cells.length) throw unreadable(file, 'has a header but no rows. Check that it is the right file.');
  const roles = new Roles(columns, source);
  const layout = findLayout(roles, source);
  if (!layout)
    return {
      layout: 'unknown',
      exporter,
      transcripts: [],
      columns: describeColumns(roles, layout, source),
      doubts: roles.doubts,
      notes: skipped,
    };
  const nameColumns = [...roles.with('name'), ...headed([...roles.free, ...roles.with('segment', 'id')], 'name')];
  const ids = findIds(roles, layout, options);
  const { groups, reordered } = groupRows(roles, layout, ids);
  const by = [ids.person, ids.thread].flatMap((column) => column ?? []);
  // A column may be a segment and have another role too.
  const segments = [
    ...new Set([
      ...roles.with('segment'),
      ...(options.segment ?? []).map((name) => columnNamed(columns, name, file, '--segment')),
    ]),
  ];
  const unused = columns.filter((column) =>
    ['left_out', 'name'].includes(roles.verdicts.get(column)?.role ?? 'left_out'),
  );
  for (const column of layout.oneInterview ? [] : nameColumns)
    if (column.cells.some(Boolean)) roles.set(column, 'name', 'never an answer; it shows only in a named study');
  const transcripts = [...groups].map(([id, rows]): ImportedTranscript => {
    const first = (column: Field): string => rows.map((row) => cellAt(column, row)).find(Boolean) ?? '';
    const read = layout.read(rows);
    const names = [
      layout.oneInterview ? '' : nameColumns.map(first).join(' ').trim(),
      ...headed(by, 'person').map(first),
    ];
    return {
      ...read,
      source_id: typeof id === 'string' && (!ids.inferred || rows.length > 1) ? id : undefined,
      name: read.name ?? names.find(isName),
      metadata: Object.fromEntries(
        segments.filter(first).map((column) => [column.name.replace(/^_+/, ''), first(column)]),
      ),
    };
  });
  const isLong = layout.kind === 'answer_rows' && roles.with('question').length > 0 && by.length === 0;
  const notes = [
    layout.note,
    ...(layout.advice ? [layout.advice] : []),
    ...skipped,
    ...(by[0] && groups.size < columns[0].cells.length
      ? [`Rows with the same ${namesOf([by[0]])} are one interview.`]
      : []),
    ...(isLong && !options.id_column
      ? ['Each row counts as another person.', '--id-column NAME joins the rows of one person.']
      : []),
    ...(reordered ? [`Rows were put in the order of ${namesOf([reordered])}.`] : []),
    ...(unused.length > 0
      ? [`Columns left out: ${namesOf(unused)}.`, '--segment NAME keeps a column as a segment.']
      : []),
  ];
  return {
    layout: layout.kind,
    exporter: layout.kind === 'survey' || exporter !== 'Google Forms' ? exporter : undefined,
    transcripts,
    settings: layout.settings,
    columns: describeColumns(roles, layout, source),
    speakers: layout.cast?.speakers,
    doubts: [...(layout.cast?.doubts ?? layout.doubts ?? []), ...roles.doubts],
    notes,
  };
}
