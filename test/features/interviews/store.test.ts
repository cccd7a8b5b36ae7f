import { expect, onTestFinished, test } from 'vitest';
import { messageById } from '../../../src/features/interviews/threads/lookups.js';
import { editAnswer } from '../../../src/features/interviews/transcripts/revise.js';
import { draftAhead } from '../../../src/features/interviews/turn/draft.js';
import { storeMessage } from '../../../src/features/interviews/turn/store.js';
import { takeTurn } from '../../../src/features/interviews/turn/turn.js';
import { firstTime, wasHandled } from '../../../src/platform/app/receipts.js';
import { interviewById } from '../../../src/platform/store/database.js';
import { fakeAnthropic } from '../../fakes/anthropic.js';
import { claudeInterviewer } from '../../fakes/claude-interviewer.js';
import { answersIn } from '../../support/chat.js';
import { inThread } from '../../support/thread.js';

async function setUp(fields = {}, env = {}) {
  const thread = await inThread(fields, env);
  const { app, id } = thread;
  const row = () => interviewById(app.db, id);
  /** Stores as chat does: with a receipt, and with the row that it has read. */
  const fromChat = async (text: string, read?) =>
    storeMessage(app, app.db, read ?? (await row()), { channel: 'thread', text, externalId: text, keepReceipt: true });
  const turnJobs = async () => (await app.queue.waiting(app.db)).filter(({ name }) => name === 'turn');
  return { ...thread, row, fromChat, turnJobs };
}

async function withModel() {
  const anthropic = await fakeAnthropic(claudeInterviewer());
  onTestFinished(anthropic.close);
  const thread = await setUp({}, anthropic.env);
  await thread.say('yes');
  return { ...thread, anthropic };
}

test('a message is stored with its receipt and its job, which goes once the reply is sent', async () => {
  const { app, id, fromChat, sent, turnJobs, anthropic } = await withModel();
  expect((await fromChat('It was busy')).outcome).toBe('stored');
  expect([await answersIn(app), await wasHandled(app, app.db, 'It was busy')]).toEqual([['It was busy'], true]);
  expect(await turnJobs()).toHaveLength(1);
  await takeTurn(app, id);
  expect([sent.at(-1)?.reply.question_id, anthropic.calls.length, await turnJobs()]).toEqual(['q2', 1, []]);
});

test('a message that was handled or deleted before it came is a duplicate, and never reaches the model', async () => {
  const { app, id, fromChat, turnJobs, anthropic } = await withModel();
  await firstTime(app, app.db, 'Deleted');
  expect(await fromChat('Deleted')).toEqual({ outcome: 'duplicate' });
  await takeTurn(app, id);
  expect([await answersIn(app), await turnJobs(), anthropic.calls]).toEqual([[], [], []]);
});

test('a message is filed by the interview as it is now, even if it has moved on since it was read', async () => {
  const { app, fromChat, row, say } = await setUp();
  await say('yes');
  const old = await row();
  await say('Fine');
  const { messageId } = await fromChat('Late', old);
  expect(await messageById(app, messageId)).toMatchObject({ text: 'Late', question_id: 'q2' });
});

test("storing never takes another server's lease", async () => {
  const { app, fromChat, row, say } = await setUp();
  await say('yes');
  const free = await row();
  const theirs = { lease_owner: 'another server', lease_until: app.now() + 60_000 };
  await app.db.updateTable('interviews').set(theirs).execute();
  expect((await fromChat('Late', free)).outcome).toBe('stored');
  expect(await row()).toMatchObject(theirs);
});

test('a click under an earlier question is outdated, and stores nothing', async () => {
  const { app, id, row, say } = await setUp();
  await say('yes');
  await say('Fine');
  const before = await row();
  const click = { channel: 'thread', signal: 'skip', questionId: 'q1' } as const;
  expect([await storeMessage(app, app.db, id, click), await row()]).toEqual([{ outcome: 'outdated' }, before]);
});

test('a reply that was drafted from words since edited is drafted afresh', async () => {
  const { app, id, fromChat, sent, anthropic } = await withModel();
  const draft = await draftAhead(app, id, { channel: 'thread', text: 'My manager shouts' });
  const { messageId } = await fromChat('My manager shouts');
  await editAnswer(app, messageId, 'It was loud');
  await takeTurn(app, id, { draft });
  expect(anthropic.calls.map(({ prompt }) => prompt.includes('shouts'))).toEqual([true, false]);
  expect(sent.map(({ reply }) => reply.question_id)).toEqual([null, 'q1', 'q2']);
});

test.each([{}, { quota: 1 }])(
  'consent is recorded with its event, and "forget me" erases at once (%j)',
  async (fields) => {
    const { app, id, fromChat, row } = await setUp(fields);
    await fromChat('yes');
    expect((await row()).status).toBe('active');
    const events = app.db.selectFrom('events').select('type').where('interview_id', '=', id);
    expect(await events.execute()).toEqual([{ type: 'interview.started' }]);
    await takeTurn(app, id);
    await fromChat('It was busy');
    await takeTurn(app, id);
    await fromChat('forget me');
    expect((await row()).status).toBe('withdrawn');
    expect(await answersIn(app)).toEqual([]);
  },
);
