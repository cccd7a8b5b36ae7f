import type { App } from '../../../platform/app/app.js';
import { EarshotError } from '../../../platform/errors.js';
import { newId } from '../../../platform/ids.js';
import type { Interview, Row } from '../../../platform/store/database.js';
import { storable } from '../../../platform/text.js';
import type { AnswerValue } from '../../studies/spec/question.js';
import type { Spec } from '../../studies/spec/spec.js';
import { checkAnswer, finishedError, stateOf } from '../interview.js';
import { controlIn } from '../reading/controls.js';
import { readValue, writeValue } from '../reading/values.js';
import type { Signal } from '../state.js';

/** A participant's message. It has one of `text`, `value` (from a menu or scale) and `signal` (from a button or Earshot). */
export interface Incoming {
  channel: string;
  /** The platform's id for the message or click. With `channel` it is unique, so a repeat changes nothing. */
  externalId?: string;
  /** Also keeps a receipt under `externalId`, so that a repeat is known even after the message has been erased. */
  keepReceipt?: boolean;
  text?: string;
  value?: AnswerValue;
  signal?: Signal;
  /** The question that a button was shown under; a click on an earlier question's button is ignored. */
  questionId?: string;
  /** Lets the message take up a partial or abandoned interview again. */
  reopen?: boolean;
  meta?: Record<string, unknown>;
}

export interface Meaning {
  signal?: Signal;
  text: string;
  read?: ReturnType<typeof readValue>;
  question_id: string | null;
}

/** What a message means at this point of the interview. A click on the controls of an earlier question is `outdated`. */
export function meaningOf(interview: Interview, spec: Spec, incoming: Incoming): Meaning | 'outdated' {
  const { status } = interview;
  const state = stateOf(interview);
  const text = incoming.value === undefined ? (incoming.text ?? '') : writeValue(incoming.value);
  let signal = incoming.signal;
  if (!signal) checkAnswer(text);
  if (!signal && incoming.value === undefined) signal = controlIn(text, status, spec.language);

  const stale = incoming.questionId !== undefined && incoming.questionId !== state.current;
  const late = (signal === 'consent' || signal === 'decline') && status !== 'consent';
  if (stale || late || (incoming.value !== undefined && state.awaiting !== 'value')) return 'outdated';

  if (status === 'withdrawn') throw finishedError(interview);
  if (signal !== 'forget' && interview.ended_at !== null) {
    const resumable = (status === 'partial' || status === 'abandoned') && signal !== 'stop' && signal !== 'timeout';
    if (!incoming.reopen || !resumable) throw finishedError(interview);
  }
  // Nothing is recorded before consent: any other words only bring the question back.
  if (status === 'consent') signal ??= 'greet';

  const question = spec.questions.find(({ id }) => id === state.current);
  const wanted = !signal && question && state.awaiting === 'value';
  const read = wanted ? readValue(question, text, spec.language) : undefined;
  if (incoming.value !== undefined && !read) {
    throw new EarshotError(
      'invalid_input',
      'That is not one of the answers to this question. Choose one that is offered.',
    );
  }
  return { signal, text, read, question_id: state.current };
}

/** The row that a message becomes. Of a control, only the signal is kept and not the words. */
export function rowOf(app: App, interview: Interview, incoming: Incoming, meaning: Meaning): Row<'messages'> {
  const { signal, text, read, question_id } = meaning;
  return {
    id: newId('msg'),
    workspace_id: interview.workspace_id,
    created_at: app.now(),
    interview_id: interview.id,
    seq: interview.version + 1,
    role: 'participant',
    kind: signal ? 'control' : read?.bare ? 'value' : 'answer',
    text: signal ? '' : storable(text),
    question_id,
    channel: incoming.channel,
    external_id: incoming.externalId ?? null,
    pending: 1,
    reply_id: null,
    produced_by: null,
    edited_at: null,
    meta: JSON.stringify(
      signal ? { signal } : { pasted: seemsPasted(app, interview, text), ...incoming.meta, value: read?.value },
    ),
  };
}

/** Whether it came faster than anyone types. This is noted now, since an anonymous interview loses its times when it ends. */
function seemsPasted(app: App, { active_at }: Interview, text: string): true | undefined {
  return (text.length >= 200 && text.length > ((app.now() - active_at) / 1000) * 25) || undefined;
}
