import { setTimeout as sleep } from 'node:timers/promises';
import { type App, perApp } from '../app/app.js';
import { enqueue, type Worker, worker } from '../app/jobs.js';
import { measuresOf } from '../app/measures.js';
import { EarshotError } from '../base/errors.js';
import { numberInterview } from '../participants/pseudonyms.js';
import { commit } from './commit.js';
import { channelsOf, deliver, deliverLeftOver } from './delivery.js';
import { basisOf, type Draft, draftReply, transcriptOf } from './draft.js';
import type { HeadStart } from './head-start.js';
import type { WordingOptions } from './interviewer.js';
import { Superseded } from './interviewers/presence.js';
import { releasing, renewLease, takeLease, turnJob, turnJobDelayMs } from './lease.js';
import { noInterview } from './receive.js';
import { type Reply, replyOf } from './reply.js';

export interface TurnOptions extends Omit<WordingOptions, 'signal'> {
  /** The quiet time after the last message before the reply is committed. Wording overlaps with it. */
  settleMs?: number;
  /** From `draftAhead`; used if it still fits. */
  draft?: Draft;
  /** Used on the first pass only. */
  start?: HeadStart;
}

/** `busy`: another process holds the lease, and will see whatever was stored. */
export type TurnOutcome = 'done' | 'busy';

const turnsOf = perApp(() => new Map<string, Promise<TurnOutcome>>());

function unlessSuperseded(error: unknown): undefined {
  if (error instanceof Superseded) return undefined;
  throw error;
}

/** One pass of steps 2 to 5. `again` means that the interview changed meanwhile. */
async function pass(app: App, id: string, options: TurnOptions): Promise<TurnOutcome | 'again'> {
  const { start, draft: ahead, settleMs = 0, ...wording } = options;
  const interview =
    start?.interview ?? (await app.db.selectFrom('interviews').selectAll().where('id', '=', id).executeTakeFirst());
  if (!interview) return 'done';
  const { address, version } = interview;
  const transcript = start?.transcript ?? (await transcriptOf(app, id));
  const last = transcript.findLast(({ pending }) => pending);
  const leftOver = transcript.find(({ unsent }) => unsent);
  if (!last && !leftOver) {
    const held = interview.lease_owner !== null && (await takeLease(app, interview));
    return held && !(await releasing(app, app.db, id, version).executeTakeFirst()) ? 'again' : 'done';
  }
  if (!(await takeLease(app, interview))) return 'busy';

  if (leftOver && address !== null) {
    await deliverLeftOver(app, { interview, address, reply: replyOf(leftOver) });
    return 'again';
  }
  if (transcript.every(({ reply_id }) => reply_id === null)) await numberInterview(app.db, interview);
  if (address !== null && last?.kind !== 'control') {
    channelsOf(app)
      .get(interview.channel)
      ?.typing?.(address)
      .catch(() => {});
  }
  const fits = ahead !== undefined && ahead.basis === basisOf(interview, transcript);
  const draft = fits
    ? ahead
    : await (start?.draft ?? draftReply(app, interview, transcript, wording)).catch(unlessSuperseded);
  if (!draft) return 'again';
  const waitMs = last?.kind === 'answer' ? Math.min(last.created_at + settleMs - app.now(), settleMs) : 0;
  if (waitMs > 0) await sleep(waitMs);
  const committed = await commit(app, interview, draft);
  if (!committed) return 'again';
  if (last) measuresOf(app).emit('turn', (app.now() - last.created_at) / 1000, draft.produced_by);
  if (address === null) return 'done';
  return (await deliver(app, { ...committed, address, repeat: false })) ? 'done' : 'again';
}

async function turn(app: App, id: string, options: TurnOptions): Promise<TurnOutcome> {
  const stopRenewing = renewLease(app, id);
  try {
    for (let { start } = options; ; start = undefined) {
      const outcome = await pass(app, id, { ...options, start });
      if (outcome !== 'again') return outcome;
    }
  } catch (error) {
    await releasing(app, app.db, id)
      .execute()
      .catch(() => {});
    throw error;
  } finally {
    stopRenewing();
  }
}

/** Steps 2 to 5: answers whatever is stored and unanswered, and sends whatever is unsent. Safe to call at any time. */
export function takeTurn(app: App, interviewId: string, options: TurnOptions = {}): Promise<TurnOutcome> {
  const turns = turnsOf(app);
  const afterwards = (): Promise<TurnOutcome> => turn(app, interviewId, { ...options, start: undefined });
  const begun = turns.get(interviewId)?.then(afterwards, afterwards) ?? turn(app, interviewId, options);
  const mine: Promise<TurnOutcome> = begun.finally(() => {
    if (turns.get(interviewId) === mine) turns.delete(interviewId);
  });
  turns.set(interviewId, mine);
  return mine;
}

/** Takes the turn, or waits for whoever has it, and returns the reply to a stored message. */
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
