import { isPromptFault } from './caller.js';

/** Like `Promise.all`, but lets the others finish first, so that what has been paid for is saved. */
export async function allOnceSettled<T>(work: Promise<T>[]): Promise<T[]> {
  await Promise.allSettled(work);
  return Promise.all(work);
}

/**
 * Asks about a batch. `attempt` returns the items that the reply left out, and those are asked about again in halves,
 * so that one answer cannot spoil the others. Returns the items that never worked.
 */
export async function inHalves<T>(items: T[], attempt: (items: T[]) => Promise<T[]>): Promise<T[]> {
  const left = await attempt(items).catch((error: unknown) => {
    if (isPromptFault(error)) return items;
    throw error;
  });
  if (left.length === 0 || items.length === 1) return left;
  const middle = Math.ceil(left.length / 2);
  const halves = [left.slice(0, middle), left.slice(middle)].filter(({ length }) => length > 0);
  return (await allOnceSettled(halves.map((half) => inHalves(half, attempt)))).flat();
}
