import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { voiceDetector } from '../../../src/features/voice/listening/activity.js';
import { fillingSilence } from '../../../src/features/voice/listening/silence.js';
import {
  completeness,
  hasFinished,
  type Patience,
  type Pause,
} from '../../../src/features/voice/listening/turn-taking.js';
import { textsFor } from '../../../src/platform/language/texts/index.js';
import { framer, joinPcm, type Pcm } from '../../../src/platform/models/speech/audio.js';
import { silence, speech, tone } from '../../support/speech.js';

const flat = Array<number>(25).fill(3000);

/** The silence after which the turn is taken. */
function waitAfter(text: string, more: Partial<Pause> = {}, patience: Patience = 'balanced', language = 'en') {
  const pause = { levels: flat, completeness: completeness(text, textsFor(language).voice), closedQuestion: false };
  let silenceMs = 0;
  while (!hasFinished({ ...pause, answerMs: 5000, ...more, silenceMs }, patience)) silenceMs += 20;
  return silenceMs;
}

describe('the end of a turn', () => {
  it.each([
    ['It went well.', 'en', 1000],
    ['It went well', 'en', 2500],
    ['It went well because', 'en', 3000],
    ['It went well, and.', 'en', 3000],
    ['The laptop, the badge, the desk', 'en', 3000],
    ['Well...', 'en', 3000],
    ['I don’t know.', 'en', 1000],
    ['Es lief gut, weil', 'de', 3000],
    ['Es lief gut.', 'de', 1000],
  ])('after "%s" (%s) comes at %i ms', (text, language, ms) => {
    expect(waitAfter(text, {}, 'balanced', language)).toBe(ms);
  });

  it('moves with each of the other signals', () => {
    const usual = waitAfter('It went well');
    const slope = (by: number) => flat.map((level, index) => level * by ** index);
    expect(waitAfter('It went well', { levels: slope(0.9) })).toBeLessThan(usual);
    expect(waitAfter('It went well', { levels: slope(1.1) })).toBeGreaterThan(usual);
    expect(waitAfter('It went well', { sufficiency: 1 })).toBeLessThan(usual);
    expect(waitAfter('It went well', { sufficiency: 0 })).toBeGreaterThan(usual);
    expect(waitAfter('It went well', { closedQuestion: true })).toBeLessThan(usual);
    expect(waitAfter('It went well', { answerMs: 40_000 })).toBeLessThan(usual);
  });

  it('stays within the bounds of each patience', () => {
    const all = ['responsive', 'balanced', 'patient', 'therapist'] as const;
    const eager = { closedQuestion: true, sufficiency: 1, answerMs: 40_000 };
    expect(all.map((patience) => waitAfter('Yes.', eager, patience))).toEqual([200, 300, 500, 700]);
    expect(all.map((patience) => waitAfter('and', { sufficiency: 0 }, patience))).toEqual([2000, 3000, 5000, 8000]);
  });
});

describe('hearing', () => {
  const voicedMs = (audio: Pcm) =>
    framer(320)(audio)
      .map(voiceDetector())
      .filter(({ voiced }) => voiced).length * 20;

  it('finds a voice over a hum, and none in the hum or a click', () => {
    const hum = tone(4000, 16_000, 100).map((sample) => sample / 16);
    const voice = joinPcm([silence(1000), speech('The first week went really well.')]);
    expect(voicedMs(hum)).toBe(0);
    expect(voicedMs(joinPcm([silence(100), tone(20, 16_000), silence(100)]))).toBe(0);
    expect(voicedMs(hum.map((sample, index) => sample + (voice[index] ?? 0)))).toBeGreaterThan(voicedMs(voice) / 2);
  });

  it('keeps time while no packets come, but puts no silence into a word whose packets are late', () => {
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    let ms = 0;
    const input = fillingSilence((audio) => {
      ms += audio.length / 16;
    });
    for (let count = 0; count < 10; count++) {
      vi.advanceTimersByTime(100);
      input.hear(tone(100, 16_000));
    }
    vi.advanceTimersByTime(400);
    input.hear(silence(100));
    expect(ms).toBe(1100);
    vi.advanceTimersByTime(200);
    expect(ms).toBe(1300);
    vi.advanceTimersByTime(2000);
    input.stop();
    vi.advanceTimersByTime(2000);
    expect(ms).toBe(3300);
  });
});
