import { castOf } from '../../studies/personas/cast.js';
import { type AnswerValue, asYesOrNo, type Question } from '../../studies/spec/question.js';
import type { Spec } from '../../studies/spec/spec.js';
import type { Asking, State } from '../state.js';
import { elapsedOf, minutesOf } from './pacing.js';
import { orderOf, route } from './panel.js';

const usualLeads = 3;

export function progressOf(spec: Spec, state: State): { answered: number; total: number } {
  const answered = Object.values(state.questions).filter(({ status }) => status !== 'asked').length;
  return { answered, total: spec.questions.length - (state.unmet?.length ?? 0) };
}

export function asking(
  { spec, state }: { spec: Spec; state: State },
  kind: Asking['kind'],
  question: Question,
): Asking {
  return { kind, question, ...route(spec, state, kind, question) };
}

const isSettled = ({ questions }: State, id: string): boolean => (questions[id]?.status ?? 'asked') !== 'asked';

/** The questions that are not for this person, because the answer that their `ask_if` waits for was another, or none. */
export function unmetOf(spec: Spec, state: State, values: Record<string, AnswerValue>): string[] | undefined {
  const unmet: string[] = [];
  for (const { id, ask_if } of spec.questions) {
    if (!ask_if || state.questions[id]) continue;
    const given = [values[ask_if.question]].flat();
    const met = ask_if.is.some((value) => given.includes(typeof given[0] === 'boolean' ? asYesOrNo(value) : value));
    if (unmet.includes(ask_if.question) || (isSettled(state, ask_if.question) && !met)) unmet.push(id);
  }
  return unmet.length > 0 ? unmet : undefined;
}

function isLate(spec: Spec, state: State): boolean {
  return state.hurried === true || (state.act === 'close' && elapsedOf(spec, state) >= 0.8);
}

/** The questions that may be asked now, in the guide's order. */
export function questionsLeft(spec: Spec, state: State): Question[] {
  const late = isLate(spec, state);
  return orderOf(spec).filter(
    ({ id, required, screen_out, ask_if }) =>
      !state.questions[id] &&
      (required || screen_out.length > 0 || !late) &&
      (!ask_if || (isSettled(state, ask_if.question) && !state.unmet?.includes(id))),
  );
}

/** The most follow-ups that a question may have: its depth, reduced by the persona and by the time used. */
function depthOf(spec: Spec, state: State, question: Question): number {
  const member = castOf(spec)[state.speaker] ?? castOf(spec)[0];
  const overShare =
    spec.panel?.mode === 'sequential' && (state.used[state.speaker]?.ms ?? 0) > member.share * minutesOf(spec) * 60_000;
  const elapsed = elapsedOf(spec, state);
  if (elapsed >= 1 || overShare || state.hurried || state.cared === question.id) return 0;
  return Math.min(question.depth, member.probing.most, elapsed >= 0.8 && state.act === 'close' ? 1 : question.depth);
}

export function depthLeft(spec: Spec, state: State, question: Question): number {
  return Math.max(depthOf(spec, state, question) - (state.questions[question.id]?.probes ?? 0), 0);
}

/** The follow-ups that may still go beyond a question's depth. Depth 0 means none of these either. */
export function leadsLeft(spec: Spec, state: State, question: Question): number {
  return depthOf(spec, state, question) > 0 ? (spec.extra_follow_ups ?? usualLeads) - (state.leads ?? 0) : 0;
}
