import {
  counter,
  listOf,
  mostCells,
  mostColumns,
  mostRows,
  mostRowsWithBlanks,
  mostUnpackedBytes,
  tooMany,
  unreadable,
} from './limits.js';
import { fold } from './text.js';
import { type Attributes, needFewTags, walkXml } from './xml.js';
import { readZip } from './zip.js';

/** Excel writes a control character as `_x000D_`. */
function unescaped(text: string): string {
  return text
    .replace(/_x([0-9A-F]{4})_/g, (_all, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)))
    .replace(/\r\n?/g, '\n');
}

/** `rPh` is a pronunciation guide, not part of the text. */
const isCellText = (path: readonly string[]): boolean => path.at(-1) === 't' && !path.includes('rPh');

function sharedStrings(xml: string, name: string): string[] {
  const strings: string[] = [];
  walkXml(xml, name, {
    open: (tag) => tag === 'si' && strings.push(''),
    text(text, path) {
      if (isCellText(path)) strings[strings.length - 1] += text;
    },
  });
  return strings.map(unescaped);
}

/** For each cell style, whether it shows a number as a date. */
function dateStyles(xml: string, name: string): boolean[] {
  const formats = new Set(['14', '15', '16', '17', '22']);
  const styles: boolean[] = [];
  walkXml(xml, name, {
    open(tag, { numFmtId = '', formatCode = '' }, path) {
      if (tag === 'numFmt' && /yy|dd/i.test(formatCode)) formats.add(numFmtId);
      if (tag === 'xf' && path.at(-1) === 'cellXfs') styles.push(formats.has(numFmtId));
    },
  });
  return styles;
}

/** Excel counts days from the end of 1899. */
function dateText(days: number): string {
  return new Date(Math.round((days - 25_569) * 86_400) * 1000)
    .toISOString()
    .slice(0, 19)
    .replace('T00:00:00', '')
    .replace('T', ' ');
}

/** Counts the rows that hold a value, which takes a small part of the time that parsing them does. */
function needFewRows(xml: string, name: string): void {
  const [value, rowEnd] = [/<\/(?:[\w.-]{1,40}:)?[vt]>/g, /<\/(?:[\w.-]{1,40}:)?row>/g];
  const count = counter(name, mostRows, 'rows');
  while (value.test(xml)) {
    rowEnd.lastIndex = value.lastIndex;
    if (!rowEnd.test(xml)) break;
    value.lastIndex = rowEnd.lastIndex;
    count();
  }
  needFewTags(xml, name, ['row'], mostRowsWithBlanks, 'rows, counting blank ones');
}

function rowsIn(xml: string, name: string, strings: string[], dates: boolean[]): string[][] {
  const rows: string[][] = [];
  let cell: Attributes = {};
  let [value, column, cells, chars] = ['', 0, 0, 0];
  const shown = (): string => {
    if (cell.t === 's') return strings[Number(value)] ?? '';
    if (cell.t === 'b') return value === '1' ? 'TRUE' : 'FALSE';
    const number = (cell.t ?? 'n') === 'n' ? Number(value) : Number.NaN;
    if (Number.isNaN(number)) return unescaped(value);
    return dates[Number(cell.s)] && Math.abs(number) < 1e6 ? dateText(number) : String(Number(number.toPrecision(15)));
  };
  walkXml(xml, name, {
    open(tag, attributes) {
      if (tag === 'row') {
        rows.push([]);
        column = -1;
      }
      if (tag !== 'c') return;
      [cell, value] = [attributes, ''];
      const letters = [...(attributes.r?.match(/^[A-Z]+/)?.[0] ?? '')];
      column =
        letters.length > 0 ? letters.reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1 : column + 1;
    },
    text(text, path) {
      if (path.at(-1) === 'v' || isCellText(path)) value += text;
    },
    close(tag) {
      const row = rows.at(-1);
      if (tag !== 'c' || !row || value === '') return;
      if (column >= mostColumns) throw tooMany(name, mostColumns, 'columns');
      for (; row.length <= column; cells++) row.push('');
      if (cells > mostCells) throw tooMany(name, mostCells, 'cells');
      row[column] = shown();
      // One long shared string in every cell also expands far beyond the file's size.
      chars += row[column]?.length ?? 0;
      if (chars > mostUnpackedBytes) throw tooMany(name, mostUnpackedBytes, 'characters');
    },
  });
  // A workbook leaves out the blank cells at the end of a row, and a header may have some.
  const width = rows.reduce((most, { length }) => Math.max(most, length), 0);
  return rows.map((row, at) => (at < 1000 ? [...row, ...Array<string>(width - row.length).fill('')] : row));
}

