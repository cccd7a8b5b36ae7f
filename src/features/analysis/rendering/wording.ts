// What every form of the report says in the same words: the page, Markdown and the terminal.

import { plural } from '../../../platform/text.js';
import { describeCounts } from '../../coding/counting.js';
import type { AnswerValue } from '../../studies/spec/question.js';
import type {
  Basis,
  Category,
  Comparison,
  Distribution,
  Estimate,
  Finding,
  FindingType,
  QuestionSummary,
  Report,
  Unit,
} from '../results/schemas.js';
import { findingTypes } from '../results/schemas.js';

/** A score at least this far from 0 is positive or negative. */
const toneCut = 0.2;

export type Tone = 'negative' | 'neutral' | 'positive';
export const tones: Tone[] = ['negative', 'neutral', 'positive'];

interface Counts {
  people: number;
  agents: number;
  estimate?: Estimate | null;
}

export const findingKinds: Record<FindingType, { heading: string; meaning: string }> = {
  consensus: { heading: 'Consensus', meaning: 'What at least two thirds of the participants said.' },
  theme: {
    heading: 'Themes',
    meaning:
      'What several participants said or brought up. The others may not have been asked, or may think otherwise.',
  },
  contradiction: {
    heading: 'Contradictions',
    meaning:
      'Where different participants say opposite things. The counts are of those who took a side, and are no vote.',
  },
  outlier: { heading: 'Outliers', meaning: 'Rare views that are worth hearing, and not to be generalised.' },
  recommendation: { heading: 'Recommendations', meaning: 'What to do, and the words that call for it.' },
};

export const strengthRule =
  'Strong evidence is at least 5 quotes from 3 interviews and a quarter of the participants, moderate is at least 3 from 2 and a twelfth, and anything less is weak. A claim is not strong if half as many said otherwise.';

/** What a finding's count means, where it is not simply those who said so. */
const basisLines: Record<Basis, string> = {
  tested: '',
  topic: 'a topic: they raised it, and may not agree',
  loose_topic: 'a loose topic: its quotes are only somewhat alike',
  untested: 'not tested: nothing has checked that these quotes support it',
  advice: "a model's advice: the count is of the finding that it follows from",
};

/** With no claim among them, themes are only topics. */
export function kindOf(type: FindingType, findings: Finding[]): { heading: string; meaning: string } {
  const topics = findings.every(({ basis }) => basis.endsWith('topic'));
  return topics
    ? { heading: 'Topics', meaning: 'What participants spoke about. A topic does not say what they think of it.' }
    : findingKinds[type];
}

export function findingsByType({ findings }: Report): { type: FindingType; findings: Finding[] }[] {
  return findingTypes
    .map((type) => ({ type, findings: findings.filter((finding) => finding.type === type) }))
    .filter((group) => group.findings.length > 0);
}

export function toneOf(sentiment: number): Tone {
  return sentiment <= -toneCut ? 'negative' : sentiment >= toneCut ? 'positive' : 'neutral';
}

export function toneCounts(units: Unit[]): Record<Tone, number> {
  const counts = { negative: 0, neutral: 0, positive: 0 };
  for (const { sentiment } of units) counts[toneOf(sentiment)]++;
  return counts;
}

export const percent = (part: number, whole: number): string => `${whole > 0 ? Math.round((100 * part) / whole) : 0}%`;
export const figure = (value: number): string => value.toLocaleString('en', { maximumFractionDigits: 1 });
export const signed = (value: number): string =>
  value.toLocaleString('en', { signDisplay: 'exceptZero', minimumFractionDigits: 2, maximumFractionDigits: 2 });

export function toneLine(units: Unit[]): string {
  const counts = toneCounts(units);
  return tones.map((tone) => `${percent(counts[tone], units.length)} ${tone}`).join(', ');
}

/** "12 of 40 people". People and AI agents are never added up. */
export function reach(counts: Counts, all?: Counts): string {
  if (counts.estimate) {
    const { about, low, high, total } = counts.estimate;
    return `an estimated ${figure(about)} (${figure(low)} to ${figure(high)}) of ${figure(total)} ${counts.agents > 0 && counts.people === 0 ? 'AI agents' : 'people'}`;
  }
  const of = (key: 'people' | 'agents', one: string, many: string): string[] => {
    if (counts[key] === 0) return [];
    return [all ? `${figure(counts[key])} of ${plural(all[key], one, many)}` : plural(counts[key], one, many)];
  };
  return [...of('people', 'person', 'people'), ...of('agents', 'AI agent', 'AI agents')].join(' and ') || 'nobody';
}

type Counted = Omit<Finding, 'opposing_unit_ids' | 'mixed_unit_ids'>;

