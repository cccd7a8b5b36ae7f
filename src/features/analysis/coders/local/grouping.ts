import { add, dot, meanOf, normalize, type Vector } from '../../../../platform/models/vectors.js';
import { groupBy, participantCount } from '../../../coding/counting.js';
import type { RunOptions } from '../../../coding/options.js';
import { nounReader } from '../../../coding/phrases.js';
import { categoryCount } from '../../results/coder.js';
import { agglomerate, consensus, nearest, neighboursOf, reduce, smooth } from './cluster.js';
import { type Passage, smallStudy, type Worded } from './passages.js';
import type { Space } from './space.js';

const leastLink = { low: 0.12, medium: 0.06, high: 0.03 };
const mostGroups = 19;

/** How similar each vector is to the rest of its group. */
function fitsOf(vectors: Vector[]): number[] {
  const centre = meanOf(vectors);
  return vectors.map((vector) => dot(vector, normalize(add(centre.slice(), vector, -1 / vectors.length))));
}

function withFits(space: Space, groups: Passage[][]): Passage[][] {
  for (const group of groups) {
    const fits = fitsOf(group.map(space.full));
    for (const [at, passage] of group.entries()) passage.fit = fits[at] ?? 0;
  }
  return groups;
}

function byLabel<T>(items: T[], labels: number[]): T[][] {
  return [...groupBy(items.entries(), ([at]) => labels[at]).values()].map((members) => members.map(([, item]) => item));
}

/** Moves each vector towards its neighbours, which are found by the vectors in `basis`. */
export function smoothed(passages: Passage[], vectors: Vector[], basis: Vector[]): Vector[] {
  const owners = passages.map(({ person }) => person);
  return smooth(vectors, neighboursOf(basis, owners, Math.min(10, Math.floor(passages.length / 10) + 1)), 0.5, 2);
}

/** A sentence is understood with those beside it, so each vector takes in a little of its neighbours in the answer. */
function inContext(passages: Passage[], vectors: Vector[]): Vector[] {
  return vectors.map((vector, at) => {
    const beside = [at - 1, at + 1].filter((other) => passages[other]?.message_id === passages[at]?.message_id);
    return normalize(
      add(
        vector.slice(),
        meanOf(
          beside.flatMap((other) => vectors[other] ?? []),
          vector.length,
        ),
        0.3,
      ),
    );
  });
}

/**
 * Subtracts each participant's average vector. In a long interview their job and manner colour all that they say, and
 * passages should be grouped by what is said, not by who says it.
 */
function withoutSpeakerStyle(passages: Passage[], vectors: Vector[]): Vector[] {
  for (const own of groupBy(vectors.entries(), ([at]) => passages[at]?.person).values()) {
    const habit = meanOf(own.map(([, vector]) => vector));
    // When all of someone's passages are much alike, that is their subject and not their manner.
    if (own.length < 10 || dot(habit, habit) > 0.22) continue;
    for (const [, vector] of own) normalize(add(vector, habit, -1));
  }
  return vectors;
}

/**
 * Leaves out members that fit their group much worse than is usual. An answer's two best passages are its main point,
 * so they are left out only if they hardly fit at all.
 */
function withoutPoorFits(groups: Passage[][]): Passage[][] {
  const all = groups.flat().sort((a, b) => a.fit - b.fit);
  const usual = all[Math.floor(all.length / 2)]?.fit ?? 0;
  const points = new Set([...groupBy(all, (passage) => passage.message_id).values()].flatMap((own) => own.slice(-2)));
  return groups.map((group) => group.filter((passage) => passage.fit >= usual * (points.has(passage) ? 0.1 : 0.75)));
}

function groupMany(space: Space, passages: Passage[], count: number): Passage[][] {
  const reduced = reduce(inContext(passages, withoutSpeakerStyle(passages, passages.map(space.full))), 40);
  const parts = byLabel(passages, consensus(smoothed(passages, reduced, reduced), count, 20));
  // With fewer subjects than groups, k-means cuts a subject in two. Such halves are joined again.
  const centres = parts.map((part) => normalize(meanOf(part.map(space.full))));
  return withoutPoorFits(
    withFits(
      space,
      byLabel(parts, agglomerate(centres, 0.65)).map((halves) => halves.flat()),
    ),
  );
}

/** Groups a small study. A fixed number of groups would force unrelated passages together, so only alike ones join. */
function groupFew(space: Space, passages: Passage[], least: number, language: string): Passage[][] {
  const parts = withFits(space, byLabel(passages, agglomerate(passages.map(space.full), least)));
  const nounsIn = nounReader(passages, language);
  const keyed = parts.map((part) => {
    const uses = part.flatMap(({ quote, person }) => nounsIn({ quote }).map((noun) => ({ noun, person })));
    const [most = []] = [...groupBy(uses, ({ noun }) => noun).values()].sort(
      (a, b) => participantCount(b) - participantCount(a),
    );
    return { part, noun: participantCount(most) > 1 ? most[0]?.noun : undefined };
  });
  // A group with no noun that two people share must be very alike to be kept, since two can be alike by chance.
  const kept = keyed.filter(({ part, noun }) => noun || part.every(({ fit }) => fit >= (part.length > 2 ? 0.2 : 0.35)));
  const joined = groupBy(kept, (each) => each.noun ?? each);
  return withFits(
    space,
    [...joined.values()].map((same) => same.flatMap(({ part }) => part)),
  );
}

/** Forms groups from passages of the sample, the largest first, and sets each member's `fit`. */
export function discover(
  space: Space,
  passages: Passage[],
  { abstraction }: RunOptions,
  language: string,
): Passage[][] {
  const groups =
    passages.length > smallStudy
      ? groupMany(space, passages, categoryCount(passages.length, abstraction))
      : groupFew(space, passages, leastLink[abstraction], language);
  return groups
    .filter((group) => group.length > 1)
    .sort((a, b) => b.length - a.length)
    .slice(0, mostGroups);
}

/** Files other passages under the nearest group, if they are closer to it than the share `outdone` of its members. */
export function extend<T extends Worded & { fit: number }>(
  { quick }: Pick<Space, 'quick'>,
  groups: T[][],
  rest: T[],
  outdone = 0.2,
): void {
  const filled = groups.filter((group) => group.length > 0);
  if (rest.length === 0 || filled.length === 0) return;
  const shapes = filled.map((group) => {
    const vectors = group.map(quick);
    const fits = fitsOf(vectors).sort((a, b) => a - b);
    return { centre: normalize(meanOf(vectors)), least: Math.max(fits[Math.floor(fits.length * outdone)] ?? 0, 0.1) };
  });
  const centres = shapes.map(({ centre }) => centre);
  for (const passage of rest) {
    const { index, similarity } = nearest(quick(passage), centres);
    if (similarity >= (shapes[index]?.least ?? 1)) filled[index]?.push(Object.assign(passage, { fit: similarity }));
  }
}
