import type { Respondent } from '../../../platform/store/tables/core.js';
import type { CategoryRow } from '../../coding/categories.js';
import * as counting from '../../coding/counting.js';
import { bestFirst, type Coded, type CodedUnit, nameOf, type Proposal } from '../results/coded.js';
import { estimateOf, readAmong, sampleOf } from '../results/estimates.js';
import { membersOf } from '../results/members.js';
import { type Finding, type FindingType, findingTypes } from '../results/schemas.js';
import { strengthOf, whyUnsupported } from '../results/strength.js';
import { fewParticipants, verdictOn } from '../results/verdict.js';

interface Stated extends Pick<Finding, 'id' | 'type' | 'basis' | 'title' | 'description'> {
  units: CodedUnit[];
  against?: CodedUnit[];
  /** What was said against it by those who also said it. */
  mixed?: CodedUnit[];
  labels?: string[];
  /** How many participants it was counted among, if not all. */
  among?: number;
}

/** Titles for a finding that has no wording, or whose wording had to go. */
const plainTitles: Record<FindingType, string> = {
  theme: 'Remarks on',
  consensus: 'Possible agreement',
  contradiction: 'Views may differ',
  outlier: 'A single voice',
  recommendation: 'Possible suggestions',
};

function totalOf({ sources }: Pick<Coded, 'sources'>, respondent?: Respondent): number {
  return counting.participantCount(sources.filter((source) => source.respondent === respondent));
}

/**
 * Orders quotes so that each participant has one before anyone has a second, and words that another has used come last.
 * Words that recur within an interview, as when a turn was sent twice, are one quote.
 */
function inOrder(all: CodedUnit[]): CodedUnit[] {
  const firstOfEach = (some: CodedUnit[], keyOf: (unit: CodedUnit) => string): CodedUnit[] =>
    [...counting.groupBy(some, keyOf).values()].flatMap((same) => same.slice(0, 1));
  const units = firstOfEach(all, ({ interview_id, quote }) => `${interview_id} ${quote}`);
  const firsts = new Set(firstOfEach(units, ({ quote }) => quote));
  return counting.oneEachFirst(units.toSorted((a, b) => Number(firsts.has(b)) - Number(firsts.has(a))));
}

function present(
  coded: Coded,
  { units: supports, against: opposes = [], mixed = [], labels = [], among, ...stated }: Stated,
): Finding[] {
  const { type, basis } = stated;
  const [units, against] = [inOrder(supports), inOrder(opposes)];
  const sides = type === 'contradiction' ? [units, against] : [];
  const [lead] = units;
  if (!lead || whyUnsupported(type, units, sides[1])) return [];
  const idsOf = (side: CodedUnit[]): string[] => side.map((unit) => unit.id);
  // The two sides alternate, so that a reader of the first few quotes meets both.
  const all = [units, sides[1] ?? []]
    .flatMap((side) => side.map((unit, at) => ({ unit, at })))
    .sort((a, b) => a.at - b.at)
    .map(({ unit }) => unit);
  const total = totalOf(coded, lead.respondent);
  const of = Math.min(among ?? total, total);
  // A saved answer was counted among all who had answered, also where the run read only a sample.
  const estimated =
    basis === 'topic' ||
    (basis === 'tested' && type !== 'outlier' && of <= totalOf({ sources: sampleOf(coded) }, lead.respondent));
  const estimate = estimated ? estimateOf(coded, all, lead.respondent) : null;
  // In a large study a disagreement is as well attested as its smaller side, and an estimate as the interviews that were read.
  const attesting = basis === 'tested' && sides.length > 0 && of > fewParticipants ? against : all;
  const attested = estimate
    ? strengthOf(readAmong(coded, attesting), estimate.sample, basis)
    : strengthOf(attesting, of, basis);
  const opposed = sides.length > 0 ? 0 : counting.participantCount(against);
  const strength = attested === 'strong' && 2 * opposed >= counting.participantCount(units) ? 'moderate' : attested;
  return [
    {
      ...stated,
      strength,
      respondent: lead.respondent,
      ...counting.countsOf(all),
      of,
      opposed,
      estimate,
      category_ids: [...new Set(all.flatMap((unit) => unit.category_id ?? []))],
      unit_ids: idsOf(all),
      opposing_unit_ids: sides.length > 0 ? [] : idsOf(against),
      mixed: counting.participantCount(mixed),
      mixed_unit_ids: idsOf(inOrder(mixed)),
      sides: sides.map((side, at) => ({
        label: labels[at] ?? (at === 0 ? 'One side' : 'The other side'),
        count: counting.participantCount(side),
        unit_ids: idsOf(side),
      })),
      original_title: null,
      check: null,
    },
  ];
}

const filed = (units: CodedUnit[]): CodedUnit[] => units.filter(({ category_id }) => category_id !== null);