/** A workbook's sheet that is named, or else all its visible ones that hold a table. */
export function readSheets(bytes: Uint8Array, name: string, wanted?: string): { sheet: string; rows: string[][] }[] {
  const parts = readZip(
    bytes,
    name,
    /^xl\/(workbook\.xml|_rels\/workbook\.xml\.rels|sharedStrings\.xml|styles\.xml|worksheets\/[^/]+\.xml)$/i,
  );
  const part = (path: string): string => parts.get(`xl/${path}`) ?? '<none/>';
  const targets = new Map<string | undefined, string>();
  walkXml(part('_rels/workbook.xml.rels'), name, {
    open: (_tag, { Id, Target = '' }) => targets.set(Id, Target.replace(/^\/?xl\//, '')),
  });
  const listed = new Map<string, { sheet: string; hidden: boolean }>();
  walkXml(part('workbook.xml'), name, {
    open: (tag, { name: sheet = '', id, state = 'visible' }) =>
      tag === 'sheet' && listed.set(targets.get(id) ?? '', { sheet, hidden: state !== 'visible' }),
  });
  if (listed.size === 0)
    throw unreadable(name, 'is an archive, but not an Excel workbook. Unpack it, or save it as .xlsx or CSV.');
  const isPreface = (sheet: string): boolean =>
    listed.size > 1 && /^(readme|instructions|about|info|cover|hinweise)$/.test(fold(sheet));
  // "Q1" and "Q-1" differ only as they are written.
  const exact = [...listed.values()].some(({ sheet }) => sheet === wanted);
  const chosen = [...listed].filter(([, { sheet, hidden }]) =>
    wanted ? (exact ? sheet === wanted : fold(sheet) === fold(wanted)) : !hidden && !isPreface(sheet),
  );
  for (const [path] of chosen) needFewRows(part(path), name);
  const [strings, dates] = [sharedStrings(part('sharedStrings.xml'), name), dateStyles(part('styles.xml'), name)];
  const sheets = chosen
    .map(([path, { sheet }]) => ({ sheet, rows: rowsIn(part(path), name, strings, dates) }))
    .filter(({ rows }) => rows.filter((row) => row.length > 0).length > 1);
  if (sheets.length > 0) return sheets;
  if (!wanted) throw unreadable(name, 'has no sheet with a header and rows. Check that it is the right file.');
  throw unreadable(name, `has no table in a sheet called ${listOf([wanted])}. ${chooseAmong([...listed.values()])}`);
}

const chooseAmong = (sheets: { sheet: string }[]): string =>
  `Choose one of ${listOf(sheets.map(({ sheet }) => sheet))} with --sheet NAME.`;

export const severalSheets = (sheets: { sheet: string }[]): string => `has several sheets. ${chooseAmong(sheets)}`;

/** The rows of a workbook's one table. Several are refused. */
export function readWorkbook(bytes: Uint8Array, name: string, wanted?: string): string[][] {
  const sheets = readSheets(bytes, name, wanted);
  if (sheets.length > 1 || !sheets[0]) throw unreadable(name, severalSheets(sheets));
  return sheets[0].rows;
}
