import { plural, shorten } from '../../../platform/text.js';
import { describeCounts } from '../../coding/counting.js';
import { speakerOf } from '../../interviews/transcripts/transcripts.js';
import type { AnswerView } from '../results/answer-schemas.js';
import type { Finding, QuestionSummary, Report, Unit } from '../results/schemas.js';
import { type Evidence, evidenceOf, leadQuotes } from './evidence.js';
import * as words from './wording.js';

export type Paint = (style: 'bold' | 'dim' | 'red' | 'green' | 'yellow' | 'cyan', text: string) => string;

const width = 100;
const barWidth = 24;
/** A screen or two. The exports hold the rest. */
const mostOfAType = 6;
const bars = { negative: ['red', '▓'], neutral: ['dim', '░'], positive: ['green', '█'] } as const;

function wrap(text: string, indent: number): string {
  const lines =
    text
      .replace(/\s+/g, ' ')
      .trim()
      .match(new RegExp(`\\S(?:.{0,${width - indent - 1}}(?= |$)|\\S*)`, 'gu')) ?? [];
  return lines.map((line) => ' '.repeat(indent) + line).join('\n');
}

const quote = (unit: Pick<Unit, 'quote' | 'participant' | 'respondent'>, indent: number): string =>
  wrap(`“${shorten(unit.quote, 450)}” (${speakerOf(unit)})`, indent);

function chart(evidence: Evidence, paint: Paint): string[] {
  const { categories, tone_judged } = evidence.report;
  const most = Math.max(1, ...categories.map(({ people, agents }) => people || agents));
  const names = categories.map((category) =>
    shorten(words.categoryLabel(category, evidence.report).replace(/\s+/g, ' '), 56),
  );
  const nameWidth = Math.max(...names.map(({ length }) => length));
  const rows = categories.map((category, at) => {
    const length = Math.ceil((barWidth * (category.people || category.agents)) / most);
    const counts = words.toneCounts(evidence.unitsOf(category));
    const [negative = 0, positive = 0] = [counts.negative, counts.positive].map((count) =>
      Math.round((length * count) / (category.units || 1) - 0.01),
    );
    const cells = { negative, neutral: length - negative - positive, positive };
    const bar = !tone_judged
      ? '█'.repeat(length)
      : words.tones.map((tone) => paint(bars[tone][0], bars[tone][1].repeat(cells[tone]))).join('');
    return `  ${names[at]?.padEnd(nameWidth)}  ${bar}${' '.repeat(barWidth - length)}  ${words.reach(category)}`;
  });
  return !tone_judged
    ? rows
    : [...rows, `  ${words.tones.map((tone) => `${paint(bars[tone][0], bars[tone][1])} ${tone}`).join('  ')}`];
}

function findingLines(finding: Finding, evidence: Evidence, paint: Paint): string[] {
  const quotes = (ids: string[], count: number, indent: number): string[] =>
    leadQuotes(evidence, finding, ids, count).map((unit) => paint('cyan', quote(unit, indent)));
  return [
    paint('bold', wrap(words.headlineOf(finding), 2)),
    paint('dim', wrap(`${finding.strength} · ${words.evidenceLine(finding)}`, 2)),
    ...(finding.description ? [wrap(finding.description, 2)] : []),
    ...evidence.notesOn(finding.id).map((note) => wrap(note, 2)),
    ...(finding.sides.length > 0
      ? finding.sides.flatMap(({ label, count, unit_ids }) => [
          wrap(`${label} (${count})`, 4),
          ...quotes(unit_ids, 1, 6),
        ])
      : quotes(finding.unit_ids, 2, 4)),
    '',
  ];
}

function closedQuestion(question: QuestionSummary): string[] {
  const counts = question.distribution?.values.map((value) => `${words.valueLabel(value)}: ${value.count}`).join(' · ');
  return counts ? [wrap(words.questionTitle(question), 2), wrap(question.summary, 4), wrap(counts, 4)] : [];
}

function exportHint({ study }: Report): string {
  return `Every quote in its context: earshot export ${study.slug} --out ${study.slug}.html`;
}

