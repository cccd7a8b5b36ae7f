import { expect, onTestFinished, test, vi } from 'vitest';
import { answerInterview } from '../../../src/features/interviews/answer.js';
import { joinInterview } from '../../../src/features/interviews/join.js';
import { getTranscript } from '../../../src/features/interviews/transcripts/transcripts.js';
import { transcriptOf } from '../../../src/features/interviews/turn/draft.js';
import { renewLease, takeLease } from '../../../src/features/interviews/turn/lease.js';
import { Undeliverable } from '../../../src/features/interviews/turn/send.js';
import { takeTurn } from '../../../src/features/interviews/turn/turn.js';
import { updateStudy } from '../../../src/features/studies/studies.js';
import { runWaitingJobs, testApp } from '../../support/app.js';
import { answersIn } from '../../support/chat.js';
import { addStudy, interviewWith } from '../../support/study.js';
import { inThread } from '../../support/thread.js';

test('nothing is recorded before consent', async () => {
  const { app, say, sent } = await inThread();
  await say('my manager is awful');
  expect(sent.map(({ reply }) => reply.kind)).toEqual(['consent', 'consent']);
  expect(
    JSON.stringify(await app.db.selectFrom('messages').selectAll().where('external_id', 'is', null).execute()),
  ).not.toContain('awful');
  expect(await app.db.selectFrom('messages').select('text').where('role', '=', 'participant').execute()).toEqual([
    { text: '' },
    { text: '' },
  ]);
});

test('a burst gets one reply, and a repeat none', async () => {
  const { app, id, say, store, sent } = await inThread();
  await say('yes');
  for (const text of ['one', 'two', 'three']) await store(text);
  expect((await store('two')).outcome).toBe('duplicate');
  await Promise.all([takeTurn(app, id), takeTurn(app, id)]);
  expect(sent.map(({ reply }) => reply.question_id)).toEqual([null, 'q1', 'q2']);
});

test('a reply that could not be sent is sent by the job, marked as a repeat', async () => {
  const { app, say, sent, faults } = await inThread();
  await say('yes');
  faults.push(new Error('socket hang up'));
  await expect(say('Busy')).rejects.toThrow('socket hang up');
  await runWaitingJobs(app, { early: true });
  expect(sent.slice(2).map(({ reply, triedAt }) => [reply.question_id, triedAt])).toEqual([['q2', expect.any(Number)]]);
});

test('a left-over reply that another server sent after this one had read it is not sent again', async () => {
  const { app, id, say, sent, faults } = await inThread();
  faults.push(new Error('socket hang up'));
  await expect(say('yes')).rejects.toThrow('socket hang up');
  const interview = await app.db.selectFrom('interviews').selectAll().executeTakeFirstOrThrow();
  const transcript = await transcriptOf(app, id);
  await takeTurn(app, id);
  await takeTurn(app, id, { start: { interview, transcript } });
  expect(sent.map(({ reply }) => reply.question_id)).toEqual([null, 'q1']);
});

test('an undeliverable reply is marked as failed and not tried again', async () => {
  const { app, say, sent, faults } = await inThread();
  faults.push(new Undeliverable('direct messages are closed'));
  await say('yes');
  await runWaitingJobs(app, { early: true });
  expect(sent).toHaveLength(1);
  expect(await app.db.selectFrom('deliveries').select('failure').execute()).toEqual([
    { failure: 'direct messages are closed' },
  ]);
});

test('an anonymous interview keeps no link to the person once its farewell is sent', async () => {
  const { app, say, sent } = await inThread({ privacy: 'anonymous' });
  for (const text of ['yes', 'Fine', 'Access', 'Less paperwork']) await say(text);
  expect(sent.at(-1)?.reply.status).toBe('completed');
  expect(await app.db.selectFrom('interviews').select(['participant_id', 'address']).execute()).toEqual([
    { participant_id: null, address: null },
  ]);
  expect(await app.db.selectFrom('participants').selectAll().execute()).toEqual([]);
  expect(JSON.stringify(await app.db.selectFrom('interviews').select('state').execute())).not.toMatch(/\d{13}/);
  expect(await app.db.selectFrom('messages').select('id').where('external_id', 'is not', null).execute()).toEqual([]);
});

test('an interview whose study became anonymous while it ran is unlinked too', async () => {
  const { app, actor, say } = await inThread();
  for (const text of ['yes', 'Fine', 'Access']) await say(text);
  await updateStudy(app, actor, 'onboarding', { settings: { privacy: 'anonymous' } });
  await say('Less paperwork');
  expect(await app.db.selectFrom('interviews').select(['status', 'participant_id', 'address']).execute()).toEqual([
    { status: 'completed', participant_id: null, address: null },
  ]);
});

