import { expect, test } from 'vitest';
import { joinInterview } from '../../../src/features/interviews/join.js';
import { inWorkingHours, sweepSilence } from '../../../src/features/interviews/silence.js';
import { channelsOf, type Outgoing } from '../../../src/features/interviews/turn/send.js';
import { storeMessage } from '../../../src/features/interviews/turn/store.js';
import { takeTurn } from '../../../src/features/interviews/turn/turn.js';
import { setOptedOut } from '../../../src/features/participants/identity.js';
import { runWaitingJobs, testApp } from '../../support/app.js';
import { addStudy, interviewWith } from '../../support/study.js';

const hour = 3_600_000;

test.each([
  ['2027-01-04T08:00Z', 'Europe/Berlin', true],
  ['2027-01-04T07:59Z', 'Europe/Berlin', false],
  ['2027-01-04T16:00Z', 'Europe/Berlin', false],
  ['2027-01-03T12:00Z', 'Europe/Berlin', false],
  ['2027-01-03T23:00Z', 'Australia/Sydney', true],
  ['2027-01-03T03:00Z', null, true],
  ['2027-01-03T03:00Z', 'Nowhere/Land', true],
])('%s in %s is within working hours: %s', (at, zone, expected) => {
  expect(inWorkingHours(Date.parse(at), zone)).toBe(expected);
});

test('one reminder comes within working hours, and then interviews of every channel close', async () => {
  const { app, actor, clock } = await testApp();
  const friday = new Date(app.now() + 7 * 24 * hour);
  friday.setUTCDate(friday.getUTCDate() + 5 - friday.getUTCDay());
  clock.skip(friday.setUTCHours(12, 0, 0, 0) - app.now());
  const { slug: study } = await addStudy(app, actor);
  const sent: Outgoing[] = [];
  channelsOf(app).set('thread', { send: async (outgoing) => void sent.push(outgoing) });
  const who = (name: string) => ({ channel: 'thread', external_id: name, time_zone: 'Europe/Berlin' });
  const join = (name: string, consent = true) =>
    joinInterview(app, actor, { study, channel: 'thread', address: name, who: who(name), consent });
  const { interview_id: ada } = await join('ada');
  await storeMessage(app, app.db, ada, { channel: 'thread', text: 'It was fine' });
  await takeTurn(app, ada);
  await join('out');
  await setOptedOut(app, actor.workspaceId, who('out'), true);
  await join('undecided', false);
  await interviewWith(app, actor, study, 'Fictional Web', []);

  async function after(hours: number) {
    clock.skip(hours * hour);
    sent.length = 0;
    await Promise.all([sweepSilence(app), sweepSilence(app)]);
    await runWaitingJobs(app, { early: true });
    return sent.map(({ address, reply }) => `${address} ${reply.kind} ${reply.status}`).sort();
  }
  expect(await after(25)).toEqual([]);
  expect(await after(47)).toEqual(['ada notice active']);
  expect(await after(24)).toEqual([]);
  expect(await after(144)).toEqual(['ada end partial', 'out end abandoned', 'undecided end withdrawn']);
  expect(await app.db.selectFrom('interviews').select('status').where('channel', '=', 'test').execute()).toEqual([
    { status: 'abandoned' },
  ]);
  await storeMessage(app, app.db, ada, { channel: 'thread', text: 'Sorry, I was away', reopen: true });
  await takeTurn(app, ada);
  expect(sent.at(-1)?.reply).toMatchObject({ status: 'active', question_id: 'q3' });
});
