import { basename } from 'node:path';
import { z } from 'zod';
import { EarshotError, parseInput } from '../../platform/errors.js';
import { mostFileBytes, mostFiles } from '../../platform/formats/limits.js';
import { digest } from '../../platform/ids.js';
import { fileResult, operation } from '../../platform/operation/operation.js';
import { readCursor, writeCursor } from '../../platform/paging.js';
import { readUserFile } from '../../platform/terminal/files.js';
import { shorten } from '../../platform/text.js';
import { privacyModes } from '../studies/spec/spec.js';
import { previewText } from './plan-text.js';
import { csvTables, exportOptions, importOptions, importResult } from './schemas.js';
import { formatFor, importText, printExport } from './terminal.js';
import { filePlan, previewOptions, readOptions } from './transcripts/plan.js';
import type { UserFile } from './transcripts/transcript.js';

const file = z
  .object({
    name: z.string().min(1).describe('With its ending, such as call.vtt'),
    content: z
      .custom<string | Uint8Array>((given) => typeof given === 'string' || given instanceof Uint8Array, 'expected text')
      .meta({ type: 'string', description: 'The text of a text file. The library also takes the bytes of any file' })
      .optional(),
    content_base64: z.string().optional().describe('The bytes of any file'),
    options: readOptions.optional().describe('Corrections for this file alone'),
  })
  .refine(
    ({ content, content_base64 }) => (content === undefined) !== (content_base64 === undefined),
    'give either content or content_base64',
  );

function bytesIn({ name, content, content_base64: text = '' }: z.output<typeof file>): Uint8Array {
  if (content !== undefined) return typeof content === 'string' ? Buffer.from(content) : content;
  const bytes = Buffer.from(text, 'base64');
  // The decoder skips what it cannot read. If it skipped nothing, a large file is spared the slow pattern.
  const isWhole = bytes.length === Buffer.byteLength(text, 'base64') && Buffer.byteLength(text) === text.length;
  if (isWhole || !/[^\w+/=\s-]/.test(text)) return bytes;
  throw new EarshotError(
    'invalid_input',
    `content_base64 is not base64 in ${shorten(name, 200)}. Encode the file's bytes, or give its text as content.`,
  );
}

const files = z.array(file).min(1).max(mostFiles, `give at most ${mostFiles} at once`);
const userFiles = (given: z.output<typeof files>): UserFile[] =>
  given.map((each) => ({ name: each.name, bytes: bytesIn(each), options: each.options }));
// Base64 takes four bytes for three.
const mostBytes = Math.ceil(mostFileBytes * 1.4);

const paths = z
  .array(z.string())
  .describe('CSV, TSV, XLSX, WebVTT, SRT, text, DOCX, PDF, HTML, JSON from Whisper or Earshot, or a recording');
const filesAt = (given: string[]): UserFile[] =>
  given.map((path) => ({ name: basename(path), bytes: readUserFile(path, mostFileBytes) }));
const asInput = (read: UserFile[]): object[] => read.map(({ bytes, ...each }) => ({ ...each, content: bytes }));
const readFlags = {
  text_column: '--text-column <column>',
  interviewer: '--interviewer <name>',
  segment: '--segment <column>',
  columns: '--column <heading=role>',
  speakers: '--speaker <name=role>',
  proposed: false,
} as const;

export const previewImport = operation({
  summary: 'Says how files would be read, what would be left out, and what is in doubt. Stores nothing.',
  scopes: ['interviews:write'],
  effect: 'read',
  input: previewOptions.extend({ files }),
  output: z.object({ plans: z.array(filePlan) }),
  run: async ({ app, actor }, { files, ...options }) => ({
    plans: await (await import('./transcripts/prepare.js')).planFiles(app, actor, userFiles(files), options),
  }),
  route: { at: 'POST /imports/preview', mostBytes, safeToRepeat: true },
  command: {
    usage: 'preview <files...>',
    fields: { files: paths },
    flags: readFlags,
    toInput: ({ files }) => ({ files: asInput(filesAt(files)) }),
    text: previewText,
  },
});

const names = z.array(z.string()).optional();

