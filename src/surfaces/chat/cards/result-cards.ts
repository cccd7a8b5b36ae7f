// Results in plain words. The report in the dashboard and the exports has the method and its terms.

import {
  countLine,
  findingsByType,
  headlineOf,
  overviewOf,
  reach,
} from '../../../features/analysis/rendering/wording.js';
import type { AnswerView } from '../../../features/analysis/results/answer-schemas.js';
import type { Basis, Finding, FindingType, Report } from '../../../features/analysis/results/schemas.js';
import { describeCounts } from '../../../features/coding/counting.js';
import type { Study } from '../../../features/studies/find.js';
import { plural, shorten } from '../../../platform/text.js';
import { action, type Card, type Menu, note, type Part, quote, text, title } from './card.js';
import { changeOf, chartOf } from './charts.js';

const mostFindings = 8;
const mostQuoteChars = 350;
/** A note that says which setting brings a model is for whoever runs the server. */
const namesModelSetting = /\bEARSHOT_MODEL_URL\b/;
const withoutModel = 'No AI model is set up, so I can find quotes but cannot answer, count or compare.';

interface Quoted {
  quote: string;
  message_id: string;
  participant: string;
  respondent: 'person' | 'agent';
}

const openings: Partial<Record<FindingType, string>> = {
  contradiction: 'People disagree: ',
  recommendation: 'A suggestion: ',
};
const caveats: Record<Basis, string> = {
  tested: '',
  topic: 'they raised it, and may not agree',
  loose_topic: 'these quotes are only somewhat alike',
  untested: 'nothing has checked that the quotes say this',
  advice: 'suggested by an AI model, from what they said',
};

export function quoteOf({ quote: words, participant, respondent }: Quoted, { shared = false } = {}): Part {
  const speaker = [!shared && participant, respondent === 'agent' && 'an AI agent'].filter(Boolean).join(', ');
  return quote(`“${shorten(words, mostQuoteChars)}”${speaker && ` – ${speaker}`}`);
}

/** Lets a researcher pick one of the quotes that they see, and ask its author about it. */
export function authorMenu({ id, privacy }: Study, quotes: Quoted[]): Menu | undefined {
  const own = quotes.filter(
    ({ respondent }, at) =>
      respondent === 'person' && quotes.findIndex((each) => each.message_id === quotes[at]?.message_id) === at,
  );
  if (privacy === 'anonymous' || own.length === 0) return undefined;
  const options = own
    .slice(0, 25)
    .map((each) => ({ label: `${each.participant}: ${each.quote.replace(/\s+/g, ' ')}`, value: each.message_id }));
  return { action: action('command', 'follow-up', id), prompt: 'Ask the author of a quote', options };
}

/** The report's short answer. Without a model there is none, and this says only what was spoken of. */
export function shortAnswer(report: Report): string[] {
  const sentences = overviewOf(report).map(({ text: sentence, cited }) =>
    // A count stands beside the finding that it is of, since the sentence may say more.
    [sentence, ...cited.map((each) => `– ${each.title} (${countLine(each)})`)].join('\n'),
  );
  if (sentences.length > 0) return sentences;
  const leading = report.findings.filter(({ type }) => type !== 'recommendation' && type !== 'outlier').slice(0, 3);
  if (leading.length === 0) return [];
  const opening = leading.every(({ basis }) => basis.endsWith('topic')) ? 'Spoken of most:' : 'Said most:';
  return [[opening, ...leading.map((each) => `– ${each.title} (${countLine(each)})`)].join('\n')];
}

function supportOf(finding: Finding): string {
  const { basis, strength, original_title } = finding;
  return [
    countLine({ ...finding, original_title: null }),
    caveats[basis],
    strength === 'weak' && 'few voices, so do not lean on it',
    original_title && `reworded by a researcher, and counted as: ${original_title}`,
  ]
    .filter(Boolean)
    .join(' · ');
}