/** "12 of 40 people", or for a contradiction "12 against 9, of 40 people". */
function countOf(finding: Counted): string {
  const { of, sides, estimate, respondent } = finding;
  if (sides.length > 0)
    return `${sides.map(({ count }) => figure(count)).join(' against ')}, of ${describeCounts(of, respondent)}${estimate ? ' in a sample' : ''}`;
  const sample = estimate ? `, from ${figure(estimate.count)} of the ${figure(estimate.sample)} who were read` : '';
  return reach(finding, { people: of, agents: of }) + sample;
}

/** Those who spoke against a claim and are not a side of it. */
export function dissentLines({ opposed, mixed }: Pick<Finding, 'opposed' | 'mixed'>): string[] {
  return [
    ...(opposed > 0 ? [`${figure(opposed)} said otherwise`] : []),
    ...(mixed > 0 ? [`${figure(mixed)} more said it but also said otherwise`] : []),
  ];
}

/** A count belongs to the sentence that was counted, so it names that one if a researcher has reworded it. */
export function countLine(finding: Counted): string {
  const counts = [countOf(finding), ...dissentLines(finding)].join('; ');
  return `${counts}${finding.original_title ? `, counted as: ${finding.original_title}` : ''}`;
}

/**
 * A finding's title for a heading. A heading is often read, and copied, alone. So a claim is led by how many made it, and by
 * how many said otherwise if they are a quarter as many.
 */
export function headlineOf(finding: Counted): string {
  const { title, original_title, basis, sides, people, agents, opposed, mixed, of, estimate } = finding;
  if (basis !== 'tested') return title;
  const scaleOf = (count: number): string => {
    const share = count / (estimate?.sample ?? of);
    return share > 1 / 2 ? 'Most' : share >= 1 / 3 ? 'Many' : share >= 1 / 6 ? 'Some' : 'A few';
  };
  const [first, second] = sides;
  const ayes = first?.count ?? estimate?.count ?? people + agents;
  const noes = (second?.count ?? opposed) + mixed;
  const lead = ayes === 1 ? 'One participant says' : `${scaleOf(ayes)} say`;
  const others = noes === 1 ? 'one says' : `${scaleOf(noes).toLowerCase()} say`;
  const sentence = first && !original_title ? first.label : title;
  return `${lead}${4 * noes >= ayes ? ` (${others} otherwise)` : ''}: ${sentence}`;
}

export function checkLine({ check }: Pick<Category, 'check'>): string {
  return check ? `a researcher checked ${plural(check.checked, 'random quote')}, and ${check.belonged} belonged` : '';
}

export function evidenceLine(finding: Counted): string {
  const { unit_ids, basis, original_title } = finding;
  return [
    countOf(finding),
    ...dissentLines(finding),
    plural(unit_ids.length, 'quote'),
    basisLines[basis],
    original_title && `reworded by a researcher, and counted as: ${original_title}`,
    checkLine(finding),
  ]
    .filter(Boolean)
    .join(' · ');
}

/** Why a category and a claim on the same subject have different counts. */
export function categoryCountLines({ findings }: Report): string[] {
  return findings.some(({ basis }) => basis === 'tested')
    ? [
        "A category counts everyone who raised its subject, whatever they said of it. A finding counts those who said what its sentence says, under any category. So a finding's count can be lower or higher than its category's, and is the one to cite.",
      ]
    : [];
}

/** A category's name in a list of them all. */
export function categoryLabel({ name, parent_id, background, loose }: Category, { categories }: Report): string {
  const parent = categories.find(({ id }) => id === parent_id);
  return `${parent ? `${parent.name} › ` : ''}${name}${background ? ' (background)' : loose ? ' (loose)' : ''}`;
}

/** Each sentence of the overview, with the findings that it cites. */
export function overviewOf({ overview, findings }: Report): { text: string; cited: Finding[] }[] {
  return overview.map(({ text, finding_ids }) => ({
    text,
    cited: finding_ids.flatMap((id) => findings.find((each) => each.id === id) ?? []),
  }));
}

function dateOf({ created_at }: Report): string {
  return new Date(created_at).toLocaleDateString('en-GB', { dateStyle: 'long', timeZone: 'UTC' });
}

export function scopeLine(report: Report): string {
  const { totals } = report;
  const interviews =
    totals.interviews === totals.people + totals.agents ? 'Interviews' : plural(totals.interviews, 'interview');
  return `${interviews} with ${reach(totals)}, analysed on ${dateOf(report)}`;
}

export function producerLine({ coder, model }: Report): string {
  const named = model ? ` (${model})` : '';
  return {
    local: `Coded by Earshot's local coder${named}, which finds topics by words and meaning, without a language model.`,
    claude: `Coded by a language model${named}.`,
    host: `Coded by an AI assistant${named} over MCP; Earshot checked that each quote is exact, and the judgements are the assistant's.`,
  }[coder];
}