export const importTranscripts = operation({
  summary: 'Adds transcripts to a study, which is created if it is missing.',
  scopes: ['interviews:write'],
  effect: 'repeatable',
  input: importOptions.extend({
    study: z.string(),
    files,
  }),
  output: importResult,
  async run({ app, actor }, { study, files, ...options }) {
    return (await import('./import.js')).importFiles(app, actor, study, userFiles(files), options);
  },
  route: { at: 'POST /studies/:study/imports', status: 201, mostBytes },
  tool: {
    name: 'import_transcripts',
    description: "Adds a file's text (CSV, VTT, SRT, labelled text, Earshot JSON) to a study, creating it if missing.",
    fields: {
      content: z.string(),
      files: z.array(z.unknown()).default([]),
      interviewer: names,
      text_column: names,
      segment: names,
      speaker_column: z.string().optional(),
      id_column: z.string().optional(),
      privacy: z.enum(privacyModes).optional(),
      dry_run: z.boolean().optional(),
    },
    toInput: ({ content, files }) => ({ files: [{ name: 'The content', content }, ...files] }),
    unlisted: [
      'files',
      'sheet',
      'encoding',
      'title',
      'language',
      'goal',
      'columns',
      'speakers',
      'separate_speakers',
      'accept',
      'use_model',
      'proposed',
    ],
    output: z.looseObject({
      interviews: z.number(),
      messages: z.number(),
      duplicates: z.number(),
      notes: z.array(z.string()),
    }),
  },
  command: {
    usage: 'import <study> <files...>',
    fields: { files: paths },
    flags: readFlags,
    async toInput({ files, ...given }, call) {
      const read = filesAt(files);
      if (!process.stdin.isTTY || !process.stderr.isTTY) return { files: asInput(read) };
      const options = parseInput(previewOptions, given, 'The command');
      options.language ??= await (await import('./transcripts/prepare.js')).languageFor(
        call.app,
        call.actor,
        given.study,
        read,
      );
      const settled = await (await import('./ask-doubts.js')).settleAtTerminal(call, read, options);
      return { files: asInput(settled), use_model: false };
    },
    text: (result, { dry_run }) => importText(result, dry_run),
  },
});

const pageChars = 30_000;

/** One page of an exported text. The cursor holds the text's digest, so that pages of two versions are never mixed. */
function pageOfExport({ name, body }: z.output<typeof fileResult>, cursor?: string): object {
  const [text, edition] = [String(body), digest(body).slice(0, 12)];
  const [start, begun] = cursor ? readCursor(cursor, z.tuple([z.int().min(0), z.string()])) : [0, edition];
  if (begun !== edition)
    throw new EarshotError('conflict', 'The study has changed since the first page. Begin again without a cursor.');
  // A page does not end between the two halves of an emoji.
  const end = start + pageChars - Number(/[\uDC00-\uDFFF]/.test(text[start + pageChars] ?? ''));
  return {
    name,
    content: text.slice(start, end),
    next_cursor: end < text.length ? writeCursor([end, edition]) : null,
  };
}

export const exportStudy = operation({
  summary: "Returns a study's transcripts and analysis as one file.",
  scopes: ['interviews:read'],
  effect: 'read',
  input: exportOptions.extend({ study: z.string(), format: exportOptions.shape.format.default('json') }),
  output: fileResult,
  async run({ app, actor, warn, surface }, { study, ...options }) {
    const { format, table, transcripts } = options;
    if (table && format !== 'csv') warn(`"table" was ignored, since it applies to csv and not to ${format}.`);
    if (options.case_codes && format !== 'qdpx')
      warn(`"case_codes" was ignored, since it applies to qdpx and not to ${format}.`);
    const holdsTranscripts = format !== 'qdc' && (format !== 'csv' || (table ?? 'messages') === 'messages');
    if (transcripts && !holdsTranscripts)
      warn('"transcripts" was ignored, since this file cannot hold them. Use md or html.');
    return (await import('./export/export.js')).exportStudy(app, actor, study, options, {
      asBytes: surface === 'api' || surface === 'dashboard',
    });
  },
  route: { at: 'GET /studies/:study/export' },
  tool: {
    name: 'export_study',
    description:
      'Returns a study as a file, a page at a time. redact removes e-mails, phones, known names and redact_names.',
    untrusted: true,
    fields: {
      format: exportOptions.shape.format.exclude(['qdpx', 'docx']),
      table: z.enum(csvTables).optional(),
      redact: z.boolean().optional(),
      redact_names: names,
      cursor: z.string().optional(),
    },
    unlisted: ['transcripts', 'case_codes'],
    output: z.object({ name: z.string(), content: z.string(), next_cursor: z.string().nullable() }),
    result: (exported, { cursor }) => pageOfExport(exported, cursor),
  },
  command: {
    usage: 'export <study>',
    fields: {
      format: exportOptions.shape.format.optional().describe('Default: the ending of --out, or else json'),
      out: z.string().optional().describe('The file to write. Default: standard output'),
    },
    flags: { redact_names: '--redact-name <name...>' },
    toInput: (given) => ({ format: formatFor(given) }),
    print: printExport,
  },
});
