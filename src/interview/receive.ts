import type { Expression, SqlBool } from 'kysely';
import type { App } from '../app/app.js';
import { enqueuing } from '../app/jobs.js';
import { EarshotError } from '../base/errors.js';
import { newId } from '../base/ids.js';
import { lengthOf, storable } from '../base/text.js';
import type { Db } from '../store/database.js';
import type { Row } from '../store/tables/core.js';
import { always, inserting, type WriteIf, writeTogether } from '../store/together.js';
import { specOf } from '../study/find.js';
import type { AnswerValue } from '../study/question.js';
import type { Spec } from '../study/spec.js';
import { controlIn } from './controls.js';
import { effectOf } from './effects.js';
import { type Interview, leaseFor, lockInterview, turnJob, turnJobDelayMs } from './lease.js';
import type { Signal, State } from './state.js';
import { readValue, writeValue } from './values.js';

export const longestAnswer = 100_000;

/** One of `text`, `value` (from a native control) and `signal` (from a button, or Earshot itself). */
export interface Incoming {
  channel: string;
  /** The platform's id for the message or click. With `channel` it is unique, so a repeat changes nothing. */
  externalId?: string;
  text?: string;
  value?: AnswerValue;
  signal?: Signal;
  /** The question that a button was shown under; a click on an earlier question's button is ignored. */
  questionId?: string;
  /** Lets the message take up a partial or abandoned interview again. */
  reopen?: boolean;
  meta?: Record<string, unknown>;
}

/** `repeat` carries the id of the message that was stored the first time. */
export type Received =
  | { outcome: 'stored'; messageId: string; interview: Interview }
  | { outcome: 'repeat'; messageId: string }
  | { outcome: 'ignored' };

export function checkAnswer(text: string): void {
  if (!/[^\s\p{Cc}\p{Cf}]/u.test(text))
    throw new EarshotError('invalid_input', 'The answer is empty. Send some words, or "skip".');
  if (lengthOf(text) > longestAnswer) {
    const limit = longestAnswer.toLocaleString('en');
    throw new EarshotError('too_large', `The answer is over ${limit} characters. Send it in several messages.`);
  }
}

export function stateOf(interview: Interview): State {
  if (interview.state === null) throw finishedError(interview);
  return JSON.parse(interview.state);
}

export function finishedError({ status }: Pick<Interview, 'status'>): EarshotError {
  const remedy =
    status === 'partial' || status === 'abandoned' ? 'Join the study again to go on.' : 'It takes no more answers.';
  return new EarshotError('interview_finished', `This interview has finished (${status.replace('_', ' ')}). ${remedy}`);
}

export function noInterview(): EarshotError {
  return new EarshotError('not_found', 'There is no such interview here. Check the id, or join the study to get one.');
}

/** Faster than anyone types or speaks. Noted now, since an anonymous interview loses its times when it ends. */
function seemsPasted(app: App, { active_at }: Interview, text: string): true | undefined {
  return (text.length >= 200 && text.length > ((app.now() - active_at) / 1000) * 25) || undefined;
}

interface Meaning {
  signal?: Signal;
  text: string;
  read?: ReturnType<typeof readValue>;
  question_id: string | null;
}

/** What a message means where the interview stands. Nothing, for a click on a control that has been overtaken. */
function meaningOf(interview: Interview, spec: Spec, incoming: Incoming): Meaning | undefined {
  const { status } = interview;
  const state = stateOf(interview);
  const text = incoming.value === undefined ? (incoming.text ?? '') : writeValue(incoming.value);
  let signal = incoming.signal;
  if (!signal) checkAnswer(text);
  if (!signal && incoming.value === undefined) signal = controlIn(text, status, spec.language);

  const stale = incoming.questionId !== undefined && incoming.questionId !== state.current;
  const late = (signal === 'consent' || signal === 'decline') && status !== 'consent';
  if (stale || late || (incoming.value !== undefined && state.awaiting !== 'value')) return undefined;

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

/** A message and its interview as they will be once `write` has stored them. */
export interface Storing {
  message: Row<'messages'>;
  interview: Interview;
  /** Stores nothing, and says so, unless the condition holds for the interview's row. */
  write(condition: Expression<SqlBool>, receipt?: WriteIf): Promise<boolean>;
}

/** Nothing, if the message is to be ignored, or needs a transaction and `on` is none. */
export async function prepareStoring(
  app: App,
  on: Db,
  before: Interview,
  incoming: Incoming,
): Promise<Storing | undefined> {
  const { id, workspace_id, address } = before;
  const meaning = meaningOf(before, await specOf(app, before.guide_id, on), incoming);
  const effect = meaning && (await effectOf(app, on, before, meaning.signal));
  if (!meaning || !effect) return undefined;
  const { signal, writes = [] } = effect;
  const { text, read, question_id } = meaning;
  const version = before.version + 1;
  const change = { ...effect.change, ...leaseFor(app, before), version, active_at: app.now() };
  const message: Row<'messages'> = {
    id: newId('msg'),
    workspace_id,
    created_at: app.now(),
    interview_id: id,
    seq: version,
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
      signal ? { signal } : { pasted: seemsPasted(app, before, text), ...incoming.meta, value: read?.value },
    ),
  };
  async function write(condition: Expression<SqlBool>, receipt?: WriteIf): Promise<boolean> {
    // A caller that collects its replies finishes the turn by calling again; a sent reply needs the safety net.
    const job = address !== null && (await enqueuing(app, turnJob, { id, version }, app.now() + turnJobDelayMs));
    const changed = await writeTogether(
      app.dialect,
      on,
      (db) => db.updateTable('interviews').set(change).where('id', '=', id).where(condition).returning('id'),
      [inserting('messages', message), receipt, job, ...writes],
    );
    return changed.length > 0;
  }
  return { message, interview: { ...before, ...change }, write };
}

/** Step 1 of a turn, inside a transaction that has locked or made the interview. The message is known to be new. */
export async function receiveHeld(app: App, tx: Db, interview: Interview, incoming: Incoming): Promise<Received> {
  const storing = await prepareStoring(app, tx, interview, incoming);
  if (!storing) return { outcome: 'ignored' };
  await storing.write(always);
  return { outcome: 'stored', messageId: storing.message.id, interview: storing.interview };
}

/** Step 1 of a turn, inside the caller's transaction. */
export async function receiveIn(app: App, tx: Db, interviewId: string, incoming: Incoming): Promise<Received> {
  const { channel, externalId } = incoming;
  const interview = await lockInterview(app, tx, interviewId);
  if (!interview) throw noInterview();
  if (externalId !== undefined) {
    const first = await tx
      .selectFrom('messages')
      .select('id')
      .where('channel', '=', channel)
      .where('external_id', '=', externalId)
      .executeTakeFirst();
    if (first) return { outcome: 'repeat', messageId: first.id };
  }
  return receiveHeld(app, tx, interview, incoming);
}

/** Step 1 of a turn: stores a message for good. Follow it with `takeTurn`. */
export function receive(app: App, interviewId: string, incoming: Incoming): Promise<Received> {
  return app.db.transaction().execute((tx) => receiveIn(app, tx, interviewId, incoming));
}
