import type { App } from '../../../platform/app/app.js';
import { EarshotError } from '../../../platform/errors.js';
import { newId } from '../../../platform/ids.js';
import { textsFor } from '../../../platform/language/texts/index.js';
import { plain, wordCount } from '../../../platform/language/words.js';
import type { Interview, Row } from '../../../platform/store/database.js';
import { storable } from '../../../platform/text.js';
import type { AnswerValue } from '../../studies/spec/question.js';
import type { Spec } from '../../studies/spec/spec.js';
import { checkAnswer, finishedError, stateOf } from '../interview.js';
import { factsAskedIn, type Hesitation, insistsOnYes, isPlainYes, readConsent } from '../reading/consent.js';
import { controlIn } from '../reading/controls.js';
import { yesOrNo } from '../reading/cues.js';
import type { Fact } from '../reading/reading.js';
import { readValue, writeValue } from '../reading/values.js';
import type { Confirmation, Signal } from '../state.js';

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
  /** The question or confirmation that a button was shown under; a click on an earlier question's button is ignored. */
  questionId?: string;
  /** Lets the message take up a partial or abandoned interview again. */
  reopen?: boolean;
  meta?: Record<string, unknown>;
}

export interface Meaning {
  signal?: Signal;
  about?: Hesitation;
  /** What they asked in their reply to the consent text. */
  facts?: Fact[];
  text: string;
  read?: ReturnType<typeof readValue>;
  question_id: string | null;
}

/** The signal that a plain yes or no to a confirmation gives. Any other words are read as a message of their own. */
function replyToConfirmation({ what }: Confirmation, text: string, language: string): Signal | undefined {
  const texts = textsFor(language);
  const said = plain(text);
  const polarity = wordCount(said) <= 6 && !/[?\d]/.test(text) ? yesOrNo(text, texts) : undefined;
  const clear =
    polarity && !texts.values.denial.test(said) && !texts.values.clause.test(said) && !texts.hears.only.test(said);
  if (clear || isPlainYes(text, language)) return what === 'value' || what === 'retract' ? 'agree' : what;
  // "No, workload" gives the right value, and must be read.
  const bare = what !== 'value' || wordCount(said) <= 1;
  return /^(no|non|n[aã]o|nie|nee|нет)$/.test(said) || (polarity === false && bare) ? 'disagree' : undefined;
}

/** What a message means at this point of the interview. A click on the controls of an earlier question is `outdated`. */
export function meaningOf(interview: Interview, spec: Spec, incoming: Incoming): Meaning | 'outdated' {
  const { status } = interview;
  const state = stateOf(interview);
  const text = incoming.value === undefined ? (incoming.text ?? '') : writeValue(incoming.value);
  let signal = incoming.signal;
  if (!signal) checkAnswer(text);
  if (!signal && incoming.value === undefined) signal = controlIn(text, status, spec.language);

  const { confirm } = state;
  const confirming = confirm && !signal && (incoming.questionId ?? confirm.key) === confirm.key;
  const confirmed = confirming ? replyToConfirmation(confirm, text, spec.language) : undefined;
  signal ??= confirmed;
  const stale = incoming.questionId !== undefined && incoming.questionId !== state.current && !confirmed;
  const late = (signal === 'consent' || signal === 'decline') && status !== 'consent';
  if (stale || late || (incoming.value !== undefined && state.awaiting !== 'value' && !confirmed)) return 'outdated';

  if (status === 'withdrawn') throw finishedError(interview);
  if (signal !== 'forget' && interview.ended_at !== null) {
    const resumable = (status === 'partial' || status === 'abandoned') && signal !== 'stop' && signal !== 'timeout';
    if (!incoming.reopen || !resumable) throw finishedError(interview);
  }
  // Nothing is recorded before consent: any other words only bring the question back.
  if (status === 'consent' && (!signal || signal === 'pause')) {
    const read = signal ? 'later' : readConsent(text, spec.language);
    const insists = read !== 'later' && (state.consent_asked ?? 0) > 1 && insistsOnYes(text, spec.language);
    const asked = factsAskedIn(text, spec.language);
    const facts = asked.length > 0 ? asked : undefined;
    if (read === 'consent' || insists) return { signal: 'consent', facts, text, question_id: null };
    if (read === 'decline') return { signal: read, text, question_id: null };
    // Someone who greets may have come back days later. Anyone else has just seen the whole text.
    const unread = controlIn(text, 'paused', spec.language) === 'resume' ? undefined : 'unsure';
    return { signal: 'greet', about: read ?? unread, facts, text, question_id: null };
  }

  const question = spec.questions.find(({ id }) => id === state.current);
  // After a suggested answer, "yes, …" may accept a No and "and pay" may add to a list, so only a model can read them.
  const suggested = confirm?.what === 'value' && confirm.suggested && incoming.value === undefined;
  const twofold = suggested && (question?.type === 'yes_no' || question?.type === 'multiple');
  const wanted = !signal && question && state.awaiting === 'value' && !twofold;
  const read = wanted ? readValue(question, text, spec.language) : undefined;
  if (incoming.value !== undefined && !read && !confirmed) {
    throw new EarshotError(
      'invalid_input',
      'That is not one of the answers to this question. Choose one that is offered.',
    );
  }
  return { signal, text, read, question_id: state.current };
}

/** The row that a message becomes. Of a control, only the signal is kept and not the words. */
export function rowOf(app: App, interview: Interview, incoming: Incoming, meaning: Meaning): Row<'messages'> {
  const { signal, about, facts, text, read, question_id } = meaning;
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
      signal
        ? { signal, about, facts }
        : { pasted: seemsPasted(app, interview, text), ...incoming.meta, value: read?.value },
    ),
  };
}

/** Whether it came faster than anyone types. This is noted now, since an anonymous interview loses its times when it ends. */
function seemsPasted(app: App, { active_at }: Interview, text: string): true | undefined {
  return (text.length >= 200 && text.length > ((app.now() - active_at) / 1000) * 25) || undefined;
}
