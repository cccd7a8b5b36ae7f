import { sentimentOf } from '../../../platform/language/sentiment.js';
import { textsFor } from '../../../platform/language/texts/index.js';
import { plain, readLength, wordCount } from '../../../platform/language/words.js';
import { castOf } from '../../studies/personas/cast.js';
import type { AnswerValue, Question } from '../../studies/spec/question.js';
import type { Spec } from '../../studies/spec/spec.js';
import { cueOfAll, isAside, isGrave } from '../reading/cues.js';
import {
  type Asking,
  type Coverage,
  type Cue,
  copyOf,
  type Heard,
  type Move,
  type Signal,
  type State,
} from '../state.js';
import { actFor, activeGap, elapsedOf, minutesOf } from './pacing.js';
import { orderOf, route } from './panel.js';

/** How often one question is put again. It bounds every interview, whatever is said. */
const mostRetries = 2;
/** How many optional questions in a row one turn can pass over. */
const mostPassed = 3;

/** What the person's messages since the last reply say, taken together. */
export interface Hearing {
  said: string;
  cue?: Cue;
  value?: AnswerValue;
}

export interface Plan {
  state: State;
  hearing: Hearing;
  /** The moves that the rules allow, with the default first. An interviewer picks one and words it. */
  moves: [Move, ...Move[]];
}

interface Situation extends Hearing {
  spec: Spec;
  state: State;
}

export function progressOf(spec: Spec, state: State): { answered: number; total: number } {
  const answered = Object.values(state.questions).filter(({ status }) => status !== 'asked').length;
  return { answered, total: spec.questions.length };
}

function asking({ spec, state }: Situation, kind: Asking['kind'], question: Question): Asking {
  return { kind, question, ...route(spec, state, kind, question) };
}

function isLate({ spec, state }: Situation): boolean {
  return state.act === 'close' && elapsedOf(spec, state) >= 0.8;
}

/** The moves to the next question, and to later ones if the optional questions before them are already answered. */
function movesToNext(situation: Situation): Plan['moves'] {
  const late = isLate(situation);
  const left = orderOf(situation.spec).filter(
    ({ id, required, screen_out }) => !situation.state.questions[id] && (required || screen_out.length > 0 || !late),
  );
  const [next] = left;
  if (!next) return [{ kind: 'end', ending: 'completed' }];
  const moves: Plan['moves'] = [asking(situation, 'ask', next)];
  for (const [index, question] of left.slice(1, mostPassed + 1).entries()) {
    const passing = left.slice(0, index + 1);
    if (situation.state.current === null || passing.some(({ required, type }) => required || type !== 'open')) break;
    moves.push({ ...asking(situation, 'ask', question), passing });
  }
  return moves;
}

/** How many follow-ups a question has left: its depth, reduced by the persona and by the time used. */
export function depthLeft(spec: Spec, state: State, question: Question): number {
  const member = castOf(spec)[state.speaker] ?? castOf(spec)[0];
  const overShare =
    spec.panel?.mode === 'sequential' && (state.used[state.speaker]?.ms ?? 0) > member.share * minutesOf(spec) * 60_000;
  const elapsed = elapsedOf(spec, state);
  const byTime = elapsed >= 1 || overShare ? 0 : elapsed >= 0.8 && state.act === 'close' ? 1 : question.depth;
  return Math.max(
    Math.min(question.depth, member.probing.most, byTime) - (state.questions[question.id]?.probes ?? 0),
    0,
  );
}

function afterAnswer(situation: Situation, question: Question, wasValue: boolean): Plan['moves'] {
  const { spec, state, cue, said, value } = situation;
  const next = movesToNext(situation);
  if (cue || question.screen_out.length > 0) return next;
  if (wasValue && question.depth > 0) {
    const extra = wordCount(said) - wordCount([value].flat().join(' '));
    const explained = extra >= 8 || (extra >= 3 && textsFor(spec.language).hears.reason.test(plain(said)));
    if (!explained) return [asking(situation, 'why', question)];
  }
  return depthLeft(spec, state, question) > 0 ? [...next, asking(situation, 'probe', question)] : next;
}

/** The moves after a skip, an aside or an unreadable value. Nobody passes a screening question without answering it. */
function withoutAnswer(situation: Situation, question: Question, coverage: Coverage, skipped: boolean): Plan['moves'] {
  const { cue } = situation;
  const screening = question.screen_out.length > 0 && coverage.status === 'asked';
  const givenUp = skipped || cue === 'unsure' || cue === 'finished';
  if (coverage.retries < mostRetries && (screening || !givenUp))
    return [asking(situation, cue === 'unclear' ? 'rephrase' : isAside(cue) ? 'redirect' : 'retry', question)];
  if (screening) return [{ kind: 'end', ending: 'screened_out' }];
  if (coverage.status === 'asked') coverage.status = 'skipped';
  return movesToNext(situation);
}

