import { plain } from '../../../platform/language/words.js';

const patienceProfiles = {
  responsive: { threshold: 0.48, leastSilenceMs: 200, mostSilenceMs: 2000 },
  balanced: { threshold: 0.55, leastSilenceMs: 300, mostSilenceMs: 3000 },
  patient: { threshold: 0.65, leastSilenceMs: 500, mostSilenceMs: 5000 },
  therapist: { threshold: 0.75, leastSilenceMs: 700, mostSilenceMs: 8000 },
} as const;
export type Patience = keyof typeof patienceProfiles;

/** A language's words that show a sentence to be going on, and its short answers that are whole. */
export interface Cues {
  unfinished: string;
  complete: string;
}

/** What is known when someone has gone quiet. */
export interface Pause {
  silenceMs: number;
  /** The loudness of the last voiced frames. */
  levels: number[];
  /** From `completeness`. */
  completeness: number;
  /** The model's view, from 0 to 1, if it has arrived. */
  sufficiency?: number;
  closedQuestion: boolean;
  answerMs: number;
}

const silenceScores = [
  [2500, 0.95],
  [1500, 0.85],
  [1000, 0.7],
  [700, 0.5],
  [400, 0.3],
  [200, 0.1],
] as const;

const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

/** A voice that trails off has probably finished. One that was getting louder was probably cut short. */
function fading(levels: number[]): number {
  if (levels.length < 15) return 0.4;
  const ratio = mean(levels.slice(-10)) / mean(levels.slice(-25, -10));
  if (ratio < 0.6) return 0.85;
  if (ratio < 0.85) return 0.65;
  return ratio <= 1.15 ? 0.4 : 0.15;
}

/** How finished the words look, from 0 to 1. Below a half, they look unfinished. */
export function completeness(text: string, cues: Cues): number {
  const ending = text.trim().slice(-80);
  const stop = /[.!?。！？]["”]?$/.test(ending) && !ending.endsWith('..');
  if (cues.complete.split(',').map(plain).includes(plain(text))) return stop ? 1 : 0.8;
  // Recognizers put a full stop wherever the audio ends, so after "because" it means nothing.
  if (cues.unfinished.split(' ').includes(plain(ending).split(' ').at(-1) ?? '')) return 0.25;
  if (stop) return 0.8;
  const openList = /[,…]$|\.\.$|,[^,.]{1,30},[^,.]{1,30}$/.test(ending);
  return openList ? 0.35 : 0.5;
}

/** Weighs silence, fading, the words and the model's view against a threshold that depends on the question. */
export function hasFinished(pause: Pause, patience: Patience): boolean {
  const { threshold, leastSilenceMs, mostSilenceMs } = patienceProfiles[patience];
  if (pause.silenceMs < leastSilenceMs) return false;
  if (pause.silenceMs >= mostSilenceMs) return true;
  const silence = silenceScores.find(([ms]) => pause.silenceMs >= ms)?.[1] ?? 0;
  const heard = 0.35 * silence + 0.15 * fading(pause.levels) + 0.25 * pause.completeness;
  // Without the model, the other three share its weight.
  const score = pause.sufficiency === undefined ? heard / 0.75 : heard + 0.25 * pause.sufficiency;
  return score >= threshold + (pause.closedQuestion ? -0.1 : 0.12) - (pause.answerMs > 30_000 ? 0.05 : 0);
}
