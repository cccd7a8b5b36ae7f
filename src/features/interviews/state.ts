import type { Ending } from '../../platform/store/tables/core.js';
import type { AnswerValue, Question } from '../studies/spec/question.js';

export const acts = ['rapport', 'exploration', 'close'] as const;
export type Act = (typeof acts)[number];

/** What a person can ask for, by a whole message or a button. */
export const controls = ['consent', 'decline', 'skip', 'pause', 'resume', 'stop', 'forget'] as const;
export type Control = (typeof controls)[number];
/** What Earshot itself tells the engine: greet, no place left, or too long a silence. */
export type Signal = Control | 'greet' | 'full' | 'timeout';

export type Heard = { answer: string; value?: AnswerValue } | { signal: Signal };

/** A message that answers nothing: the person asks something back, or tries to direct the interviewer. */
export const asides = ['steering', 'unclear', 'identity', 'privacy', 'length', 'opinion', 'purpose'] as const;
export type Aside = (typeof asides)[number];
/** What a message does besides, or instead of, answering. */
export type Cue = Aside | 'crisis' | 'distress' | 'unsure' | 'finished';

export interface Coverage {
  /** `covered`: an optional question that an earlier answer had dealt with. */
  status: 'asked' | 'answered' | 'skipped' | 'covered';
  /** Follow-ups asked, never above the question's depth. */
  probes: number;
  /** Times that it was put again, for an answer that could not be read or a request to explain. */
  retries: number;
}

/** The engine's state. It outlives edits and deletions of messages, so it holds none of the person's words. */
export interface State {
  phase: 'consent' | 'asking' | 'paused' | 'ended';
  act: Act;
  current: string | null;
  /** `nothing` means that the last question was answered, and the interview was paused before the next. */
  awaiting: 'answer' | 'value' | 'nothing';
  questions: Record<string, Coverage>;
  active_ms: number;
  last_at: number;
  /** Of the latest answer, from -1 to 1. */
  sentiment: number;
  /** The question at which care was last offered. */
  cared?: string;
  /** Who spoke last, and the turns and time that each interviewer has used, by their index in the cast. */
  speaker: number;
  used: { turns: number; ms: number }[];
}

export type Score = {
  total: number;
  topic_match: number;
  sentiment_fit: number;
  continuation: number;
  balance: number;
  readiness: number;
};

export interface Asking {
  kind: 'ask' | 'probe' | 'why' | 'retry' | 'rephrase' | 'redirect' | 'resume';
  question: Question;
  /** Optional questions before this one that are passed over as answered already. */
  passing?: Question[];
  /** Who speaks, and on a panel everyone's scores. */
  speaker: number;
  scores?: Score[];
}

export type Move = { kind: 'consent' | 'pause' | 'care' } | Asking | { kind: 'end'; ending: Ending; cause?: Signal };

export function freshState(now: number): State {
  return {
    phase: 'consent',
    act: 'rapport',
    current: null,
    awaiting: 'answer',
    questions: {},
    active_ms: 0,
    last_at: now,
    sentiment: 0,
    speaker: 0,
    used: [],
  };
}

/** A state is stored as JSON, and this is several times quicker than `structuredClone`. */
export function copyOf(state: State): State {
  return JSON.parse(JSON.stringify(state));
}
