import { dayMs, hourMs } from '../../../platform/time.js';
import { inWorkingHours } from '../../interviews/silence.js';

/** What a platform tells of when a person can be written to. */
export interface Presence {
  time_zone?: string;
  /** They are away until then. It is infinite if they have not said when they are back. */
  awayUntil?: number;
}

const stepMs = hourMs / 4;
/** People come back early, or change their status, so a long absence is looked at again. */
const lookAgainMs = 4 * hourMs;

/** A status that only looks like an absence, or that was forgotten, must not hold a message for good. */
const mostWithNoEndMs = 7 * dayMs;
/** An end that is further off than this is as good as none. */
const longestAbsenceMs = 90 * dayMs;

/** Returns undefined if the person can be written to now, and otherwise when to look again. `since` is when the wait began. */
export function waitUntil(
  now: number,
  { time_zone, awayUntil = 0 }: Presence,
  { since = now, anyHour = false } = {},
): number | undefined {
  const back = awayUntil - since > longestAbsenceMs ? since + mostWithNoEndMs : awayUntil;
  let at = Math.max(now, Math.min(back, now + lookAgainMs));
  while (!anyHour && !inWorkingHours(at, time_zone ?? null)) at += stepMs - (at % stepMs);
  return at > now ? at : undefined;
}
