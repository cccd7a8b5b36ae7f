import { parse } from 'yaml';
import { messageOf, parseInput } from '../../platform/errors.js';
import { listOf, megabyte, mostDocumentBytes, needSize, unreadable } from '../../platform/formats/limits.js';
import { type Column, readDelimited, toColumns } from '../../platform/formats/table.js';
import { decodeText, fold } from '../../platform/formats/text.js';
import { readWorkbook } from '../../platform/formats/xlsx.js';
import { walkXml } from '../../platform/formats/xml.js';
import { isZip, readZip } from '../../platform/formats/zip.js';
import { type Code, type Codebook, codebookSchema } from '../coding/options.js';

/** The headings and keys that can name each field, as `fold` writes them, with the likeliest first. */
const fields: Record<keyof Code, string[]> = {
  name: 'name codename categoryname label code codes category categories theme themes keypoint title kategorie thema'.split(
    ' ',
  ),
  definition: 'definition description meaning memo comment beschreibung'.split(' '),
  rule: 'rule codingrule rules codingrules whentouse inclusioncriteria criteria regel kodierregel'.split(' '),
  example: 'example examples anchor anchorexample anchorquote quote beispiel ankerbeispiel'.split(' '),
};
const isHeading = (key: string): boolean => Object.values(fields).some((names) => names.includes(key));

/** A code from named values, whatever the names' case. */
function codeFrom(entries: [string, unknown][]): Partial<Code> {
  const values = new Map(entries.map(([key, value]) => [fold(key), [value ?? []].flat().join('\n')]));
  const read = (field: keyof Code): string | undefined => fields[field].map((key) => values.get(key)).find(Boolean);
  return { name: read('name'), definition: read('definition'), rule: read('rule'), example: read('example') };
}

function fromRows(rows: string[][], file: string): Partial<Code>[] {
  const columns: Column[] = toColumns(rows, file, isHeading);
  const [first] = columns;
  if (columns.some(({ key }) => fields.name.includes(key)))
    return (first?.cells ?? []).map((_cell, row) => codeFrom(columns.map(({ key, cells }) => [key, cells[row]])));
  // A single column is a list of names, so its first row is a code and not a header.
  if (first && columns.length === 1) return [first.name, ...first.cells].map((name) => ({ name }));
  throw unreadable(
    file,
    `has no column called "name". Give that heading to one of ${listOf(columns.map(({ name }) => name))}.`,
  );
}

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A list of names or of codes, a map from names to definitions or to codes, or either under `codes`. */
function fromData(data: unknown): Partial<Code>[] {
  if (Array.isArray(data)) {
    return data.flatMap((entry) => {
      if (!isRecord(entry)) return { name: String(entry ?? '') };
      const code = codeFrom(Object.entries(entry));
      return code.name || Object.keys(entry).length > 1 ? code : fromData(entry);
    });
  }
  if (!isRecord(data)) return [];
  const nested = Object.entries(data).find(
    ([key, value]) => /^(codes|codebook|categories|themes)$/i.test(key) && typeof value === 'object',
  );
  if (nested) return fromData(nested[1]);
  return Object.entries(data).map(([name, value]) => ({
    ...codeFrom(isRecord(value) ? Object.entries(value) : [['definition', value]]),
    name,
  }));
}

function fromYaml(text: string, file: string): Partial<Code>[] {
  needSize(file, text.length, megabyte);
  try {
    return fromData(parse(text, { logLevel: 'error' }));
  } catch (error) {
    throw unreadable(
      file,
      `is not valid YAML or JSON (${messageOf(error).split('\n')[0]?.replace(/:$/, '')}). Correct it there.`,
    );
  }
}

/** REFI-QDA codes are a tree. Folders are left out, and a name that several parents use takes its parent's. */
function fromRefi(xml: string, file: string): Partial<Code>[] {
  const all: { name: string; parent?: string; codable: boolean; description: string }[] = [];
  const open: typeof all = [];
  walkXml(xml, file, {
    open(tag, { name = '', isCodable = 'true' }) {
      if (tag !== 'Code') return;
      const code = { name, parent: open.at(-1)?.name, codable: /^(true|1)$/i.test(isCodable), description: '' };
      all.push(code);
      open.push(code);
    },
    text(text, path) {
      const code = open.at(-1);
      if (code && path.at(-1) === 'Description') code.description += text;
    },
    close: (tag) => tag === 'Code' && open.pop(),
  });
  const codes = all.filter(({ codable }) => codable);
  const uses = new Map<string, number>();
  for (const { name } of codes) uses.set(name.toLowerCase(), (uses.get(name.toLowerCase()) ?? 0) + 1);
  return codes.map(({ name, parent, description }) => {
    const [definition, ...rest] = description.split(/^(Coding rule|Example): /m).map((part) => part.trim());
    const labelled = rest.flatMap((label, at): [string, unknown][] => (at % 2 === 0 ? [[label, rest[at + 1]]] : []));
    const full = parent && uses.get(name.toLowerCase()) !== 1 ? `${parent}: ${name}` : name;
    return codeFrom([['name', full], ['definition', definition], ...labelled]);
  });
}

function readCodes(bytes: Uint8Array, file: string): Partial<Code>[] {
  if (isZip(bytes)) {
    const [project] = readZip(bytes, file, /\.qde$/i).values();
    return project ? fromRefi(project, file) : fromRows(readWorkbook(bytes, file), file);
  }
  const text = decodeText(bytes, file);
  if (/^\s*</.test(text)) return fromRefi(text, file);
  const isYaml =
    /\.(ya?ml|json)$/i.test(file) || (!/\.[ct]sv$/i.test(file) && /^(?:[[{]|- |---|\w+:$)/m.test(text.slice(0, 500)));
  return isYaml ? fromYaml(text, file) : fromRows(readDelimited(text, file, isHeading), file);
}

/** A codebook from CSV, TSV, XLSX, YAML, JSON or REFI-QDA (.qdc, or the codes of a .qdpx). */
export function readCodebook(bytes: Uint8Array, name: string): Codebook {
  needSize(name, bytes.length, mostDocumentBytes);
  const codes = readCodes(bytes, name);
  const nameless = codes.findIndex((code) => !code.name?.trim());
  if (nameless >= 0) throw unreadable(name, `has no name for code ${nameless + 1}. Give it one, or remove it.`);
  const seen = new Set<string | undefined>();
  const twice = codes.find((code) => seen.size === seen.add(code.name?.trim().toLowerCase()).size);
  if (twice) throw unreadable(name, `has the code ${listOf([twice.name ?? ''])} twice. Rename or remove one.`);
  return parseInput(codebookSchema, codes, `The codebook ${name}`);
}
