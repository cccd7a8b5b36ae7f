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
    `### ${plain(words.headlineOf(finding))}`,
    [`**${finding.strength}**`, plain(words.evidenceLine(finding)), ...categories.slice(0, 3)].join(' · '),
    plain(finding.description),
    ...evidence.notesOn(finding.id).map(plain),
    ...(finding.sides.length > 0
      ? finding.sides.flatMap(({ label, count, unit_ids }) => [
          `#### ${plain(label)} (${count})`,
          ...quotes(unit_ids, 2),
        ])
      : quotes(finding.unit_ids, finding.basis === 'tested' && finding.strength !== 'strong' ? 1 : 3)),
    ...(finding.opposed > 0 ? ['Said otherwise:', ...quotes(finding.opposing_unit_ids, 1)] : []),
    ...(finding.mixed > 0 ? ['Said it, but also:', ...quotes(finding.mixed_unit_ids, 1)] : []),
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
    words.checkLine(category) && `Of its quotes, ${words.checkLine(category)}.`,
    ...evidence.notesOn(category.id).map(plain),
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
    words.categoryLabel(category, report),
    words.reach(category),
    `${category.units}`,
    ...(report.tone_judged ? [category.units > 0 ? words.toneLine(evidence.unitsOf(category)) : ''] : []),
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
    `${words.scopeLine(report)}. ${plural(report.totals.units, 'quote')}${report.tone_judged ? `: ${words.toneLine(report.units)}` : ''}.`,
    report.goal ? `Goal: ${plain(report.goal)}` : '',
    words.staleLine(report) ?? '',
    ...section('In brief', [
      words
        .overviewOf(report)
        .map(
          ({ text, cited }) =>
            `- **${plain(text)}**${cited.map((each) => `\n  - ${plain(`${each.title} (${words.countLine(each)})`)}`).join('')}`,
        )
        .join('\n'),
    ]),
    ...section('Still unknown', [list(report.unknowns)]),
    ...section("Researchers' notes", [list(evidence.looseNotes())]),
    ...words.findingsByType(report).flatMap(({ type, findings }) =>
      section(
        words.kindOf(type, findings).heading,
        findings.flatMap((finding) => findingBlocks(finding, evidence)),
      ),
    ),
    ...section(
      'Categories',
      categories.length > 0
        ? [
            ...words.categoryCountLines(report),
            table(['Category', 'Raised by', 'Quotes', ...(report.tone_judged ? ['Sentiment'] : [])], categories),
          ]
        : [],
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
