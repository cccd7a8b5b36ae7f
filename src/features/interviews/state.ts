import type { Extent } from '../../platform/language/spans.js';
import type { Ending, Row } from '../../platform/store/tables/core.js';
import type { AnswerValue, Question } from '../studies/spec/question.js';

export const acts = ['rapport', 'exploration', 'close'] as const;
export type Act = (typeof acts)[number];

/** What a person can ask for, by a whole message or a button. */
export const controls = ['consent', 'decline', 'skip', 'pause', 'resume', 'stop', 'forget'] as const;
export type Control = (typeof controls)[number];
/** What a person may ask for in their own words, the weightiest first. `retract` erases some answers, and `forget` all. */
export const requests = ['forget', 'retract', 'stop', 'pause', 'back', 'skip'] as const;
export type Request = (typeof requests)[number];

/** What Earshot itself tells the engine: greet, no place left, too long a silence, or the reply to a confirmation. */
export type Signal = Control | 'greet' | 'full' | 'timeout' | 'agree' | 'disagree';

export type Heard = { answer: string; value?: AnswerValue; seq?: number } | { signal: Signal };

export type Line = Pick<Row<'messages'>, 'seq' | 'role' | 'kind' | 'text' | 'question_id' | 'pending' | 'meta'>;

/** What the person is asked to confirm. `messages` would be erased, whole or only their `passages`. For a value it is the one that was read, and a `suggested` value has none. */
export type Confirmation = { messages: number[]; passages?: (Extent & { seq: number })[] } & (
  | { what: Exclude<Request, 'back'> }
  | { what: 'value'; question: string; value: AnswerValue; suggested?: boolean }
);

export interface Coverage {
  /** `covered`: an earlier answer had dealt with it, so it was not asked. */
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
  /** `nothing`: the last question was answered, and the next is not out yet. `closing`: the playback is out. */
  awaiting: 'answer' | 'value' | 'nothing' | 'closing';
  questions: Record<string, Coverage>;
  active_ms: number;
  last_at: number;
  /** Of the latest answer, from -1 to 1. */
  sentiment: number;
  /** Times that the consent question has been put. */
  consent_asked?: number;
  /** The question at which care was last offered. */
  cared?: string;
  /** `key` tells its buttons from those of any other message. */
  confirm?: Confirmation & { key: string };
  /** Turns spent on confirming, going back and answering the person's questions. */
  detours?: number;
  /** Follow-ups asked beyond a question's depth. */
  leads?: number;
  /** Questions that their `ask_if` has ruled out. */
  unmet?: string[];
  hurried?: boolean;
  played_back?: boolean;
  /** The language that the person writes in, if it is not the study's. */
  language?: string;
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
  kind: 'ask' | 'probe' | 'why' | 'retry' | 'rephrase' | 'redirect' | 'resume' | 'revisit';
  question: Question;
  /** A follow-up that is paid for from the interview's spare ones. */
  lead?: boolean;
  /** It puts the question again without counting as a retry. */
  detour?: boolean;
  /** The answer that they have as good as given to this structured question. They are asked only to confirm it. */
  suggested?: AnswerValue;
  /** Optional questions before this one that are passed over as answered already. */
  passing?: Question[];
  /** Who speaks, and on a panel everyone's scores. */
  speaker: number;
  scores?: Score[];
}

export type Move =
  | Asking
  | { kind: 'consent' | 'pause' | 'care' | 'playback' }
  | { kind: 'confirm'; confirm: Confirmation }
  | { kind: 'end'; ending: Ending; cause?: Signal | 'unread' };

/** The question that was put before the open one. */
export function previousOf({ questions, current }: State): string | undefined {
  const put = Object.keys(questions).filter((id) => id === current || questions[id]?.status !== 'covered');
  return put[put.indexOf(current ?? '') - 1];
}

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