/** The report for a terminal. Pass the CLI's `paint` for colour, and `closing` to replace the last line. */
export function reportText(
  report: Report,
  paint: Paint = (_style, text) => text,
  closing = exportHint(report),
): string {
  const evidence = evidenceOf(report);
  const section = (heading: string, lines: string[]): string[] =>
    lines.length > 0 ? [`${paint('bold', heading.toUpperCase())}\n${lines.join('\n').trimEnd()}`] : [];
  const stale = words.staleLine(report);
  const findings = words
    .findingsByType(report)
    .flatMap(({ type, findings: all }) =>
      section(words.kindOf(type, all).heading, [
        ...all.slice(0, mostOfAType).flatMap((finding) => findingLines(finding, evidence, paint)),
        ...all
          .slice(mostOfAType)
          .map((finding) =>
            wrap(
              `${finding.title} (${finding.strength}, ${words.countLine(finding)}${finding.basis === 'untested' ? ', not tested' : finding.basis === 'loose_topic' ? ', loose' : ''})`,
              2,
            ),
          ),
      ]),
    );
  const about = [report.saturation.summary, ...words.methodLines(report), ...words.leftOutLines(report)];
  return [
    `${paint('bold', wrap(report.study.title, 0))}\n${words.scopeLine(report)}: ${plural(report.totals.units, 'quote')}, ${plural(report.findings.length, 'finding')}.`,
    ...(stale ? [paint('yellow', stale)] : []),
    ...section(
      'In brief',
      words
        .overviewOf(report)
        .flatMap(({ text, cited }) => [
          paint('bold', wrap(text, 2)),
          ...cited.map((each) => paint('dim', wrap(`${each.title} (${words.countLine(each)})`, 4))),
        ]),
    ),
    ...section(
      'Still unknown',
      report.unknowns.map((line) => wrap(line, 2)),
    ),
    ...section(
      "Researchers' notes",
      [
        ...evidence.looseNotes(),
        ...report.categories.flatMap((each) =>
          [words.checkLine(each), ...evidence.notesOn(each.id)].filter(Boolean).map((line) => `${each.name}: ${line}`),
        ),
      ].map((line) => wrap(line, 2)),
    ),
    ...section(
      'Categories',
      report.categories.length > 0
        ? [...chart(evidence, paint), ...words.categoryCountLines(report).map((line) => paint('dim', wrap(line, 2)))]
        : [],
    ),
    ...findings,
    ...section('Closed questions', report.questions.flatMap(closedQuestion)),
    ...section(
      'About this analysis',
      about.map((line) => wrap(line, 2)),
    ),
    closing,
  ].join('\n\n');
}

/** The answer to a researcher's question, for a terminal. */
export function answerText(
  { answer, unanswered, statements, quotes, of, respondent, saved, notes }: AnswerView,
  paint: Paint,
): string {
  const quoted = (some: AnswerView['quotes']): string[] => some.map((each) => paint('cyan', quote(each, 2)));
  const blocks = statements.map(({ text, people, groups, ...own }) =>
    [
      paint('bold', wrap(text, 0)),
      paint(
        'dim',
        wrap(
          [
            `${people} of ${describeCounts(of, respondent)}`,
            ...groups.map((group) => `${group.name}: ${group.people} of ${group.of}`),
          ].join(' · '),
          0,
        ),
      ),
      ...quoted(own.quotes),
      ...(own.opposing_quotes.length > 0
        ? [paint('dim', words.dissentLines(own).join(' · ')), ...quoted(own.opposing_quotes)]
        : []),
    ].join('\n'),
  );
  const remarks = [...notes, ...(saved ? ['Saved as findings of the report.'] : [])].map((note) =>
    paint('dim', wrap(note, 0)),
  );
  return [
    ...(blocks.length > 0 ? [...(unanswered ? [wrap(unanswered, 0)] : []), ...blocks] : [answer, ...quoted(quotes)]),
    ...remarks,
  ].join('\n\n');
}
