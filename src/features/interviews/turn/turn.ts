import { setTimeout as sleep } from 'node:timers/promises';
import { type App, perApp } from '../../../platform/app/app.js';
import { measuresOf } from '../../../platform/app/measures.js';
import { EarshotError } from '../../../platform/errors.js';
import { enqueue, type Worker, worker } from '../../../platform/jobs/jobs.js';
import { oneAtATime } from '../../../platform/one-at-a-time.js';
import { rowsOf, statement } from '../../../platform/store/statement.js';
import { numberInterview } from '../../participants/pseudonyms.js';
import { finishedError, noInterview } from '../interview.js';
import { Superseded } from '../interviewers/host.js';
import type { WordingOptions } from '../interviewers/word-reply.js';
import { lastReply, type Reply, replyOf } from '../reply.js';
import { commit } from './commit.js';
import { basisOf, type Draft, draftReply, transcriptOf } from './draft.js';
import { releaseLease, renewLease, takeLease, turnJob, turnJobDelayMs } from './lease.js';
import { channelsOf, sendReply } from './send.js';

export interface TurnOptions extends Omit<WordingOptions, 'signal'> {
  /** How long after the last message the reply may be committed, in case more follow. Drafting overlaps with it. */
  burstMs?: number;
  /** From `draftAhead`. It is used if it answers exactly what was stored. */
  draft?: Draft;
}

/** `busy`: another process holds the lease, and will see whatever was stored. */
export type TurnOutcome = 'done' | 'busy';

const turnsOf = perApp(oneAtATime);
const readInterview = statement((db, { id }: { id: string }) =>
  db.selectFrom('interviews').selectAll().where('id', '=', id),
);

/** Steps 2 to 5, once. `again` means that the interview has changed meanwhile, or that more is left to do. */
async function tryTurn(app: App, id: string, options: TurnOptions): Promise<TurnOutcome | 'again'> {
  const { draft: prepared, burstMs = 0, ...wording } = options;

  // Step 2: read what is unanswered or unsent, and take the lease.
  const [interview] = await rowsOf(app.dialect, app.db, readInterview({ id }));
  if (!interview) return 'done';
  const { address, version } = interview;
  const transcript = await transcriptOf(app, id);
  const last = transcript.findLast(({ pending }) => pending);
  const unsent = transcript.find((message) => message.unsent);
  if (!last && !unsent) {
    const held = interview.lease_owner !== null && (await takeLease(app, interview));
    return held && !(await releaseLease(app, app.db, { id, version })) ? 'again' : 'done';
  }
  if (!(await takeLease(app, interview))) return 'busy';
  if (unsent && address !== null) {
    await sendReply(app, { interview, address, reply: replyOf(unsent) }, { leftOver: true });
    return 'again';
  }
  if (transcript.every(({ reply_id }) => reply_id === null)) await numberInterview(app.db, interview);
  if (address !== null && last?.kind !== 'control') channelsOf(app).get(interview.channel)?.typing?.(address);

  // Step 3: draft the reply, and wait in case the person is still writing.
  const draft =
    prepared?.basis === basisOf(interview, transcript)
      ? prepared
      : await draftReply(app, interview, transcript, wording);
  const waitMs = last?.kind === 'answer' ? Math.min(last.created_at + burstMs - app.now(), burstMs) : 0;
  if (waitMs > 0) await sleep(waitMs);

  // Step 4: commit.
  const committed = await commit(app, interview, draft);
  if (committed.outcome === 'changed') return 'again';
  if (last) measuresOf(app).emit('turn', (app.now() - last.created_at) / 1000, draft.produced_by);

  // Step 5: send, unless the caller collects the reply.
  if (address === null) return 'done';
  return (await sendReply(app, { interview: committed.interview, reply: committed.reply, address })) === 'finished'
    ? 'done'
    : 'again';
}

async function finishTurn(app: App, id: string, options: TurnOptions): Promise<TurnOutcome> {
  const stopRenewing = renewLease(app, id);
  try {
    for (;;) {
      const outcome = await tryTurn(app, id, options).catch((error: unknown) => {
        // A host has replied, or the person has said more, while the draft was waiting for the host.
        if (error instanceof Superseded) return 'again' as const;
        throw error;
      });
      if (outcome !== 'again') return outcome;
    }
  } catch (error) {
    await releaseLease(app, app.db, { id }).catch(() => {});
    throw error;
  } finally {
    stopRenewing();
  }
}

/** Answers whatever is stored and unanswered, and sends whatever is unsent. It is safe to call at any time. */
export function takeTurn(app: App, interviewId: string, options: TurnOptions = {}): Promise<TurnOutcome> {
  // In one process an interview's turns run one after another.
  return turnsOf(app)(interviewId, () => finishTurn(app, interviewId, options));
}

/** Takes the turn, or waits for the process that has it, and returns the reply to a stored message. */
export async function replyTo(
  app: App,
  interviewId: string,
  messageId: string,
  options: TurnOptions = {},
): Promise<Reply> {
  // Under the 60 s after which MCP clients give up.
  const deadline = Date.now() + 45_000;
  for (;;) {
    // A reply that was committed is returned even if sending it to a thread failed; the job sends it later.
    const failure = await takeTurn(app, interviewId, options).then(
      () => undefined,
      (error: unknown) => ({ error }),
    );
    const heard = await app.db.selectFrom('messages').select('reply_id').where('id', '=', messageId).executeTakeFirst();
    if (!heard) throw noInterview();
    if (heard.reply_id !== null) {
      const reply = await app.db.selectFrom('messages').selectAll().where('id', '=', heard.reply_id).executeTakeFirst();
      if (!reply) throw noInterview();
      return replyOf(reply);
    }
    if (failure) throw failure.error;
    if (Date.now() > deadline) {
      throw new EarshotError(
        'unavailable',
        'Your answer is saved, but the reply is not ready. Join again to collect it.',
      );
    }
    await sleep(50);
  }
}

export const turnWorker: Worker = worker(
  turnJob,
  async (app, { id }) => {
    if ((await takeTurn(app, id)) === 'busy') await enqueue(app, app.db, turnJob, { id }, app.now() + turnJobDelayMs);
  },
  200,
);

/** The interviewer's latest message, after finishing any turn that was left unfinished. */
export async function currentReply(app: App, interviewId: string, options?: TurnOptions): Promise<Reply> {
  const waiting = await app.db
    .selectFrom('messages')
    .select('id')
    .where('interview_id', '=', interviewId)
    .where('pending', '=', 1)
    .executeTakeFirst();
  if (waiting) return replyTo(app, interviewId, waiting.id, options);
  const reply = await lastReply(app.db, interviewId);
  if (!reply) throw finishedError({ status: 'withdrawn' });
  return reply;
}
