import { expect, onTestFinished, test } from 'vitest';
import { measuresOf } from '../../src/app/measures.js';
import { firstTime, receiptFor, wasHandled } from '../../src/channels/chat/receipts.js';
import { receiveAtOnce } from '../../src/interview/head-start.js';
import type { Interview } from '../../src/interview/lease.js';
import { editAnswer } from '../../src/interview/revise.js';
import { takeTurn } from '../../src/interview/turn.js';
import { fakeAnthropic } from '../fakes/anthropic.js';
import { claudeInterviewer } from '../fakes/claude-interviewer.js';
import { answersIn, until } from '../support/chat.js';
import { inThread } from '../support/thread.js';

async function setUp(fields = {}, env = {}) {
  const thread = await inThread(fields, env);
  const { app, id } = thread;
  const row = () => app.db.selectFrom('interviews').selectAll().where('id', '=', id).executeTakeFirstOrThrow();
  const atOnce = async (text: string, read?: Interview) =>
    receiveAtOnce(app, read ?? (await row()), { channel: 'thread', text }, receiptFor(app, text));
  const turnJobs = async () => (await app.queue.waiting(app.db)).filter(({ name }) => name === 'turn');
  return { ...thread, row, atOnce, turnJobs };
}

async function withModel(script: Parameters<typeof fakeAnthropic>[0]) {
  const anthropic = await fakeAnthropic(script);
  onTestFinished(anthropic.close);
  const thread = await setUp({}, anthropic.env);
  await thread.say('yes');
  return { ...thread, anthropic };
}

test('a message is stored with its receipt and its safety net, which goes once the reply is sent', async () => {
  const { app, id, atOnce, row, sent, turnJobs, anthropic } = await withModel(claudeInterviewer());
  const start = await atOnce('It was busy');
  expect(start?.interview).toEqual(await row());
  expect([await answersIn(app), await wasHandled(app, app.db, 'It was busy')]).toEqual([['It was busy'], true]);
  expect(await turnJobs()).toHaveLength(1);
  await takeTurn(app, id, { start });
  expect([sent.at(-1)?.reply.question_id, anthropic.calls.length, await turnJobs()]).toEqual(['q2', 1, []]);
});

test('a message that was handled or deleted before it came is neither stored nor sent to the model', async () => {
  const { app, atOnce, turnJobs, anthropic } = await withModel(claudeInterviewer());
  await firstTime(app, app.db, 'Deleted');
  expect(await atOnce('Deleted')).toBeUndefined();
  expect([await answersIn(app), await turnJobs()]).toEqual([[], []]);
  await (await atOnce('Kept'))?.draft;
  expect(anthropic.calls.map(({ prompt }) => prompt.includes('Deleted'))).toEqual([false]);
});

test("the model's call is cancelled if the message cannot be stored", async () => {
  const { app, atOnce, row } = await withModel(() => ({ hang: true }));
  const outcomes: string[] = [];
  measuresOf(app).on('model', (_seconds, _lane, outcome) => outcomes.push(outcome));
  expect(await atOnce('Fine', { ...(await row()), version: 99 })).toBeUndefined();
  await until(() => expect(outcomes).toEqual(['cancelled']));
});

test('nothing is stored, not even the receipt, if the interview has moved on or been taken since it was read', async () => {
  const { app, atOnce, row, say } = await setUp();
  await say('yes');
  const old = await row();
  await say('Fine');
  expect(await atOnce('Late', old)).toBeUndefined();
  const free = await row();
  await app.db.updateTable('interviews').set({ lease_owner: 'another server' }).execute();
  expect(await atOnce('Late', free)).toBeUndefined();
  expect([await answersIn(app), await wasHandled(app, app.db, 'Late')]).toEqual([['Fine'], false]);
});

test('a reply that was begun from words since edited is worded afresh', async () => {
  const { app, id, atOnce, sent, anthropic } = await withModel(claudeInterviewer());
  const start = await atOnce('My manager shouts');
  await start?.draft;
  await editAnswer(app, `${start?.transcript?.at(-1)?.id}`, 'It was loud');
  await takeTurn(app, id, { start });
  expect(anthropic.calls.map(({ prompt }) => prompt.includes('shouts'))).toEqual([true, false]);
  expect(sent.map(({ reply }) => reply.question_id)).toEqual([null, 'q1', 'q2']);
});

test('consent is recorded with its event, but under a quota, like "forget me", it is left to a transaction', async () => {
  const open = await setUp();
  expect((await open.atOnce('yes'))?.interview.status).toBe('active');
  const events = open.app.db.selectFrom('events').select('type').where('interview_id', '=', open.id);
  expect(await events.execute()).toEqual([{ type: 'interview.started' }]);

  const limited = await setUp({ quota: 1 });
  expect([await limited.atOnce('yes'), await limited.atOnce('forget me')]).toEqual([undefined, undefined]);
  expect((await limited.row()).status).toBe('consent');
});