/** A tested claim. Its type follows from how many are on each side now, after corrections and erasures. */
function claimOf(coded: Coded, { id, title, description, sides, units, against, among }: Proposal): Finding[] {
  const of = among ?? totalOf({ sources: sampleOf(coded) }, units[0]?.respondent);
  const [opposite]: string[] = JSON.parse(sides ?? '[]');
  const verdict =
    title &&
    verdictOn({ text: title, opposite, contrary: sides !== null, supports: filed(units), opposes: filed(against) }, of);
  if (!verdict) return [];
  const { type, text, supports, opposes, mixed } = verdict;
  return present(coded, {
    ...{ id, type, basis: 'tested', among: of, units: supports, against: opposes, mixed: mixed.opposes },
    title: type === 'contradiction' ? `Disputed: ${text}` : text,
    description: description ?? '',
    labels: [text, verdict.opposite ?? 'Said otherwise'],
  });
}

/** A finding whose author chose its quotes. Nothing has tested it, so it is counted by those quotes alone. */
function untestedOf(coded: Coded, proposal: Proposal, type: FindingType): Finding[] {
  const { id, title, description, sides, category_id } = proposal;
  const counts = (unit: CodedUnit): boolean =>
    unit.category_id !== null && unit.category_id === (category_id ?? unit.category_id);
  const units = proposal.units.filter(counts);
  return present(coded, {
    ...{ id, type, basis: 'untested', units, against: proposal.against.filter(counts) },
    title: title ?? `${plainTitles[type]}: ${nameOf(coded, units[0]?.category_id ?? null)}`,
    description: description ?? '',
    labels: JSON.parse(sides ?? '[]'),
  });
}

/** A model's advice has the evidence of the claim that it follows from, and goes when that does. */
function adviceOf(coded: Coded, { id, title, units, cites }: Proposal, claims: Finding[]): Finding[] {
  const claim = claims.find((each) => cites?.includes(each.id));
  if (!claim || !title) return [];
  const own = new Set(claim.sides[0]?.unit_ids ?? claim.unit_ids);
  const description = `It follows from: ${claim.sides[0]?.label ?? claim.title}`;
  return present(coded, {
    id,
    type: 'recommendation',
    basis: 'advice',
    title,
    description,
    units: units.filter((unit) => own.has(unit.id)),
  });
}

/** A category that several participants share. Its count is of those who raised it, so only its name stands beside that. */
function topicOf(coded: Coded, category: CategoryRow, own: CodedUnit[]): Finding[] {
  const worded = coded.proposals.find(
    ({ type, category_id, units }) =>
      type === 'theme' && category_id === category.id && units.some((unit) => own.includes(unit)),
  );
  const summary = worded?.title && [
    `Summary, not tested: ${worded.title.replace(/[^.!?]$/, '$&.')}`,
    worded.description,
  ];
  return present(coded, {
    id: `${category.id.replace('cat', 'fnd')}${own[0]?.respondent === 'agent' ? 'a' : ''}`,
    type: 'theme',
    basis: category.loose ? 'loose_topic' : 'topic',
    title: category.name,
    among: totalOf({ sources: sampleOf(coded) }, own[0]?.respondent),
    description: summary ? summary.filter(Boolean).join(' ') : category.codes === '[]' ? category.definition : '',
    units: [
      ...new Set([...(worded?.units.filter((unit) => own.includes(unit)) ?? []), ...bestFirst(own, category.id)]),
    ],
  });
}

/** The findings that the evidence supports now. People's come before agents', then by type, then the most shared. */
export function findingsOf(coded: Coded): Finding[] {
  const claims = coded.proposals.flatMap((proposal) => (proposal.type === 'claim' ? claimOf(coded, proposal) : []));

  // A category's claims say more than its name does, so it is a finding of its own only if they leave most of its speakers out.
  const members = membersOf(readAmong(coded, coded.units), coded.categories);
  const inClaims = new Set(
    claims.flatMap(({ type, unit_ids, opposing_unit_ids, mixed_unit_ids }) =>
      type === 'outlier' ? [] : [...unit_ids, ...opposing_unit_ids, ...mixed_unit_ids],
    ),
  );
  const topics = coded.categories
    .filter(
      ({ id, residual, background }) =>
        !residual && !background && !coded.categories.some(({ parent_id }) => parent_id === id),
    )
    .flatMap((category) =>
      counting.respondents.flatMap((kind) => {
        const own = members.get(category.id)?.filter(({ respondent }) => respondent === kind) ?? [];
        const spoken = own.filter((unit) => inClaims.has(unit.id));
        const told = 2 * counting.participantCount(spoken) > counting.participantCount(own);
        return told ? [] : topicOf(coded, category, own);
      }),
    );

  const others = coded.proposals.flatMap((proposal) => {
    const type = findingTypes.find((each) => each === proposal.type);
    if (!type || (type === 'theme' && proposal.category_id)) return [];
    return proposal.cites ? adviceOf(coded, proposal, claims) : untestedOf(coded, proposal, type);
  });

  const rank = ({ respondent, type, basis }: Finding): number =>
    100 * counting.respondents.indexOf(respondent) +
    10 * findingTypes.indexOf(type) +
    ['tested', 'advice', 'topic', 'untested', 'loose_topic'].indexOf(basis);
  return [...claims, ...topics, ...others].sort(
    (a, b) => rank(a) - rank(b) || b.people + b.agents - a.people - a.agents || b.unit_ids.length - a.unit_ids.length,
  );
}
