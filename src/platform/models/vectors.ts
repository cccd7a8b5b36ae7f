export type Vector = Float32Array;

export function dot(a: Vector, b: Vector): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += (a[at] as number) * (b[at] as number);
  return sum;
}

/** Adds `weight` times `b` to `a`, in place. */
export function add(a: Vector, b: Vector, weight = 1): Vector {
  for (let at = 0; at < a.length; at++) a[at] = (a[at] as number) + weight * (b[at] as number);
  return a;
}

/** Scales in place to the given length. A zero vector stays zero. */
export function normalize(a: Vector, length = 1): Vector {
  const now = Math.sqrt(dot(a, a));
  return now > 1e-6 ? add(a, a, length / now - 1) : a.fill(0);
}

export function meanOf(vectors: Vector[], size = vectors[0]?.length ?? 0): Vector {
  return vectors.reduce((sum, vector) => add(sum, vector, 1 / vectors.length), new Float32Array(size));
}
