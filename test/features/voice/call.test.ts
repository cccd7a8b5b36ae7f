import { describe, expect, it } from 'vitest';
import { answerInterview } from '../../../src/features/interviews/answer.js';
import { joinInterview } from '../../../src/features/interviews/join.js';
import { currentReply } from '../../../src/features/interviews/turn/turn.js';
import { startCall } from '../../../src/features/voice/start-call.js';
import { joinPcm } from '../../../src/platform/models/speech/audio.js';
import { fakeAnthropic } from '../../fakes/anthropic.js';
import { fakeOpenAiAudio } from '../../fakes/speech.js';
import { testApp } from '../../support/app.js';
import { silence, speech, tone } from '../../support/speech.js';
import { addStudy, plainQuestions } from '../../support/study.js';
import { closing, eventually, hearPhrases, says, speechFakes, testCall } from '../../support/voice.js';

type Calling = Awaited<ReturnType<typeof testCall>>;

/** Waits until all of the latest reply has reached the line, and returns how long it is. */
async function arrived({ events, line }: Calling, samplesBefore = 0) {
  return eventually(() => {
    const words =
      events.findLast((event) => event.type === 'interview_status')?.reply.message.split(/\s+/).length ?? -1;
    expect(line.samples - samplesBefore).toBe(words * 400 * 24);
    return words * 400;
  });
}