function hear(spec: Spec, heard: Heard[]): Hearing {
  const answers = heard.filter((each) => 'answer' in each);
  const messages = answers.map(({ answer }) => answer.slice(0, readLength));
  const value = answers.findLast((each) => each.value !== undefined)?.value;
  const cue = cueOfAll(
    answers.map(({ answer }) => answer),
    textsFor(spec.language),
  );
  // An option may read like a cue ("Not sure"), and is an answer all the same.
  const kept = value === undefined || isGrave(cue);
  return { said: messages.join('\n').slice(-readLength), value, cue: kept ? cue : undefined };
}

function tick({ spec, state, said }: Situation, now: number): void {
  if (state.phase === 'asking') {
    const gap = activeGap(now - state.last_at, wordCount(said));
    state.active_ms += gap;
    const used = state.used[state.speaker];
    if (used) used.ms += gap;
  }
  state.last_at = now;
  if (said) state.sentiment = sentimentOf(said, spec.language);
}

/** Gives the next state and the moves that may follow, from the state, what was heard and the time. It is pure. */
export function plan(spec: Spec, before: State, heard: Heard[], now: number): Plan {
  const state = copyOf(before);
  const hearing = hear(spec, heard);
  const situation = { spec, state, ...hearing };
  const { said, cue, value } = hearing;
  const allow = (...moves: Plan['moves']): Plan => ({ state, hearing, moves });
  const signalled = (...signals: Signal[]): Signal | undefined =>
    signals.find((signal) => heard.some((each) => 'signal' in each && each.signal === signal));
  tick(situation, now);

  if (signalled('forget')) return allow({ kind: 'end', ending: 'withdrawn', cause: 'forget' });
  if (state.phase === 'consent' && !signalled('consent')) {
    const cause = signalled('decline', 'stop', 'full', 'timeout');
    return allow(cause ? { kind: 'end', ending: 'withdrawn', cause } : { kind: 'consent' });
  }

  const question = spec.questions.find(({ id }) => id === state.current);
  const coverage = question && state.questions[question.id];
  const { awaiting } = state;
  const answered = said !== '' && !isAside(cue) && (awaiting !== 'value' || value !== undefined);
  if (coverage && answered) {
    if (coverage.status === 'asked') coverage.status = 'answered';
    state.awaiting = 'nothing';
  }
  const { answered: done, total } = progressOf(spec, state);
  state.act = actFor(elapsedOf(spec, state), done / total, state.sentiment);

  if (question?.screen_out.some((out) => [value].flat().includes(out)))
    return allow({ kind: 'end', ending: 'screened_out' });
  const cause = signalled('stop', 'timeout');
  const cared = state.cared === state.current;
  // Someone who speaks of harm again after being offered a way out is asked nothing more.
  if (cause || (cue === 'crisis' && cared)) {
    const any = Object.values(state.questions).some(({ status }) => status === 'answered');
    return allow({ kind: 'end', ending: any ? 'partial' : 'abandoned', cause: cause ?? 'stop' });
  }
  if (cue === 'crisis' || (cue === 'distress' && !cared)) return allow({ kind: 'care' });
  if (signalled('pause')) return allow({ kind: 'pause' });
  if (!question || !coverage || awaiting === 'nothing') return allow(...movesToNext(situation));
  const skipped = signalled('skip') !== undefined;
  if (skipped || (said !== '' && !answered)) return allow(...withoutAnswer(situation, question, coverage, skipped));
  if (!answered) return allow(asking(situation, 'resume', question));

  // A model may notice distress or a misunderstanding that no rule does.
  const noticed: Move[] = cared ? [] : [{ kind: 'care' }];
  if (awaiting === 'answer' && !cue && coverage.retries < mostRetries)
    noticed.push(asking(situation, 'rephrase', question));
  return allow(...afterAnswer(situation, question, awaiting === 'value'), ...noticed);
}

/** Gives the state after a move. It is pure. */
export function apply(planned: State, move: Move): State {
  const state = copyOf(planned);
  if (!('question' in move)) {
    // An anonymous interview keeps no time of day.
    if (move.kind === 'end') state.last_at = 0;
    if (move.kind === 'care' && state.current !== null) state.cared = state.current;
    return {
      ...state,
      phase: ({ consent: 'consent', pause: 'paused', care: 'paused', end: 'ended' } as const)[move.kind],
    };
  }
  const { kind, question, speaker } = move;
  for (const { id } of move.passing ?? []) state.questions[id] = { status: 'covered', probes: 0, retries: 0 };
  const coverage = state.questions[question.id] ?? { status: 'asked', probes: 0, retries: 0 };
  state.questions[question.id] = coverage;
  if (kind === 'ask') state.awaiting = question.type === 'open' ? 'answer' : 'value';
  else if (state.awaiting === 'nothing') state.awaiting = 'answer';
  if (kind === 'probe' || kind === 'why') coverage.probes++;
  if (kind === 'retry' || kind === 'rephrase' || kind === 'redirect') coverage.retries++;
  if (kind === 'rephrase' && coverage.probes === 0) coverage.status = 'asked';
  while (state.used.length <= speaker) state.used.push({ turns: 0, ms: 0 });
  const used = state.used[speaker];
  if (used) used.turns++;
  return { ...state, phase: 'asking', current: question.id, speaker };
}