/** The findings with their counts and best quotes. A shared one names no speaker, not even by pseudonym. */
export function summaryCard(study: Study, report: Report, { shared }: { shared: boolean }): Card {
  const { totals, findings } = report;
  const units = new Map(report.units.map((unit) => [unit.id, unit]));
  const shown: Quoted[] = [];
  function quoted(ids: string[], most: number): Part[] {
    // Advice rests on the quotes of a finding above it, which need not be read twice.
    const fresh = ids.flatMap((id) => units.get(id) ?? []).filter((unit) => unit.quote && !shown.includes(unit));
    const some = fresh.slice(0, most);
    shown.push(...some);
    return some.map((unit) => quoteOf(unit, { shared }));
  }
  const said = findingsByType({ ...report, findings: findings.slice(0, mostFindings) })
    .flatMap((group) => group.findings)
    .flatMap((finding) => [
      title(`${openings[finding.type] ?? ''}${headlineOf(finding)}`),
      note(supportOf(finding)),
      ...(finding.sides.length > 0
        ? finding.sides.flatMap((side) => [text(`${side.label} (${side.count})`), ...quoted(side.unit_ids, 1)])
        : quoted(finding.unit_ids, 2)),
    ]);
  // Open questions are told by the findings, unless there are none yet.
  const answers = (findings.length > 0 ? [] : report.questions.filter(({ distribution }) => !distribution))
    .slice(0, mostFindings)
    .flatMap((each) => [title(shorten(each.text, 200)), ...quoted(each.unit_ids, 3)]);
  const charted = report.questions.filter(({ distribution }) => distribution);
  const more = Math.max(findings.length - mostFindings, 0) + Math.max(charted.length - mostFindings, 0);
  const opening = shortAnswer(report);
  const parts = [
    title(`Findings: ${study.title}`),
    ...(opening.length > 0 ? opening : ['Nothing was said by enough people to sum it up yet.']).map(text),
    note(
      `From interviews with ${reach(totals)}. ${report.coder === 'local' ? 'No AI model read the answers, so they are only grouped by topic: the quotes tell what people think.' : 'An AI model read the answers. Every quote is in the person’s own words.'}`,
    ),
    ...report.unknowns.map((line) => note(`Still unknown: ${line}`)),
    ...changeOf(report),
    ...charted.slice(0, mostFindings).flatMap(chartOf),
    ...said,
    ...answers,
    ...(more > 0 && !shared ? [text(`${plural(more, 'more result is', 'more results are')} in the full report.`)] : []),
    // The opening has said in plain words that there is no model.
    ...report.notes.filter((line) => !namesModelSetting.test(line)).map(note),
  ];
  return { parts, menu: shared ? undefined : authorMenu(study, shown) };
}

export function answerCard(
  study: Study,
  { question, answer, unanswered, statements, quotes, of, respondent, notes }: AnswerView,
): Card {
  const parts = statements.flatMap(({ text: statement, people, opposed, groups, quotes: own }) => [
    text(statement),
    note(
      [
        `${people} of ${describeCounts(of, respondent)}`,
        ...(opposed > 0 ? [`${opposed} said otherwise`] : []),
        ...groups.map((group) => `${group.name}: ${group.people} of ${group.of}`),
      ].join(' · '),
    ),
    ...own.slice(0, 2).map((each) => quoteOf(each)),
  ]);
  const shown = parts.length > 0 ? statements.flatMap((each) => each.quotes.slice(0, 2)) : quotes;
  return {
    parts: [
      title(shorten(question, 140)),
      ...(unanswered && parts.length > 0 ? [text(unanswered)] : []),
      ...(parts.length > 0 ? parts : [text(answer), ...quotes.map((each) => quoteOf(each))]),
      ...notes.map((line) => note(namesModelSetting.test(line) ? withoutModel : line)),
    ],
    menu: authorMenu(study, shown),
  };
}