describe('a call', () => {
  it('holds a whole interview, and says each reply as it is stored', async () => {
    const t = await testCall();
    await t.letFinish();
    for (const text of [says.week, says.laptop, says.change]) await t.answer(text);
    expect(await t.call.ended).toEqual({ concluded: true, missed: false });
    expect(await t.answers()).toEqual([says.week, says.laptop, says.change]);
    const asked = (await t.messages()).filter(({ role }) => role === 'interviewer').map(({ text }) => text);
    expect(
      t
        .seen('interviewer_text')
        .map(({ text }) => text)
        .join(' '),
    ).toBe(asked.join(' ').replace(/\s+/g, ' '));
    expect(
      t
        .seen('interview_status')
        .map(({ status }) => status)
        .slice(-3),
    ).toEqual(['active', 'completing', 'completed']);
    expect([...t.deepgram.rejected, ...t.eleven.rejected, ...t.deepgram.files]).toEqual([]);
    await eventually(() => expect(t.deepgram.openStreams()).toBe(0));
  });

  it('waits through a pause in mid-sentence, also with a server that only takes files', async () => {
    const own = closing(await fakeOpenAiAudio(hearPhrases, () => tone(500, 24_000)));
    for (const env of [{}, { ...own.hearingEnv, ...own.speakingEnv }]) {
      const t = await testCall({ env });
      await t.letFinish();
      await t.say(says.because);
      t.quiet(2000);
      await t.answer(says.nobody);
      expect(await t.answers()).toEqual([`${says.because} ${says.nobody}`]);
      expect(t.seen('transcript').filter(({ final }) => final)).toHaveLength(1);
      expect(t.deepgram.streams.length > 0).toBe(!('EARSHOT_STT_URL' in env));
    }
    expect(own.rejected).toEqual([]);
  });

  it('prepares the reply in the silence, and discards it unheard if the person goes on', async () => {
    const t = await testCall();
    await t.letFinish();
    const [requests, samples] = [t.eleven.said.length, t.line.samples];
    await t.say(says.week);
    t.quiet(20);
    await eventually(() => expect(t.eleven.said.length).toBe(requests + 1));
    expect(await t.answers()).toEqual([]);
    await t.say(says.laptop);
    expect(t.line.samples).toBe(samples);
    await t.letFinish();
    expect(await t.answers()).toEqual([`${says.week} ${says.laptop}`]);
    expect(await t.messages()).toHaveLength(3);
  });

  it('speaks the first checked sentence while the model is still writing, with one call for the turn', async () => {
    const message = `Thanks, that is clear. ${plainQuestions[1]?.text}`;
    // The reply's end is held back by padding that takes a minute to arrive.
    const text = `{"move":"next","message":"${message}"${' '.repeat(8000)}}`;
    const model = closing(await fakeAnthropic(() => ({ text, delayMs: 60_000 })));
    const t = await testCall({ env: model.env });
    await t.letFinish();
    await t.say(says.week);
    await t.quietUntil(() => expect(t.seen('interviewer_text').at(-1)?.text).toBe('Thanks, that is clear.'));
    expect((await t.messages()).at(-1)).toMatchObject({ text: says.week, pending: 1 });
    // The model breaks off, so the guide's wording finishes the reply.
    model.close();
    await t.letFinish();
    expect((await t.messages()).at(-1)?.text).toBe(message);
    expect(t.seen('interviewer_start')).toHaveLength(2);
    expect(model.calls).toHaveLength(1);
  });

  it('takes a structured answer aloud, in the voice of the persona', async () => {
    const questions = [{ text: 'How was it?', type: 'scale', depth: 0 }, ...plainQuestions];
    const t = await testCall({ study: { questions, persona: { name: 'Ada', voice: 'persona-voice' } } });
    await t.letFinish();
    await t.answer(says.four);
    expect(JSON.parse((await t.messages())[1]?.meta ?? '')).toMatchObject({ value: 4, spoken: true });
    expect(new Set(t.eleven.said.map(({ voice }) => voice))).toEqual(new Set(['persona-voice']));
  });

  it('says the reply to something typed meanwhile', async () => {
    const t = await testCall();
    await t.letFinish();
    await answerInterview(t.app, t.actor, { interviewId: t.id, channel: 'test', text: 'Typed instead.' });
    await t.letFinish();
    expect(t.eleven.said.at(-1)?.text).toContain(plainQuestions[1]?.text);
  });

  it('stops listening at "pause", and a new call takes the interview up again', async () => {
    const t = await testCall();
    await t.letFinish();
    await t.say(says.pause);
    await t.quietUntil(() => expect(t.seen('interview_status').at(-1)?.status).toBe('paused'));
    t.call.hear(joinPcm([speech(says.week), speech(says.laptop)]));
    expect(await t.call.hangUp()).toMatchObject({ concluded: true });
    expect(t.deepgram.streams).toHaveLength(1);
    await (await startCall(t.app, t.id, { play() {}, show() {} })).hangUp();
    expect(await currentReply(t.app, t.id)).toMatchObject({ status: 'active', question_id: 'q1' });
  });

  it('ends after five silent minutes', async () => {
    const t = await testCall();
    await t.letFinish();
    t.quiet(301_000);
    expect(await t.call.ended).toEqual({ concluded: false, missed: false });
    expect(t.deepgram.streams).toEqual([]);
  });

  it('is refused before consent, and says what to set when there is no recognizer', async () => {
    for (const [env, said] of [
      [(await speechFakes()).env, /before consent/],
      [{}, /text.*DEEPGRAM_API_KEY/],
    ] as const) {
      const { app, actor } = await testApp(env);
      const { interview_id } = await joinInterview(app, actor, {
        study: (await addStudy(app, actor)).slug,
        channel: 'test',
      });
      await expect(startCall(app, interview_id, { play() {}, show() {} })).rejects.toThrow(said);
    }
  });

  it('asks the model about a pause, and never waits for it', async () => {
    let hang = false;
    const model = closing(await fakeAnthropic(() => (hang ? { hang } : { json: { finished: 1 } })));
    const env = { ...model.env, EARSHOT_TURN_MODEL: 'claude-haiku-5-5' };
    const t = await testCall({ env, study: { interviewer: 'guided', patience: 'patient' } });
    const speak = async () => {
      await t.letFinish();
      const before = model.calls.length;
      await t.say(says.week);
      t.quiet(300);
      await eventually(() => expect(model.calls[before]?.prompt).toContain(says.week));
    };
    await speak();
    await t.quietUntil(async () => expect(await t.answers()).toHaveLength(1));
    hang = true;
    await speak();
    await t.quietUntil(async () => expect(await t.answers()).toHaveLength(2));
    expect(model.rejected).toEqual([]);
  });
});

