import type { Respondent } from '../../../platform/store/tables/core.js';
import type { CategoryRow } from '../../coding/categories.js';
import * as counting from '../../coding/counting.js';
import { bestFirst, type Coded, type CodedUnit, nameOf, type Proposal } from '../results/coded.js';
import { type Finding, type FindingType, findingTypes } from '../results/schemas.js';
import { strengthOf, whyUnsupported } from '../results/strength.js';
import { sidesOf } from '../results/tone.js';

type Claim = Pick<Proposal, 'id' | 'title' | 'description' | 'sides' | 'units' | 'against'> & { type: FindingType };

const longestHeadline = 130;

function toneSentence(units: CodedUnit[], respondent: Respondent): string {
  const { positive, negative } = sidesOf(units);
  const [up, down] = [counting.participantCount(positive), counting.participantCount(negative)];
  if (2 * (up + down) < counting.participantCount(units)) return 'The tone is mostly neutral.';
  const tone = up >= 3 * down ? 'mostly positive' : down >= 3 * up ? 'mostly negative' : 'mixed';
  const sides = [
    up > 0 && `positive from ${counting.describeCounts(up, respondent)}`,
    down > 0 && `negative from ${counting.describeCounts(down, respondent)}`,
  ];
  return up > 0 && down > 0 ? `The tone is ${tone}: ${sides.join(', ')}.` : `The tone is ${sides.find(Boolean)}.`;
}

const signOf = (units: CodedUnit[]): number =>
  [1, -1].find((sign) => units.every(({ sentiment }) => sign * sentiment > 0)) ?? 0;

/** Words a finding from its evidence alone, for a coder that writes no prose or whose prose had to go. */
function wordingOf(
  coded: Coded,
  { type, units, against }: Claim,
  respondent: Respondent,
): { title: string; text: string } {
  const count = counting.describeCounts(counting.participantCount(units), respondent);
  const subject = nameOf(coded, units[0]?.category_id ?? null);
  const short = units.slice(0, 6).find(({ quote }) => quote.length <= longestHeadline && !quote.includes('\n'));
  const headline = (start: string): string => (short ? `${start}: “${short.quote}”` : start);
  switch (type) {
    case 'theme':
      return { title: headline(subject), text: toneSentence(units, respondent) };
    case 'consensus': {
      const [label, verb] =
        [
          ['A shared complaint', 'speak badly of it'],
          ['Agreement', 'take the same view'],
          ['Shared praise', 'speak well of it'],
        ][signOf(units) + 1] ?? [];
      return { title: `${label}: ${subject}`, text: `${count} ${verb}.` };
    }
    case 'contradiction':
      return {
        title: `Views differ: ${subject}`,
        text: `${count} on one side, and ${counting.participantCount(against)} on the other.`,
      };
    case 'outlier':
      return { title: headline('A single voice'), text: 'Treat it as a lead to follow up, not as a pattern.' };
    case 'recommendation':
      return { title: headline(`Suggested (${subject})`), text: `What ${count} asked for, in their own words.` };
  }
}

/** Orders quotes so that each participant has one before anyone has a second, and repeated words come last. */
function inOrder(units: CodedUnit[]): CodedUnit[] {
  const firsts = new Set([...counting.groupBy(units, ({ quote }) => quote).values()].map(([first]) => first));
  return counting.oneEachFirst(units.toSorted((a, b) => Number(firsts.has(b)) - Number(firsts.has(a))));
}

function present(coded: Coded, claim: Claim, remark = ''): Finding[] {
  const { id, type } = claim;
  const [units, against] = [inOrder(claim.units), inOrder(claim.against)];
  const [lead] = units;
  if (!lead || whyUnsupported(type, units, against)) return [];
  const { title, text } = wordingOf(coded, { ...claim, units }, lead.respondent);
  const idsOf = (side: CodedUnit[]): string[] => side.map((unit) => unit.id);
  // The two sides alternate, so that a reader of the first few quotes meets both.
  const all = [units, against]
    .flatMap((side) => side.map((unit, at) => ({ unit, at })))
    .sort((a, b) => a.at - b.at)
    .map(({ unit }) => unit);
  const tones = (side: CodedUnit[], label: string): string =>
    ['Negative', label, 'Positive'][signOf(side) + 1] ?? label;
  const [one = tones(units, 'One side'), other = tones(against, 'The other side')]: string[] = JSON.parse(
    claim.sides ?? '[]',
  );
  return [
    {
      id,
      type,
      title: claim.title ?? title,
      description: claim.description ?? `${remark} ${text}`.trim(),
      strength: strengthOf(all),
      respondent: lead.respondent,
      ...counting.countsOf(all),
      category_ids: [...new Set(all.flatMap((unit) => unit.category_id ?? []))],
      unit_ids: idsOf(all),
      sides:
        against.length > 0
          ? [
              { label: one, unit_ids: idsOf(units) },
              { label: other, unit_ids: idsOf(against) },
            ]
          : [],
    },
  ];
}

/** Each category that several participants share is a theme, whether or not a coder worded it. */
function themeOf(coded: Coded, category: CategoryRow, members: CodedUnit[], respondent: Respondent): Finding[] {
  const own = members.filter((unit) => unit.respondent === respondent);
  const worded = coded.proposals.find(
    ({ type, category_id, units }) =>
      type === 'theme' && category_id === category.id && units.some((unit) => own.includes(unit)),
  );
  const leading = worded?.units.filter((unit) => unit.category_id === category.id) ?? [];
  const claim: Claim = {
    ...{ title: null, description: null, sides: null, ...worded },
    id: `${category.id.replace('cat', 'fnd')}${respondent === 'agent' ? 'a' : ''}`,
    type: 'theme',
    units: [...new Set([...leading, ...bestFirst(own)])],
    against: [],
  };
  return present(coded, claim, category.codes === '[]' ? category.definition : '');
}

/** The findings that the evidence supports now. People's come before agents', then by type, then the most shared. */
export function findingsOf(coded: Coded): Finding[] {
  const members = counting.groupBy(coded.units, (unit) => unit.category_id);
  const themes = coded.categories
    .filter(({ residual }) => !residual)
    .flatMap((category) =>
      counting.respondents.flatMap((kind) => themeOf(coded, category, members.get(category.id) ?? [], kind)),
    );
  const others = coded.proposals.flatMap((proposal) => {
    const type = findingTypes.find((each) => each === proposal.type);
    if (!type || (type === 'theme' && proposal.category_id)) return [];
    const counts = ({ category_id }: CodedUnit): boolean =>
      category_id !== null && category_id === (proposal.category_id ?? category_id);
    return present(coded, {
      ...proposal,
      type,
      units: proposal.units.filter(counts),
      against: proposal.against.filter(counts),
    });
  });
  const rank = ({ respondent, type }: Finding): number =>
    10 * counting.respondents.indexOf(respondent) + findingTypes.indexOf(type);
  return [...themes, ...others].sort(
    (a, b) => rank(a) - rank(b) || b.people + b.agents - a.people - a.agents || b.unit_ids.length - a.unit_ids.length,
  );
}