export function methodLines(report: Report): string[] {
  const { mode, abstraction, usage, units } = report;
  const source = {
    inductive: 'categories were formed from the answers',
    deductive: 'categories come from a codebook',
    mixed: 'categories come from a codebook, and more were formed from what did not fit',
  }[mode];
  const corrected = units.filter(({ coded_by }) => coded_by === 'person').length;
  return [
    producerLine(report),
    ...(report.destination ? [report.destination] : []),
    ...(report.findings.some(({ basis }) => basis === 'tested')
      ? [
          'A claim counts those whose words were judged to support it. The others may not have been asked, and someone who said both things is on neither side. Dissent is counted where it was found, so a claim without any is not thereby agreed by all.',
          'The counts depend on the questions: what the interviewer asked about is said by more people than what they had to bring up themselves. They describe these participants, and no wider group.',
        ]
      : []),
    `The method is Mayring's qualitative content analysis, with ${{ low: 'narrow', medium: 'medium-sized', high: 'broad' }[abstraction]} categories (${abstraction} abstraction): ${source}.`,
    corrected > 0
      ? `A researcher recoded ${plural(corrected, 'quote')}.`
      : 'No quote has been recoded by a researcher.',
    ...(usage
      ? [
          `It took ${plural(usage.calls, 'model call')} and ${plural(usage.input_tokens + usage.output_tokens, 'token')}.`,
        ]
      : []),
  ];
}

export function leftOutLines({ totals, notes }: Report): string[] {
  const counted = (count: number, one: string, many: string): string[] =>
    count > 0 ? [`${plural(count, one, many)}.`] : [];
  return [
    ...notes,
    ...counted(totals.uncategorized, 'quote fits no category', 'quotes fit no category'),
    ...counted(
      totals.dropped_quotes,
      'proposed quote was not in the answer and was dropped',
      'proposed quotes were not in the answers and were dropped',
    ),
  ];
}

export function staleLine({ totals }: Report): string | undefined {
  if (totals.new_answers === 0) return undefined;
  return `${plural(totals.new_answers, 'answer is', 'answers are')} newer than this analysis. Run it again to include them.`;
}

export function questionTitle({ text, respondent }: Pick<QuestionSummary, 'text' | 'respondent'>): string {
  return respondent === 'agent' ? `${text} (AI agents)` : text;
}

export function npsLine({ nps }: Distribution): string {
  return nps
    ? `${plural(nps.promoters, 'promoter')}, ${plural(nps.passives, 'passive')}, ${plural(nps.detractors, 'detractor')}.`
    : '';
}

export function valueLabel({ label, mean_rank }: Distribution['values'][number]): string {
  return mean_rank === null ? label : `${label} (mean rank ${figure(mean_rank)})`;
}

export function outputText(value: AnswerValue | null): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  return value === null ? 'not said' : [value].flat().join(', ');
}

export interface Grid {
  title: string;
  head: string[];
  /** `share` is from 0 to 1, for the cells that are shares of a group. */
  rows: { label: string; cells: { text: string; share?: number }[] }[];
  note?: string;
}

/** A comparison as a table: a column for each group, a row for each score and category. */
export function comparisonGrid(
  { by, respondent, groups, hidden }: Comparison,
  { categories, questions, study, tone_judged }: Report,
): Grid {
  const scores = new Map(groups.flatMap((group) => group.scores.map(({ question_id, text }) => [question_id, text])));
  const scoreRows = [...scores]
    .filter(([, text]) => text !== by)
    .map(([id, text]) => ({
      label: `${questions.find(({ question_id }) => question_id === id)?.type === 'nps' ? 'NPS' : 'Mean'}: ${text}`,
      cells: groups
        .map((group) => group.scores.find(({ question_id }) => question_id === id))
        .map((score) => ({ text: score ? figure(score.value) : '–' })),
    }));
  const categoryRows = categories.map(({ id, name }) => ({
    label: name,
    cells: groups.map(({ size, categories: tallies }) => {
      const count = tallies.find(({ category_id }) => category_id === id)?.count ?? 0;
      return { text: percent(count, size), share: count / size };
    }),
  }));
  return {
    title: questionTitle({ text: by, respondent }),
    head: groups.map(({ name, size }) => `${name} (${figure(size)})`),
    rows: [
      ...(tone_judged
        ? [{ label: 'Sentiment, from −1 to +1', cells: groups.map(({ sentiment }) => ({ text: signed(sentiment) })) }]
        : []),
      ...scoreRows,
      ...categoryRows.filter(({ cells }) => cells.some(({ share }) => share > 0)),
    ],
    note:
      hidden > 0
        ? `${plural(hidden, 'group is', 'groups are')} left out, so that no group of fewer than ${study.min_group} shows or can be worked out.`
        : undefined,
  };
}