describe('barge-in', () => {
  it('stops the interviewer after 300 ms of voice, and the transcript keeps what was said', async () => {
    const text = 'Looking back now, how was your very first week in the team?';
    const t = await testCall({ study: { questions: [{ text, depth: 0 }, ...plainQuestions] } });
    t.quiet((await arrived(t)) - 4 * 400 - 400);
    const voice = speech(says.week);
    t.call.hear(voice.subarray(0, 400 * 16));
    await eventually(() => expect(t.seen('interviewer_end')).toEqual([{ type: 'interviewer_end', interrupted: true }]));
    t.call.hear(voice.subarray(400 * 16));
    await t.letFinish();
    const [question, answer] = await t.messages();
    expect(question?.text).toMatch(/your very first…$/);
    expect(JSON.parse(question?.meta ?? '').interrupted).toBe(true);
    expect(answer?.text).toBe(says.week);
  });

  it('takes a voice in the first 1.2 s for an echo, and its own words never for an answer', async () => {
    const t = await testCall();
    await arrived(t);
    t.quiet(100);
    t.call.hear(speech(says.four).subarray(0, 800 * 16));
    t.quiet(1000);
    await t.say(says.echo);
    expect(t.deepgram.streams).toHaveLength(1);
    await t.letFinish();
    expect(t.seen('interviewer_end').map(({ interrupted }) => interrupted)).toEqual([true, false]);
    expect(await t.answers()).toEqual([]);
    expect((await t.messages())[0]?.text).toMatch(/first week\?$/);
  });

  it('adds words to the last answer if the next question was not heard yet, and then asks it', async () => {
    const t = await testCall();
    await t.letFinish();
    await t.say(says.week);
    // The turn ends in this silence, and the person goes on just as the reply begins.
    t.call.hear(joinPcm([silence(3000), speech(says.four)]));
    await t.quietUntil(() =>
      expect(t.seen('interviewer_end').filter(({ interrupted }) => !interrupted)).toHaveLength(2),
    );
    expect(t.seen('transcript').filter(({ final }) => final)).toHaveLength(2);
    expect(await t.answers()).toEqual([`${says.week} ${says.four}`]);
    expect(await currentReply(t.app, t.id)).toMatchObject({ question_id: 'q2', message: expect.stringMatching(/\?$/) });
  });
});

describe('when something drops', () => {
  it('stores the words of a call that ends in mid-answer, and replies to them', async () => {
    const t = await testCall();
    await t.letFinish();
    t.call.hear(speech(says.week));
    expect(await t.call.hangUp()).toEqual({ concluded: false, missed: false });
    expect((await t.messages()).map(({ text }) => text).slice(1)).toEqual([
      says.week,
      expect.stringContaining('slowed'),
    ]);
  });

  it('sends the answer as a file when the stream breaks off, and goes on', async () => {
    const t = await testCall();
    await t.letFinish();
    t.deepgram.weather.breakOff = true;
    t.call.hear(speech(says.week));
    await t.letFinish();
    t.deepgram.weather.breakOff = false;
    await t.answer(says.laptop);
    expect(await t.answers()).toEqual([says.week, says.laptop]);
    expect(t.deepgram.files).toHaveLength(1);
  });

  it('keeps the last caption and ends the call when recognition fails altogether', async () => {
    const t = await testCall();
    await t.letFinish();
    await t.say(says.because);
    Object.assign(t.deepgram.weather, { breakOff: true, down: true });
    t.call.hear(speech(says.nobody));
    await t.quietUntil(() => expect(t.seen('error')).toHaveLength(1));
    expect(await t.call.ended).toMatchObject({ concluded: false, missed: true, fault: { code: 'upstream_failed' } });
    expect(await t.answers()).toEqual([says.because]);
  });

  it('ends the call when synthesis breaks off, with the question ready in text', async () => {
    const t = await testCall();
    await t.letFinish();
    t.eleven.weather.breakOff = true;
    await t.say(says.week);
    await t.quietUntil(() =>
      expect(t.seen('error')).toMatchObject([{ message: expect.stringContaining('ElevenLabs') }]),
    );
    expect(await t.answers()).toEqual([says.week]);
    expect(await currentReply(t.app, t.id)).toMatchObject({ status: 'active', question_id: 'q2' });
  });
});
