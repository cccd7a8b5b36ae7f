// Recognises a file by its content, since names are often wrong or missing, and hands it to the reader of its kind.
import { isUtf8 } from 'node:buffer';
import { isWord, type Paragraph, readDocx } from '../../../platform/formats/docx.js';
import { isHtml, readHtml } from '../../../platform/formats/html.js';
import { mostFileBytes, needSize, unreadable } from '../../../platform/formats/limits.js';
import { isPdf, readPdf } from '../../../platform/formats/pdf.js';
import { readDelimited } from '../../../platform/formats/table.js';
import { decodeText, fold } from '../../../platform/formats/text.js';
import { readSheets, severalSheets } from '../../../platform/formats/xlsx.js';
import { isZip } from '../../../platform/formats/zip.js';
import { toReading } from './account.js';
import { readExport } from './earshot-json.js';
import { countWords, Ledger } from './ledger.js';
import { headingTest } from './tables/columns.js';
import { readTable } from './tables/tables.js';
import { readParagraphs, readPieces, readText } from './talk.js';
import { captionsIn } from './text/captions.js';
import { readLine } from './text/lines.js';
import { recordingIn, segmentsIn } from './text/segments.js';
import type { FileContents, Reading, ReadOptions, Source } from './transcript.js';

/** Whether text that is not named as a table begins like one: known headings, and no speaker's label before them. */
function hasHeader(text: string, isHeading: (key: string) => boolean): boolean {
  const lines = text
    .slice(0, 20_000)
    .split('\n')
    .filter((line) => line.trim())
    .slice(0, 4);
  const labelled = lines.findIndex((line) => readLine(line).label);
  return lines.slice(0, labelled < 0 ? undefined : labelled).some((line, at) => {
    const cells = line.split(/[,;\t|]/).map(fold);
    return cells.length > 1
      ? cells.some(isHeading) && !/, |\.$/.test(cells.length > 2 ? '' : line)
      : at === 0 && labelled < 0 && cells[0] === 'text';
  });
}

function readJson(text: string, source: Source): FileContents {
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch {
    throw unreadable(source.file, 'is not valid JSON, and may be cut short. Export it again.');
  }
  const pieces = segmentsIn(data);
  if (!pieces) return readExport(data, source);
  source.ledger.source = countWords(pieces.map((piece) => piece.text));
  const contents = readPieces(pieces, source);
  const recording = recordingIn(data);
  if (!recording) return contents;
  return {
    ...contents,
    transcripts: contents.transcripts.map((transcript) => ({ ...transcript, recording: recording.digest })),
    notes: [
      ...contents.notes,
      `Transcribed by ${recording.recognizer} in the language "${recording.language}". It may have misheard.`,
    ],
  };
}

function readDocument(paragraphs: Paragraph[], source: Source): FileContents {
  source.ledger.source += countWords(paragraphs.map(({ text }) => text));
  return readParagraphs(paragraphs, source);
}

function readWorkbook(bytes: Uint8Array, source: Source): FileContents {
  const { file, options } = source;
  const sheets = readSheets(bytes, file, options.sheet);
  if (sheets.length === 1 && sheets[0]) {
    const contents = readTable(sheets[0].rows, source);
    if (options.sheet) contents.notes.push(`Read from the sheet "${sheets[0].sheet}".`);
    return contents;
  }
  const choices = sheets.map(({ sheet }) => ({ label: sheet, options: { sheet } }));
  const question = 'The workbook has several sheets. Which one holds the answers? Add the file again for another.';
  return {
    layout: 'unknown',
    transcripts: [],
    notes: [],
    doubts: [{ question, choices, refusal: severalSheets(sheets) }],
  };
}

async function readAny(bytes: Uint8Array, source: Source): Promise<FileContents> {
  const { file, options, ledger } = source;
  if (isPdf(bytes)) {
    const { paragraphs, margins } = await readPdf(bytes, file);
    ledger.source = ledger.leave('page numbers, headers and footers', margins);
    return readDocument(paragraphs, source);
  }
  if (isZip(bytes)) return isWord(bytes) ? readDocument(readDocx(bytes, file), source) : readWorkbook(bytes, source);
  const text = decodeText(bytes, file, options.encoding ?? '');
  if (/^\s*(?:\{\s*"|\[\s*\{)/.test(text) || /\.json$/i.test(file)) return readJson(text, source);
  if (isHtml(text, file)) return readDocument(readHtml(text, file), source);
  const isHeading = headingTest(options);
  const isNamedTalk = /\.(vtt|srt|md)$/i.test(file) || captionsIn(text);
  if (!isNamedTalk && (/\.([ct]sv|tab)$/i.test(file) || options.text_column?.length || hasHeader(text, isHeading)))
    return readTable(readDelimited(text, file, isHeading), source);
  // Markdown that was made from a Word file has a backslash at each line break and quotation mark. A link with
  // no words, such as an arrow back to the top, is markup too.
  const talk = /\.md$/i.test(file)
    ? text.replace(/(?<!\\)\\(?=$|['"])|<a [^<>]{1,200}>[^\p{L}\p{N}<]{0,8}<\/a>/gmu, '')
    : text;
  ledger.source = countWords(talk);
  return readText(talk, source);
}

/** Recognises a file and reads it. It touches nothing else, and a doubt is returned in the plan, not thrown. */
export async function readFile(bytes: Uint8Array, file: string, options: ReadOptions = {}): Promise<Reading> {
  needSize(file, bytes.length, mostFileBytes);
  const source = { file, options, ledger: new Ledger() };
  const contents = await readAny(bytes, source);
  // A file with zero bytes is an archive or UTF-16. Any other that is not UTF-8 is in a code page, which it cannot
  // declare.
  if (!options.encoding && !isPdf(bytes) && !bytes.includes(0) && !isUtf8(bytes))
    contents.notes.push(
      'Not Unicode, so read as Western European text.',
      '--encoding NAME mends accents that look wrong.',
    );
  return toReading(contents, source);
}
