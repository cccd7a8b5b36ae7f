import { expect, test } from 'vitest';
import { joinInterview } from '../../../src/features/interviews/join.js';
import { channelsOf } from '../../../src/features/interviews/turn/send.js';
import { storeMessage } from '../../../src/features/interviews/turn/store.js';
import { takeTurn } from '../../../src/features/interviews/turn/turn.js';
import { mcpInProcess, mcpOverStdio } from '../../support/mcp.js';
import { addStudy } from '../../support/study.js';
import { full, room } from './sitting.js';

const questions = ['How was your first week?', 'What slowed you down?'];

test('an assistant interviews its own user, and is told why a question is refused', async () => {
  const { app, actor } = await room();
  const { call } = await mcpInProcess(app, actor);
  const { slug } = await addStudy(app, actor, { questions, goal: 'Shorten onboarding' });
  const { interview_id } = await call('join_interview', { study: slug, consent: true });
  const { briefing } = await call('record_answer', { interview_id, text: 'Busy' });
  expect(briefing).toMatchObject({
    act: 'rapport',
    depth_left: 2,
    goal: 'Shorten onboarding',
    covered: [questions[0]],
  });
  expect(briefing.moves[0]).toMatchObject({ move: 'next', question: questions[1] });
  const ask = (turn: number, move: string, message?: string) =>
    call('ask_question', { interview_id, turn, move, message });
  await expect(ask(briefing.turn, 'follow_up', "Wasn't it great?")).rejects.toThrow('suggests an answer');
  await expect(ask(briefing.turn, 'pass', 'Why?')).rejects.toThrow('not allowed now');
  expect(await ask(briefing.turn, 'follow_up', 'Busy with what?')).toEqual({
    message: 'Busy with what?',
    finished: false,
  });
  await expect(ask(briefing.turn, 'follow_up', 'Busy how?')).rejects.toThrow('moved on');
  const second = await call('record_answer', { interview_id, text: full });
  expect((await ask(second.briefing.turn, 'next')).message).toContain(questions[1]);
  expect(await call('record_answer', { interview_id, text: 'stop' })).toMatchObject({ finished: true });
  const { messages } = await call('get_transcript', { interview_id });
  expect(messages).toContainEqual(
    expect.objectContaining({ text: 'Busy with what?', kind: 'probe', produced_by: 'host' }),
  );
});

test('an assistant in another process interviews someone in a thread, and guided takes over when it goes quiet', async () => {
  const { app, actor, env, clock } = await room();
  const { call } = await mcpOverStdio(env);
  const { slug: study } = await addStudy(app, actor, {
    questions: [...questions, 'Who helped?', 'What else?'],
    interviewer: 'host',
  });
  const sent: string[] = [];
  channelsOf(app).set('thread', { send: async ({ reply }) => `${sent.push(reply.message)}` });
  const { interview_id } = await joinInterview(
    app,
    { ...actor, id: 'thread' },
    { study, channel: 'thread', address: 'D1', consent: true },
  );
  const say = async (text: string) => {
    await storeMessage(app, app.db, interview_id, { channel: 'thread', text });
    return takeTurn(app, interview_id);
  };
  expect((await call('get_briefing', { study, wait_seconds: 0 })).briefing).toBeUndefined();

  const turn = say('Busy');
  const { briefing } = await call('get_briefing', { study });
  await expect(call('record_answer', { interview_id, text: 'Made up' })).rejects.toThrow('your own user');
  await call('ask_question', { interview_id, turn: briefing.turn, message: 'Noted. What slowed you down there?' });
  await turn;
  expect(sent.slice(1)).toEqual(['Noted. What slowed you down there?']);

  const hurry = setInterval(() => clock.skip(5000), 50);
  await say(full).finally(() => clearInterval(hurry));
  await say(full);
  const asked = await app.db.selectFrom('messages').selectAll().where('kind', '=', 'ask').orderBy('seq').execute();
  expect(asked.slice(1).map(({ produced_by, meta }) => [produced_by, JSON.parse(meta).fallback])).toEqual([
    ['host', undefined],
    ['guided', 'host_quiet'],
    ['guided', 'no_host'],
  ]);
  expect(sent).toHaveLength(4);
});

test('an assistant cannot take over a study that is not hosted, and an anonymous study cannot be', async () => {
  const { app, actor, begin } = await room();
  const { call } = await mcpInProcess(app, { ...actor, id: 'assistant' });
  const { study, id } = await begin(questions);
  await expect(call('get_briefing', { study })).rejects.toThrow('is not hosted');
  await expect(call('ask_question', { interview_id: id, turn: 2 })).rejects.toThrow('another interviewer');
  await expect(addStudy(app, actor, { interviewer: 'host', privacy: 'anonymous' })).rejects.toThrow(
    'anonymous study forbids',
  );
});
