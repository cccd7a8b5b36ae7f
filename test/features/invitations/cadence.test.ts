import { expect, test } from 'vitest';
import { nextRun, readCadence } from '../../../src/features/invitations/chat/cadence.js';

// The Saturday before Europe's clocks go forward.
const now = Date.parse('2027-03-27T12:00Z');

test.each([
  ['weekly', '2027-03-29T07:00'],
  ['Weekly on Tue at 16:30 america/new_york', '2027-03-30T20:30'],
  ['daily 8:15', '2027-03-28T06:15'],
  ['weekdays UTC', '2027-03-29T09:00'],
  ['monthly 15 10:00', '2027-04-15T08:00'],
  ['monthly 10:00', '2027-04-01T08:00'],
  ['quarterly', '2027-04-01T07:00'],
  ['0 9 * * 3 Asia/Kolkata', '2027-03-31T03:30'],
])('"%s" next begins at %s UTC', (text, expected) => {
  expect(nextRun(readCadence(text, now, 'Europe/Berlin'), now)).toBe(Date.parse(`${expected}Z`));
});

test.each([
  ['sometimes UTC', 'no schedule that I can read'],
  ['monthly 31 UTC', '1 to 28'],
  ['weekly 25:00 UTC', 'no time that comes'],
  ['weekly', 'needs a time zone'],
  ['*/5 * * * * UTC', 'once a day at most'],
])('"%s" is refused', (text, cause) => {
  expect(() => nextRun(readCadence(text, now), now)).toThrow(cause);
});
