import { lexiconOf } from '../../../../platform/language/detection.js';
import { stanceOf } from '../../../../platform/language/sentiment.js';
import { dot } from '../../../../platform/models/vectors.js';
import { averageSentiment, groupBy, oneEachFirst, participantCount, respondents } from '../../../coding/counting.js';
import { quotability } from '../../corpus/segment.js';
import type { DraftFinding } from '../../results/drafts.js';
import type { Passage } from './passages.js';
import type { Space } from './space.js';

export interface Group {
  id: string;
  /** The stems of its name. */
  terms: string[];
  /** The stems of all the things that it is about. */
  keyTerms: string[];
  members: Passage[];
}

/** A group's passages from one kind of respondent, of whom the study has `total`. */
interface Subject extends Group {
  total: number;
  /** The clear praise and the clear complaints, from participants who gave only one of the two. */
  sides: [Passage[], Passage[]];
}

type Found = { weight: number; finding: DraftFinding }[];

const mostOfAType = 3;

const idsOf = (passages: Passage[]): string[] => passages.toSorted((a, b) => b.fit - a.fit).map(({ id }) => id);

function strongest(found: Found, most = mostOfAType): DraftFinding[] {
  return found
    .sort((a, b) => b.weight - a.weight)
    .slice(0, most)
    .map(({ finding }) => finding);
}

function sidesIn({ keyTerms, members }: Group, language: string): Subject['sides'] {
  // In a large group, an opinion that does not name the subject is often about something else.
  const pertinent = members.filter(
    (passage) => members.length <= 15 || passage.terms.some((term) => keyTerms.includes(term)),
  );
  const stances = groupBy(pertinent, ({ quote }) => stanceOf(quote, language));
  const side = (sign: number): Passage[] =>
    (stances.get(sign) ?? []).filter(({ person }) => !stances.get(-sign)?.some((other) => other.person === person));
  return [side(1), side(-1)];
}

/** Finds a consensus: many say the same about a subject, and hardly anyone says the opposite. */
function consensus({ id: category_id, members, sides, total }: Subject): Found {
  const [agreed = [], opposed = []] = sides.toSorted((a, b) => participantCount(b) - participantCount(a));
  const weight = participantCount(agreed);
  if (weight < Math.max(3, participantCount(members) / 4, total / 8, 5 * participantCount(opposed))) return [];
  return [{ weight, finding: { type: 'consensus', category_id, unit_ids: idsOf(agreed) } }];
}

/** Finds praise and complaint on one subject. The two most alike quotes come first, as they are likeliest to clash. */
function contradiction({ id: category_id, keyTerms, sides, total }: Subject, { quick }: Space): Found {
  // The same thing must be praised and blamed, not just two things of one category.
  const [[up = [], down = []] = []] = keyTerms
    .map((term) => sides.map((side) => side.filter(({ terms }) => terms.includes(term))))
    .sort((a, b) => Math.min(...b.map(participantCount)) - Math.min(...a.map(participantCount)));
  const [fewer = 0, more = 0] = [participantCount(up), participantCount(down)].sort((a, b) => a - b);
  if (fewer < Math.max(1, total / 40, more / 5)) return [];
  const [ours = [], theirs = []] = [up, down].map((side) =>
    side
      .toSorted((a, b) => b.fit - a.fit)
      .slice(0, 12)
      .map((passage) => ({ passage, vector: quick(passage) })),
  );
  const [pair] = ours
    .flatMap((a) =>
      theirs.map((b) => ({
        a: a.passage,
        b: b.passage,
        score: (0.2 + dot(a.vector, b.vector)) * a.passage.fit * b.passage.fit,
      })),
    )
    .sort((x, y) => y.score - x.score);
  if (!pair) return [];
  const finding: DraftFinding = {
    type: 'contradiction',
    category_id,
    unit_ids: [pair.a.id, ...idsOf(up)],
    against: [pair.b.id, ...idsOf(down)],
  };
  return [{ weight: fewer / more + fewer / total, finding }];
}

/** Finds a recommendation, but only in what participants themselves ask for. */
function recommendation({ id: category_id, members, total }: Subject, language: string): Found {
  const lexicon = lexiconOf(language);
  const wishes = members.filter(
    ({ quote, asked, start }) => lexicon?.suggests.test(quote) || (start < 12 && lexicon?.asksForChange.test(asked)),
  );
  const weight = participantCount(wishes);
  return weight >= Math.max(total > 5 ? 2 : 1, total / 40)
    ? [{ weight, finding: { type: 'recommendation', category_id, unit_ids: idsOf(wishes) } }]
    : [];
}

/** Findings other than themes, for people and for agents apart. */
export function findingsIn(groups: Group[], passages: Passage[], space: Space, language: string): DraftFinding[] {
  return respondents.flatMap((kind) => {
    const own = (all: Passage[]): Passage[] => all.filter(({ respondent }) => respondent === kind);
    const total = participantCount(own(passages));
    const subjects = groups
      .map((group) => ({ ...group, members: own(group.members) }))
      .map((group) => ({ ...group, total, sides: sidesIn(group, language) }));
    return [
      ...strongest(subjects.flatMap(consensus)),
      ...strongest(subjects.flatMap((subject) => contradiction(subject, space))),
      ...strongest(
        subjects.flatMap((subject) => recommendation(subject, language)),
        5,
      ),
    ];
  });
}

/** A passage is no outlier if anyone else said something more similar to it than this. */
const mostAlike = 0.28;

/** Strongly felt passages that fit no category and are like nothing that anyone else said. */
export function outliersIn({ sample, full }: Space, language: string): Passage[] {
  const weightOf = ({ sentiment, quote }: Passage): number =>
    Math.abs(sentiment * stanceOf(quote, language)) * quotability(quote, language);
  // Praise stands out only in a study of complaints.
  const studyTone = Math.sign(averageSentiment(sample));
  const candidates = sample
    .filter(
      (passage) =>
        passage.category_id === null && passage.words.length >= 5 && quotability(passage.quote, language) > 0.8,
    )
    .filter((passage) => weightOf(passage) >= 0.4 && (passage.sentiment < 0 || studyTone < 0))
    .sort((a, b) => weightOf(b) - weightOf(a))
    .slice(0, 40)
    .map((passage) => ({ passage, vector: full(passage), alike: 0 }));
  for (const other of candidates.length > 0 ? sample : []) {
    const vector = full(other);
    for (const each of candidates) {
      if (each.passage.person !== other.person) each.alike = Math.max(each.alike, dot(each.vector, vector));
    }
  }
  const isolated = candidates
    .filter(({ alike }) => alike < mostAlike)
    .sort((a, b) => a.alike - b.alike)
    .map(({ passage }) => passage);
  return oneEachFirst(isolated).slice(0, Math.min(mostOfAType, participantCount(isolated)));
}
