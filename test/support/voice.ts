import { expect, onTestFinished, vi } from 'vitest';
import { transcriptOf } from '../../src/features/interviews/turn/draft.js';
import type { CallEvent } from '../../src/features/voice/line.js';
import { startCall } from '../../src/features/voice/start-call.js';
import type { Env } from '../../src/platform/settings/define.js';
import { fakeDeepgram, fakeElevenLabs, type Hear } from '../fakes/speech.js';
import { testApp } from './app.js';
import { knowing, silence, speech, tone } from './speech.js';
import { addStudy, interviewWith } from './study.js';

/** What a fictional participant says. */
export const says = {
  week: 'The first week went really well.',
  laptop: 'My laptop arrived four days late.',
  change: 'I would send the equipment earlier.',
  because: 'It was a hard start because',
  nobody: 'nobody had time for me.',
  four: 'Probably four.',
  pause: 'Pause.',
  forget: 'Forget me.',
  echo: 'How was your first week?',
};

export const hearPhrases = knowing(Object.values(says));

export const eventually = <T>(check: () => T | Promise<T>) => vi.waitFor(check, { timeout: 25_000, interval: 10 });

export function closing<T extends { close(): unknown }>(fake: T) {
  onTestFinished(async () => void (await fake.close()));
  return fake;
}

/** Deepgram knows `says`, and ElevenLabs takes `wordMs` for each word. */
export async function speechFakes(hear: Hear = hearPhrases, wordMs = 400) {
  const deepgram = closing(await fakeDeepgram(hear));
  const eleven = closing(await fakeElevenLabs((text) => tone(wordMs * text.split(' ').length, 24_000)));
  return { deepgram, eleven, env: { ...deepgram.env, ...eleven.env } };
}

/** A call on no platform. Its time passes only as the test feeds it audio. */
export async function testCall({ study = {}, env = {} as Env, hear = hearPhrases as Hear } = {}) {
  const fakes = await speechFakes(hear);
  const opened = await testApp({ ...fakes.env, ...env });
  const { app, actor } = opened;
  const { slug } = await addStudy(app, actor, { welcome: 'Welcome.', ...study });
  const { interview_id: id } = await interviewWith(app, actor, slug, 'Robin', []);
  const events: CallEvent[] = [];
  const line = { samples: 0 };
  const call = await startCall(app, id, {
    show: (event) => events.push(event),
    play: (audio) => {
      line.samples += audio.length;
    },
  });
  onTestFinished(async () => void (await call.hangUp()));
  const seen = (type: string) => events.filter((event) => event.type === type);
  const quiet = (ms: number) => call.hear(silence(ms));
  /** Lets silence pass until the check does. */
  const quietUntil = (check: () => unknown) =>
    eventually(() => {
      quiet(200);
      return check();
    });
  /** Lets the interviewer finish its reply. */
  async function letFinish() {
    const before = seen('interviewer_end').length;
    await quietUntil(() => expect(seen('interviewer_end').length).toBeGreaterThan(before));
  }
  /** Speaks, and pauses for just long enough that the words are recognized. */
  async function say(text: string) {
    const before = events.length;
    call.hear(speech(text));
    quiet(260);
    const caption = { type: 'transcript', text: expect.stringContaining(text), final: false };
    await eventually(() => expect(events.slice(before)).toContainEqual(caption));
  }
  const messages = async () =>
    (await transcriptOf(app, id)).filter(({ kind }) => !['consent', 'control'].includes(kind));
  return {
    ...{ ...opened, ...fakes, slug, id, call, events, line, seen, quiet, quietUntil, letFinish, say, messages },
    async answer(text: string) {
      await say(text);
      await letFinish();
    },
    answers: async () => (await messages()).filter(({ role }) => role === 'participant').map(({ text }) => text),
  };
}
