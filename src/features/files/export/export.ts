import type { App } from '../../../platform/app/app.js';
import { EarshotError, parseInput } from '../../../platform/errors.js';
import { toCsv } from '../../../platform/formats/csv.js';
import { type Actor, can, need } from '../../../platform/operation/actor.js';
import { audit } from '../../access/audit.js';
import { latestReport } from '../../analysis/report/report.js';
import type { Report } from '../../analysis/results/schemas.js';
import { needGroup, studyToRead } from '../../studies/minimum-group.js';
import { type ExportOptions, exportOptions } from '../schemas.js';
import { type Corpus, readTranscripts } from './corpus.js';
import { toHtml, toMarkdown } from './documents.js';
import { redact } from './redact.js';
import { toQdc, toQdpx } from './refi.js';
import { findingRows, interviewRows, messageRows, quoteRows } from './sheets.js';

export interface ExportedFile {
  name: string;
  type: string;
  body: string | Uint8Array<ArrayBuffer>;
}

function reportIn({ study, report }: Corpus): Report {
  if (report) return report;
  throw new EarshotError(
    'not_found',
    `"${study.slug}" has no analysis to export yet. Analyze it first: earshot analyze ${study.slug}`,
  );
}

function codebookOf(corpus: Corpus): string {
  if (reportIn(corpus).categories.length > 0) return toQdc(reportIn(corpus));
  throw new EarshotError(
    'not_found',
    'The analysis has no category, so there is no codebook. Add interviews and analyze again.',
  );
}

function toJson({ study, transcripts, report }: Corpus): string {
  const { slug, title, privacy, spec } = study;
  const about = { slug, title, privacy, language: spec.language, min_group: spec.min_group, questions: spec.questions };
  return `${JSON.stringify({ format: 1, study: about, interviews: transcripts, analysis: report }, null, 2)}\n`;
}

const tables = {
  messages: messageRows,
  interviews: interviewRows,
  quotes: (corpus: Corpus) => quoteRows(reportIn(corpus)),
  findings: (corpus: Corpus) => findingRows(reportIn(corpus)),
};

type Write = (corpus: Corpus, options: ExportOptions) => ExportedFile['body'] | Promise<string>;
const writers: Record<ExportOptions['format'], [type: string, write: Write]> = {
  json: ['application/json', toJson],
  md: ['text/markdown; charset=utf-8', toMarkdown],
  html: ['text/html; charset=utf-8', toHtml],
  csv: ['text/csv; charset=utf-8', (corpus, { table = 'messages' }) => toCsv(tables[table](corpus))],
  qdpx: ['application/zip', toQdpx],
  qdc: ['application/xml', codebookOf],
};

/** A study as one file, with as much as its privacy mode lets a researcher read. */
export async function exportStudy(app: App, actor: Actor, slug: string, given: ExportOptions): Promise<ExportedFile> {
  const study = await studyToRead(app, actor, slug);
  const parsed = parseInput(exportOptions, given, 'The export');
  const options = { ...parsed, redact: parsed.redact || Boolean(parsed.redact_names?.length) };
  const { format, table } = options;
  const onlyAnalysis = format === 'qdc' || table === 'quotes' || table === 'findings';
  if (onlyAnalysis || format === 'md' || format === 'html') need(actor, 'analysis:read');
  if (onlyAnalysis) await needGroup(app.db, study);
  const report = can(actor, 'analysis:read') ? await latestReport(app, study) : null;
  const corpus = { study, report, transcripts: await readTranscripts(app, study) };
  const [type, write] = writers[format];
  const body = await write(options.redact ? await redact(app, corpus, options.redact_names) : corpus, options);
  await audit(app, app.db, actor, `study.export.${format}`, study.slug);
  return { name: `${study.slug}${format === 'csv' && table ? `-${table}` : ''}.${format}`, type, body };
}
