import type { Pcm } from '../../../platform/models/speech/audio.js';
import { frameMs, frameSamples } from './activity.js';

/** A stall of this process is no silence of the caller's, so one tick never counts for more than this. */
const longestTickMs = 3 * frameMs;
/** Audio that stops in silence has probably ended. Audio that stops in mid-sound is probably only late. */
const gapMs = { afterSilence: 120, afterSound: 500 };
const faintest = 100;

/**
 * Discord sends nothing while a person is quiet. This passes audio on, and once none has come for a while it passes
 * on silence in real time, so that the call's time keeps running.
 */
export function fillingSilence(hear: (audio: Pcm) => void): { hear(audio: Pcm): void; stop(): void } {
  let lastTick = performance.now();
  let quietMs = 0;
  let filledMs = 0;
  let sounding = false;
  const timer = setInterval(() => {
    const now = performance.now();
    quietMs += Math.min(now - lastTick, longestTickMs);
    lastTick = now;
    if (quietMs < (sounding ? gapMs.afterSound : gapMs.afterSilence)) return;
    for (; filledMs + frameMs <= quietMs; filledMs += frameMs) hear(new Int16Array(frameSamples));
  }, frameMs);
  return {
    hear(audio) {
      quietMs = 0;
      filledMs = 0;
      sounding = audio.subarray(-frameSamples).some((sample) => Math.abs(sample) > faintest);
      hear(audio);
    },
    stop: () => clearInterval(timer),
  };
}
