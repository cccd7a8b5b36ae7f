export const hourMs = 3_600_000;
export const dayMs = 24 * hourMs;

/** Midnight UTC. What is stored only to the day cannot be matched to a person by its time. */
export function startOfDay(at: number): number {
  return at - (at % dayMs);
}
