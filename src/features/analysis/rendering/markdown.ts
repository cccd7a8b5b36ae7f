import { plural } from '../../../platform/text.js';
import { speakerOf } from '../../interviews/transcripts/transcripts.js';
import type { Category, Finding, InterviewSummary, QuestionSummary, Report, Unit } from '../results/schemas.js';
import { type Evidence, evidenceOf } from './evidence.js';
import * as words from './wording.js';

/** Users' text on one line, in which nothing can become a link, an image, a heading or HTML. */
export function plain(text: string): string {
  return text
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
    .replace(/[\\`*[\]<>|~]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|&(?=#?\w{1,32};)|^[#=]|^[+-](?!\d)|#$/gu, '\\$&')
    .replace(/^(\d{1,9})([.)])(?= |$)/, '$1\\$2');
}

export function blockquote(text: string): string {
  return text
    .split(/[\r\n]+/)
    .map(plain)
    .filter(Boolean)
    .map((line) => `> ${line}`)
    .join('\n>\n');
}

function table(head: string[], rows: string[][]): string {
  const line = (cells: string[]): string => `| ${cells.join(' | ')} |`;
  return [line(head.map(plain)), line(head.map(() => '---')), ...rows.map((row) => line(row.map(plain)))].join('\n');
}

const list = (lines: string[]): string => lines.map((line) => `- ${plain(line)}`).join('\n');
const section = (heading: string, blocks: string[]): string[] =>
  blocks.some(Boolean) ? [`## ${heading}`, ...blocks] : [];

function quote(unit: Unit): string {
  const asked = unit.question ? `, asked “${plain(unit.question)}”` : '';
  return `${blockquote(unit.quote)}\n>\n> — ${plain(speakerOf(unit))}${asked}`;
}

function findingBlocks(finding: Finding, evidence: Evidence): string[] {
  const quotes = (ids: string[], most: number): string[] => evidence.units(ids.slice(0, most)).map(quote);
  const categories = evidence.categories(finding.category_ids).map(({ name }) => plain(name));
  return [
    `### ${plain(finding.title)}`,
    [`**${finding.strength}**`, words.evidenceLine(finding, evidence.report), ...categories].join(' · '),
    plain(finding.description),
    ...(finding.sides.length > 0
      ? finding.sides.flatMap(({ label, unit_ids }) => [`#### ${plain(label)}`, ...quotes(unit_ids, 2)])
      : quotes(finding.unit_ids, 3)),
  ];
}

function questionBlocks(question: QuestionSummary, evidence: Evidence): string[] {
  const { distribution } = question;
  const rows = distribution?.values.map((value) => [
    words.valueLabel(value),
    `${value.count}`,
    words.percent(value.count, distribution.answers),
  ]);
  return [
    `### ${plain(words.questionTitle(question))}`,
    plain(question.summary),
    ...(distribution && rows ? [words.npsLine(distribution), table(['Answer', 'Count', 'Share'], rows)] : []),
    ...evidence.units(question.unit_ids.slice(0, 1)).map(quote),
  ];
}

function categoryBlocks(category: Category, evidence: Evidence): string[] {
  return [
    `### ${plain(category.name)}`,
    plain(category.definition),
    category.rule && `Coding rule: ${plain(category.rule)}`,
    ...evidence.units([category.anchor_unit_id]).map(quote),
  ];
}

function interviewLine(interview: InterviewSummary): string {
  const outputs = interview.outputs.map(
    ({ name, value, source }) =>
      `\n  - ${plain(`${name}: ${words.outputText(value)}${source ? ` (“${source.quote}”)` : ''}`)}`,
  );
  return `- **${plain(speakerOf(interview))}**: ${plain(interview.summary)}${outputs.join('')}`;
}

/** The report as Markdown. `brief` leaves out the codebook and the interviews, which grow with the study. */
export function reportMarkdown(report: Report, { brief = false } = {}): string {
  const evidence = evidenceOf(report);
  const categories = report.categories.map((category) => [
    category.name,
    words.reach(category),
    `${category.units}`,
    category.units > 0 ? words.toneLine(evidence.unitsOf(category)) : '',
  ]);
  const comparisons = report.comparisons.flatMap((comparison) => {
    const { title, head, rows, note = '' } = words.comparisonGrid(comparison, report);
    return [
      `### ${plain(title)}`,
      table(
        ['Group (size)', ...head],
        rows.map(({ label, cells }) => [label, ...cells.map(({ text }) => text)]),
      ),
      note,
    ];
  });
  const blocks = [
    `# ${plain(report.study.title)}`,
    `${words.scopeLine(report)}. ${plural(report.totals.units, 'quote')}: ${words.toneLine(report.units)}.`,
    words.staleLine(report) ?? '',
    ...section(
      'Categories',
      categories.length > 0 ? [table(['Category', 'Raised by', 'Quotes', 'Sentiment'], categories)] : [],
    ),
    ...words.findingsByType(report).flatMap(({ type, findings }) =>
      section(
        words.findingKinds[type].heading,
        findings.flatMap((finding) => findingBlocks(finding, evidence)),
      ),
    ),
    ...section(
      'Questions',
      report.questions.flatMap((question) => questionBlocks(question, evidence)),
    ),
    ...section('Segments', comparisons),
    ...section('Saturation', [plain(report.saturation.summary)]),
    ...section('Method', [list([...words.methodLines(report), words.strengthRule])]),
    ...section('Limits and what was left out', [list(words.leftOutLines(report))]),
    ...section('Codebook', brief ? [] : report.categories.flatMap((category) => categoryBlocks(category, evidence))),
    ...section('Interviews', brief ? [] : [report.interviews.map(interviewLine).join('\n')]),
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}
