import type { Span } from '../../../platform/language/spans.js';
import type { AnswerValue } from '../../studies/spec/question.js';
import type { Request } from '../state.js';

/** What a person may ask about. Each is answered by a fixed text, since the answer is a promise. */
export const facts = [
  'privacy',
  'anonymity',
  'readers',
  'recognised',
  'storage',
  'retention',
  'erasure',
  'length',
  'organiser',
  'purpose',
  'outcome',
  'trouble',
  'approach',
  'choice',
  'off_record',
  'reward',
  'identity',
  'opinion',
  'language',
  'leaving',
  'erased',
  'removal',
  'sight',
  'reach',
  'binding',
  'other',
] as const;
export type Fact = (typeof facts)[number];

/** A message that answers nothing: the person asks something back, or tries to direct the interviewer. */
export const asides = ['steering', 'unclear', ...facts] as const;
export type Aside = (typeof asides)[number];
/** What a message does besides, or instead of, answering. */
export type Cue = Aside | 'crisis' | 'distress' | 'disclosure' | 'unsure' | 'finished';

/** Part of the message with this `seq`, in code points. */
export type Place = Pick<Span, 'start' | 'end'> & { seq: number };

export interface Given {
  question: string;
  value: AnswerValue;
  /** The person is asked before it is stored. */
  doubtful?: boolean;
}

/** What the person's messages since the last reply mean. A model, a host or the rules supply it, and the engine acts on it. */
export interface Reading {
  /** Some of the words answer a question: the open one, unless `under` names another. */
  answers: boolean;
  under?: string;
  cue?: Cue;
  request?: Request;
  /** The request is only likely, so the person is asked. An erasure is confirmed even when it is certain. */
  doubtful?: boolean;
  facts?: Fact[];
  /** What they asked that no fact settles, as a model's indirect question. It is not checked yet. */
  unknown?: string;
  /** The disclosure is of a death or an illness, so there is nothing that they could mean to report. */
  loss?: boolean;
  /** Structured answers: to the open question, or in place of an earlier one. */
  values?: Given[];
  /** Structured answers that they have as good as given, to questions which have not been asked yet. */
  implied?: Given[];
  /** Words that answer a question which has not been asked yet. */
  covers?: (Place & { question: string })[];
  /** Words that answer nothing, in messages that also hold an answer. */
  asides?: Place[];
  /** The messages that `retract` is about, by `seq`. */
  erase?: number[];
  /** The passages to erase, in those of them that are not to go whole. */
  passages?: Place[];
  hurried?: boolean;
  /** They only say that they will go on, or ask what was said. Such words use up none of a question's tries. */
  goesOn?: boolean;
  /** They say yes, in their own words, to what they were asked to confirm. */
  confirms?: boolean;
  /** They say that the closing playback is wrong, and not yet how. */
  objects?: boolean;
  language?: string;
}

export function isFact(name: string | undefined): name is Fact {
  return facts.some((fact) => fact === name);
}