test('a stopped interview is partial and resumes at the same question', async () => {
  const { app, actor } = await testApp();
  const { slug } = await addStudy(app, actor);
  const stopped = await interviewWith(app, actor, slug, 'ada', ['I had to stop using it', 'stop']);
  expect(stopped).toMatchObject({ status: 'partial', finished: true });
  const late = answerInterview(app, actor, { interviewId: stopped.interview_id, channel: 'test', text: 'More' });
  await expect(late).rejects.toMatchObject({ code: 'interview_finished' });
  expect(await interviewWith(app, actor, slug, 'ada', [])).toMatchObject({
    interview_id: stopped.interview_id,
    question_id: 'q2',
  });
});

test('"forget me" erases the answers, also after the end', async () => {
  const { app, actor } = await testApp();
  const { slug } = await addStudy(app, actor);
  const reply = await interviewWith(app, actor, slug, 'ada', ['A secret', 'Two', 'Three', 'Forget me.']);
  expect(reply.status).toBe('withdrawn');
  expect(JSON.stringify(await app.db.selectFrom('messages').selectAll().execute())).not.toContain('secret');
});

test('emoji, CJK, right-to-left text and NUL are stored at their length', async () => {
  const { app, actor } = await testApp();
  const { slug } = await addStudy(app, actor);
  const { interview_id } = await interviewWith(app, actor, slug, 'ada', ['👩‍👩‍👧 很好 שלום a\0b', 'x'.repeat(40_000)]);
  const answers = (await getTranscript(app, actor, interview_id)).messages.filter(({ role }) => role === 'participant');
  expect(answers.map(({ text }) => text)).toEqual(['👩‍👩‍👧 很好 שלום a\uFFFDb', 'x'.repeat(40_000)]);
});

test('a quota holds exactly when many join at once', async () => {
  const { app, actor } = await testApp();
  const { slug } = await addStudy(app, actor, { quota: 3 });
  const joins = await Promise.allSettled(
    Array.from({ length: 12 }, (_, n) => interviewWith(app, actor, slug, `p${n}`, [])),
  );
  expect(joins.map((join) => (join.status === 'fulfilled' ? 'in' : join.reason.code)).sort()).toEqual([
    ...Array(3).fill('in'),
    ...Array(9).fill('study_full'),
  ]);
});

test.each(['', ' \n', '\0', '\u200B'])('the empty answer %j is refused and uses up no question', async (text) => {
  const { app, actor } = await testApp();
  const { slug } = await addStudy(app, actor);
  await expect(interviewWith(app, actor, slug, 'ada', [text])).rejects.toThrow('empty');
  expect((await interviewWith(app, actor, slug, 'ada', [])).question_id).toBe('q1');
});

test('"forget me" erases the person\'s other rounds of the study, and nothing of anyone else', async () => {
  const { app, actor } = await testApp();
  const { slug } = await addStudy(app, actor);
  await interviewWith(app, actor, slug, 'ada', ['Ada in round one.', 'skip', 'skip']);
  await interviewWith(app, actor, slug, 'ben', ['Ben in round one.', 'skip', 'skip']);
  await app.db.updateTable('studies').set({ round: 2 }).execute();
  const other = await addStudy(app, actor, { title: 'Another' });
  await interviewWith(app, actor, other.slug, 'ada', ['Ada in another study.']);
  await interviewWith(app, actor, slug, 'ada', ['Ada in round two.', 'forget me']);
  expect((await answersIn(app)).sort()).toEqual(['Ada in another study.', 'Ben in round one.']);
});

test('the leases of slow turns are renewed together, and that of a finished turn is not', async () => {
  const { app, actor } = await testApp();
  const { slug } = await addStudy(app, actor);
  const ids = [];
  while (ids.length < 3) ids.push((await joinInterview(app, actor, { study: slug, channel: 'test' })).interview_id);
  const read = (id: string) =>
    app.db.selectFrom('interviews').selectAll().where('id', '=', id).executeTakeFirstOrThrow();
  for (const id of ids) await takeLease(app, await read(id));
  await app.db.updateTable('interviews').set({ lease_until: 1 }).execute();
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval', 'performance'] });
  onTestFinished(() => void vi.useRealTimers());
  const [finish, ...others] = ids.map((id) => renewLease(app, id));
  finish();
  vi.advanceTimersByTime(4000);
  await app.idle();
  const renewed = await Promise.all(ids.map(async (id) => ((await read(id)).lease_until ?? 0) > app.now()));
  expect(renewed).toEqual([false, true, true]);
  for (const stop of others) stop();
  expect(vi.getTimerCount()).toBe(0);
});
