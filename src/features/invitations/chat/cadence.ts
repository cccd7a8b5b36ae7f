import { Cron } from 'croner';
import { EarshotError } from '../../../platform/errors.js';
import { shorten } from '../../../platform/text.js';

export interface Cadence {
  cron: string;
  time_zone: string;
}

const days = ['sunday', 'monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday'];
const examples = 'Write, for example, "weekly monday 09:00 Europe/Berlin", "monthly 1 10:00 UTC" or a cron expression.';

function knownZone(name: string): string | undefined {
  try {
    return new Intl.DateTimeFormat('en', { timeZone: name }).resolvedOptions().timeZone;
  } catch {
    return undefined;
  }
}

function cronOf(words: string): string | undefined {
  if (/^[\d*]\S*( \S+){4}$/.test(words)) return words;
  const pattern =
    /^(daily|weekdays|weekly|monthly|quarterly)(?: (?:on )?([a-z]{3,9}|\d\d?)(?= |$))?(?: (?:at )?(\d\d?):(\d\d))?$/;
  const [, every, day, hour = '9', minute = '0'] = words.match(pattern) ?? [];
  const time = `${Number(minute)} ${Number(hour)}`;
  if (every === 'daily' || every === 'weekdays')
    return day ? undefined : `${time} * * ${every === 'daily' ? '*' : '1-5'}`;
  if (every === 'weekly') {
    const weekday = days.findIndex((name) => name.startsWith(day ?? 'monday'));
    return weekday < 0 ? undefined : `${time} * * ${weekday}`;
  }
  // Days after the 28th are refused, since not every month has them.
  const date = Number(day ?? 1);
  return every && date >= 1 && date <= 28 ? `${time} ${date} ${every === 'monthly' ? '*' : '1,4,7,10'} *` : undefined;
}

function runsOf({ cron, time_zone }: Cadence, after: number, count: number): number[] {
  try {
    return new Cron(cron, { timezone: time_zone }).nextRuns(count, new Date(after)).map(Number);
  } catch {
    return [];
  }
}

export function nextRun(cadence: Cadence, after: number): number {
  const [next] = runsOf(cadence, after, 1);
  if (next === undefined)
    throw new EarshotError('invalid_input', `That schedule names no time that comes. ${examples}`);
  return next;
}

/** Reads "weekly monday 09:00 Europe/Berlin" and the like. `homeZone` serves when the text names none. */
export function readCadence(text: string, now: number, homeZone?: string): Cadence {
  const words = text.trim().split(/\s+/);
  const zoneAt = words.findIndex((word) => /^([a-z]+\/[\w/+-]+|utc|gmt)$/i.test(word));
  const [zone = homeZone] = zoneAt < 0 ? [] : words.splice(zoneAt, 1);
  const cron = cronOf(words.join(' ').toLowerCase());
  if (!cron) {
    throw new EarshotError(
      'invalid_input',
      `"${shorten(text, 80)}" is no schedule that I can read (a day of the month is 1 to 28). ${examples}`,
    );
  }
  const time_zone = zone && knownZone(zone);
  if (!time_zone) {
    const cause = zone ? `"${shorten(zone, 80)}" is no time zone.` : 'The schedule needs a time zone.';
    throw new EarshotError('invalid_input', `${cause} Add one such as Europe/Berlin, America/New_York or UTC.`);
  }
  const runs = runsOf({ cron, time_zone }, now, 10);
  // A day is an hour shorter when the clocks go forward.
  if (runs.some((at, index) => at - (runs[index - 1] ?? 0) < 23 * 3_600_000))
    throw new EarshotError('invalid_input', `Rounds can begin once a day at most. ${examples}`);
  return { cron, time_zone };
}
