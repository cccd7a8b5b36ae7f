import type { Expression, SqlBool } from 'kysely';
import type { App } from '../app/app.js';
import { enqueuing } from '../app/jobs.js';
import { EarshotError } from '../base/errors.js';
import { newId } from '../base/ids.js';
import { lengthOf } from '../base/text.js';
import type { Db } from '../store/database.js';
import { inserting, type WriteIf, writeTogether } from '../store/together.js';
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
  /** The caller has made sure, in this transaction, that it is no repeat. */
  isNew?: boolean;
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

/** A channel's own note that it has handled a message. */
export interface Receipt {
  isNew(db: Db): Expression<SqlBool>;
  write: WriteIf;
}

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

/** Nothing is stored if the row is not locked and either has changed, or would need a lock for this message. */
async function store(
  app: App,
  on: Db,
  interview: Interview,
  incoming: Incoming,
  receipt?: Receipt,
): Promise<Received | undefined> {
  const { id, workspace_id, address } = interview;
  const meaning = meaningOf(interview, await specOf(app, interview.guide_id, on), incoming);
  if (!meaning) return { outcome: 'ignored' };
  const effect = await effectOf(app, on, interview, meaning.signal);
  if (!effect) return undefined;
  const { signal, change, writes = [] } = effect;
  const { text, read, question_id } = meaning;
  const version = interview.version + 1;
  const message = {
    id: newId('msg'),
    workspace_id,
    created_at: app.now(),
    interview_id: id,
    seq: version,
    role: 'participant',
    kind: signal ? 'control' : read?.bare ? 'value' : 'answer',
    text: signal ? '' : text,
    question_id,
    channel: incoming.channel,
    external_id: incoming.externalId,
    pending: 1,
    meta: JSON.stringify(
      signal ? { signal } : { pasted: seemsPasted(app, interview, text), ...incoming.meta, value: read?.value },
    ),
  } as const;
  const [stored] = await writeTogether(
    app.dialect,
    on,
    (db) => {
      const update = db
        .updateTable('interviews')
        .set({ ...change, ...leaseFor(app, interview), version, active_at: app.now() })
        .where('id', '=', id)
        .returningAll();
      if (!receipt) return update;
      return update.where('version', '=', interview.version).where('lease_owner', 'is', null).where(receipt.isNew(db));
    },
    [
      inserting('messages', message),
      receipt?.write,
      ...writes,
      // A caller that collects its replies finishes the turn by calling again; a sent reply needs the safety net.
      address !== null && (await enqueuing(app, turnJob, { id, version }, app.now() + turnJobDelayMs)),
    ],
  );
  return stored && { outcome: 'stored', messageId: message.id, interview: stored };
}

/** Step 1 of a turn, inside a transaction that has locked or made the interview. The message is known to be new. */
export async function receiveHeld(app: App, tx: Db, interview: Interview, incoming: Incoming): Promise<Received> {
  const received = await store(app, tx, interview, incoming);
  if (!received) throw noInterview();
  return received;
}

/** Step 1 of a turn, inside the caller's transaction. */
export async function receiveIn(app: App, tx: Db, interviewId: string, incoming: Incoming): Promise<Received> {
  const { channel, externalId } = incoming;
  const interview = await lockInterview(app, tx, interviewId);
  if (!interview) throw noInterview();
  if (externalId !== undefined && !incoming.isNew) {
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

/**
 * Step 1 in a single statement, which does for most messages: they are new, and their interview is open, between
 * turns and still as it was read. Returns the interview if it stored the message. Otherwise use `receiveIn`.
 */
export async function receiveAtOnce(
  app: App,
  read: Interview,
  incoming: Incoming,
  receipt: Receipt,
): Promise<Interview | undefined> {
  if (read.ended_at !== null || read.status === 'withdrawn' || read.lease_owner !== null) return undefined;
  const received = await store(app, app.db, read, incoming, receipt);
  return received?.outcome === 'stored' ? received.interview : undefined;
}
