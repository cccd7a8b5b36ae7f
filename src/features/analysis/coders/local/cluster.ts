import { add, dot, meanOf, normalize, type Vector } from '../../../../platform/models/vectors.js';

/** The same numbers on every run, so the same answers give the same categories. */
export function seeded(): () => number {
  let state = 20_240_229;
  return () => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return state / 2 ** 32;
  };
}

export function nearest(vector: Vector, centres: Vector[]): { index: number; similarity: number } {
  let best = { index: 0, similarity: Number.NEGATIVE_INFINITY };
  for (const [index, centre] of centres.entries()) {
    const similarity = dot(vector, centre);
    if (similarity > best.similarity) best = { index, similarity };
  }
  return best;
}

/** Keeps the main directions of variation (by subspace iteration), which drops noise and makes the rest cheap. */
export function reduce(vectors: Vector[], size: number): Vector[] {
  const random = seeded();
  const width = vectors[0]?.length ?? 0;
  let axes: Vector[] = Array.from({ length: size }, () => Float32Array.from({ length: width }, () => random() - 0.5));
  for (let round = 0; round < 4; round++) {
    const pulled = axes.map((axis) =>
      vectors.reduce((sum, vector) => add(sum, vector, dot(vector, axis)), new Float32Array(width)),
    );
    axes = [];
    for (const axis of pulled)
      axes.push(normalize(axes.reduce((rest, other) => add(rest, other, -dot(rest, other)), axis)));
  }
  return vectors.map((vector) => normalize(Float32Array.from(axes, (axis) => dot(vector, axis))));
}

/** For each vector, the indexes of the most similar vectors from other participants. */
export function neighboursOf(vectors: Vector[], owners: string[], count: number): number[][] {
  return vectors.map((vector, own) => {
    const best: { at: number; similarity: number }[] = [];
    for (const [at, other] of vectors.entries()) {
      const similarity = owners[at] === owners[own] ? 0 : dot(vector, other);
      if (similarity <= (best[count - 1]?.similarity ?? 0)) continue;
      best.push({ at, similarity });
      best.sort((a, b) => b.similarity - a.similarity).splice(count);
    }
    return best.map(({ at }) => at);
  });
}

/** Draws each vector towards its neighbours, so that what several people said in different words comes together. */
export function smooth(vectors: Vector[], neighbours: number[][], pull: number, rounds: number): Vector[] {
  let current = vectors;
  for (let round = 0; round < rounds; round++) {
    const before = current;
    current = vectors.map((vector, own) => {
      const around = meanOf(
        (neighbours[own] ?? []).flatMap((at) => before[at] ?? []),
        vector.length,
      );
      return normalize(add(add(new Float32Array(vector.length), vector, 1 - pull), around, pull));
    });
  }
  return current;
}

/** k-means++: each next centre is likelier the farther it lies from those chosen. */
function spreadCentres(vectors: Vector[], count: number, random: () => number): Vector[] {
  const centres: Vector[] = [];
  let weights = vectors.map(() => 4);
  while (centres.length < count) {
    let rest = random() * weights.reduce((sum, weight) => sum + weight, 0);
    const centre = vectors.find((_vector, at) => {
      rest -= weights[at] ?? 0;
      return rest < 0;
    });
    if (!centre) break;
    centres.push(centre);
    weights = weights.map((weight, at) => Math.min(weight, (1 - dot(vectors[at] ?? centre, centre)) ** 2));
  }
  return centres;
}

/** Spherical k-means, the best of several starts. Gives each vector's group. */
function kMeans(vectors: Vector[], count: number, starts: number, random: () => number): number[] {
  let best = { groups: [] as number[], score: Number.NEGATIVE_INFINITY };
  for (let start = 0; start < starts; start++) {
    let centres = spreadCentres(vectors, count, random);
    let score = Number.NEGATIVE_INFINITY;
    for (let round = 0; round < 40; round++) {
      const found = vectors.map((vector) => nearest(vector, centres));
      const before = score;
      score = found.reduce((sum, { similarity }) => sum + similarity, 0);
      if (score > best.score) best = { groups: found.map(({ index }) => index), score };
      if (score - before < 1e-4 * vectors.length) break;
      centres = centres.map((centre, group) =>
        normalize(
          meanOf(
            vectors.filter((_, at) => found[at]?.index === group),
            centre.length,
          ),
        ),
      );
    }
  }
  return best.groups;
}

/**
 * One run of k-means depends on where it started. This runs it many times, at several sizes, and then groups the
 * vectors by how often they fell together.
 */
export function consensus(vectors: Vector[], count: number, runs: number): number[] {
  const random = seeded();
  const width = Math.ceil(1.5 * count);
  const memberships = vectors.map(() => new Float32Array(runs * width));
  for (let run = 0; run < runs; run++) {
    const size = count + (run % (width - count + 1));
    for (const [at, group] of kMeans(vectors, size, 1, random).entries())
      memberships[at]?.fill(1, run * width + group, run * width + group + 1);
  }
  return kMeans(reduce(memberships, 2 * count), count, 10, random);
}

/** Average linkage: joins the two most similar groups for as long as they are at least this similar. */
export function agglomerate(vectors: Vector[], least: number): number[] {
  let groups = vectors.map((vector, at) => ({ vector, members: [at] }));
  type Group = (typeof groups)[number];
  const links = new Map(groups.map((a) => [a, new Map(groups.map((b) => [b, dot(a.vector, b.vector)]))]));
  const link = (a: Group, b: Group): number => links.get(a)?.get(b) ?? 0;
  for (;;) {
    let best: { a: Group; b: Group; similarity: number } | undefined;
    for (const [at, a] of groups.entries()) {
      for (const b of groups.slice(at + 1)) {
        const similarity = link(a, b) / (a.members.length * b.members.length);
        if (similarity >= least && similarity > (best?.similarity ?? -1)) best = { a, b, similarity };
      }
    }
    if (!best) return vectors.map((_vector, at) => groups.findIndex(({ members }) => members.includes(at)));
    const { a, b } = best;
    a.members.push(...b.members);
    groups = groups.filter((group) => group !== b);
    for (const other of groups) {
      const total = link(a, other) + link(b, other);
      links.get(a)?.set(other, total);
      links.get(other)?.set(a, total);
    }
  }
}
