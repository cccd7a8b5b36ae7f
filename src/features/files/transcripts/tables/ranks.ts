// Some tools give each option of a ranking a column of its own, which holds its place. Together they are one question.
import { fold } from '../../../../platform/formats/text.js';
import { asksForOrder } from '../../../studies/guide/closed.js';
import { countWords, type Ledger } from '../ledger.js';
import type { Field } from './columns.js';

/** The question and the option, if all that the column holds could be places. */
function partsOf({ name, cells }: Field): [question: string, option: string] | undefined {
  const [, question, option] = name.match(/^(.+) \[(.+)\]$/) ?? name.match(/^(.+) - (.+)$/) ?? [];
  return question && option && cells.every((cell) => /^\d{0,2}$/.test(cell)) ? [question, option] : undefined;
}

/** A grid of ratings looks the same, until someone gives two things the same number or leaves one out. */
function asRanking(run: Field[], name: string, ledger: Ledger): Field | undefined {
  const options = run.map((column) => partsOf(column)?.[1] ?? '');
  const rows = (run[0]?.cells ?? []).map((_cell, row) =>
    options
      .map((option, at) => ({ option, place: run[at]?.cells[row] ?? '' }))
      .filter(({ place }) => place)
      .sort((a, b) => Number(a.place) - Number(b.place)),
  );
  const inOrder = rows.every((row) => row.every(({ place }, at) => Number(place) === at + 1));
  const whole = rows.filter(({ length }) => length > 2).length;
  if (!inOrder || !(whole >= 8 || (asksForOrder(name) && rows.some(({ length }) => length > 1)))) return undefined;
  const picks = rows.map((row) => row.map(({ option }) => option));
  const cells = picks.map((picked) => picked.join(', '));
  ledger.source += countWords(cells) - countWords(run.flatMap((column) => column.cells));
  return { name, key: fold(name), cells, asked: true, ticked: { options, picks, ranked: true } };
}

export function withRanksJoined(columns: Field[], ledger: Ledger): Field[] {
  const runs: { question?: string; run: Field[] }[] = [];
  for (const column of columns) {
    const [question] = partsOf(column) ?? [];
    const last = runs.at(-1);
    if (question && last?.question === question) last.run.push(column);
    else runs.push({ question, run: [column] });
  }
  return runs.flatMap(({ question, run }) => (question && asRanking(run, question, ledger)) || run);
}
