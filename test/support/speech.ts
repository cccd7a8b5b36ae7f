// Real synthesized speech for tests, and a recognizer for the fakes that knows it only by its sound.
import { execFileSync } from 'node:child_process';
import { framer, joinPcm, type Pcm, pcmOf } from '../../src/platform/models/speech/audio.js';
import { resampler } from '../../src/platform/models/speech/resample.js';

export const silence = (ms: number, rate = 16_000) => new Int16Array((ms * rate) / 1000);

export const tone = (ms: number, rate: number, hertz = 440) =>
  silence(ms, rate).map((_zero, index) => 8000 * Math.sin((2 * Math.PI * hertz * index) / rate));

export const loudness = (audio: Pcm) =>
  Math.sqrt(audio.reduce((sum, sample) => sum + sample ** 2, 0) / Math.max(audio.length, 1));

const made = new Map<string, Pcm>();

/** eSpeak NG saying the text, with no silence after it. */
export function speech(text: string, rate = 16_000, wordsPerMinute = 175) {
  const key = `${rate} ${wordsPerMinute} ${text}`;
  if (!made.has(key)) {
    const wav = execFileSync('espeak-ng', ['--stdout', '-z', '-v', 'en-us', '-s', `${wordsPerMinute}`, '--', text]);
    made.set(key, resampler(22_050, rate)(pcmOf(wav.subarray(44))));
  }
  return made.get(key) as Pcm;
}

/** The loudness of each 10 ms, for each stretch of sound between pauses. */
function contours(audio: Pcm) {
  const found: number[][] = [];
  let gap: number[] | undefined;
  for (const level of framer(160)(audio).map(loudness)) {
    if (level < 300) gap = gap && gap.length < 19 ? [...gap, level] : undefined;
    else {
      if (gap) found.at(-1)?.push(...gap, level);
      else found.push([level]);
      gap = [];
    }
  }
  return found;
}

function likeness(heard: number[], known: number[]) {
  if (Math.abs(heard.length - known.length) > 8) return 0;
  const shifted = (by: number) => known.reduce((sum, level, index) => sum + level * (heard[index + by] ?? 0), 0);
  return Math.max(...[-3, -2, -1, 0, 1, 2, 3].map(shifted)) / Math.hypot(...heard) / Math.hypot(...known);
}

/** Recognizes these phrases, each without a pause in it, by their contours. Damaged or other audio gives no words. */
export function knowing(phrases: string[], wordsPerMinute?: number) {
  const known = phrases.map((text) => ({ text, contour: contours(speech(text, 16_000, wordsPerMinute)).flat() }));
  const match = (heard: number[]) =>
    known
      .map(({ text, contour }) => ({ text, score: likeness(heard, contour) }))
      .filter(({ score }) => score > 0.95)
      .sort((a, b) => b.score - a.score)[0]?.text ?? [];
  return (audio: Pcm) => contours(audio).flatMap(match).join(' ');
}

export async function collect(chunks: AsyncIterable<Pcm>) {
  const all: Pcm[] = [];
  for await (const chunk of chunks) all.push(chunk);
  return joinPcm(all);
}
