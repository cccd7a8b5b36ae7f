import { type App, perApp } from '../app/app.js';
import { emit } from '../app/events.js';
import { dropping, enqueue } from '../app/jobs.js';
import { newId } from '../base/ids.js';
import { unlinkEnded } from '../participants/unlink.js';
import type { Db } from '../store/database.js';
import { type WriteIf, writeEach, writeTogether } from '../store/together.js';
import { type Interview, lockInterview, releasing, turnJob } from './lease.js';
import { lastReply, type Reply, replyMeta } from './reply.js';

export interface Outgoing {
  interview: Interview;
  address: string;
  /** Its `message_id` is the same on every try. */
  reply: Reply;
  /** An earlier try may have got through, so look before sending. */
  repeat: boolean;
  /** With `repeat`, when the reply was first due to be sent. */
  triedAt?: number;
}

/** A channel that Earshot sends to. Where the caller collects the replies (MCP, the web), none is needed. */
export interface Channel {
  /** Returns the platform's id of the message. Throw `Undeliverable` to give up; anything else is tried again. */
  send(outgoing: Outgoing): Promise<string | undefined>;
  /** Shows that a reply is being written. */
  typing?(address: string): Promise<void>;
}

/** A failure that no retry will mend: closed DMs, a deleted thread, a revoked token. */
export class Undeliverable extends Error {}

/** The channels that this process is connected to, by name. */
export const channelsOf = perApp(() => new Map<string, Channel>());

/** Anonymous and withdrawn interviews lose their link to the person once nothing is left to send. */
export async function unlinkIfDue(app: App, tx: Db, interview: Interview): Promise<void> {
  if (interview.ended_at === null) return;
  const study = tx.selectFrom('studies').select('privacy').where('id', '=', interview.study_id);
  if (interview.status === 'withdrawn' || (await study.executeTakeFirst())?.privacy === 'anonymous') {
    await unlinkEnded(app, tx, { interviewId: interview.id });
  }
}

/** Step 5 of a turn, under the interview's lease. Says whether that could be given up, with nothing left to do. */
export async function deliver(app: App, outgoing: Outgoing): Promise<boolean> {
  const { interview, reply, repeat } = outgoing;
  const { id, workspace_id, study_id } = interview;
  const channel = channelsOf(app).get(interview.channel);
  if (!channel) throw new Error(`This process is not connected to ${interview.channel}.`);
  const outcome = await channel.send(outgoing).catch((error: unknown) => {
    if (error instanceof Undeliverable) return error;
    throw error;
  });
  const failure = outcome instanceof Undeliverable && outcome.message;
  const records: WriteIf[] = [
    (db, condition) =>
      failure === false
        ? db.deleteFrom('deliveries').where('id', '=', reply.message_id).where(condition)
        : db.updateTable('deliveries').set({ failure }).where('id', '=', reply.message_id).where(condition),
  ];
  if (typeof outcome === 'string') {
    records.push((db, condition) =>
      db.updateTable('messages').set({ external_id: outcome }).where('id', '=', reply.message_id).where(condition),
    );
  }

  // Most replies need one statement: they went out, no message has come since, and there is nothing to unlink.
  if (failure === false && !repeat && interview.status !== 'withdrawn') {
    const release = (db: Db): ReturnType<typeof releasing> => {
      const query = releasing(app, db, id, interview.version);
      if (interview.ended_at === null) return query;
      return query.where(db.selectFrom('studies').select('privacy').where('id', '=', study_id), '!=', 'anonymous');
    };
    // The version before the reply's is that of the message which it answers.
    const safetyNet = dropping(app, turnJob, { id, version: interview.version - 1 });
    if ((await writeTogether(app.dialect, app.db, release, [...records, safetyNet])).length > 0) return true;
  }
  return app.db.transaction().execute(async (tx) => {
    const now = await lockInterview(app, tx, id);
    await writeEach(tx, ...records);
    if (failure !== false)
      await emit(app, tx, {
        type: 'interview.failed',
        workspace_id,
        study_id,
        interview_id: id,
        data: { cause: failure },
      });
    // A "forget me" that arrived meanwhile still needs the address for its reply.
    if (now?.version === interview.version) await unlinkIfDue(app, tx, now);
    // After a left-over reply the turn goes on, so the lease is kept.
    return !repeat && (await releasing(app, tx, id, interview.version).executeTakeFirst()) !== undefined;
  });
}

/**
 * Sends a reply that an earlier turn left unsent, and keeps the lease. The caller saw it before taking the lease, so
 * another server may have sent it in between.
 */
export async function deliverLeftOver(app: App, outgoing: Omit<Outgoing, 'repeat' | 'triedAt'>): Promise<void> {
  const unsent = await app.db
    .selectFrom('deliveries')
    .select('created_at')
    .where('id', '=', outgoing.reply.message_id)
    .where('failure', 'is', null)
    .executeTakeFirst();
  if (unsent) await deliver(app, { ...outgoing, repeat: true, triedAt: unsent.created_at });
}

/** Queues a reminder or other notice for an interview's thread. It is no move, and changes no state. */
export async function postNotice(app: App, tx: Db, interviewId: string, text: string): Promise<void> {
  const interview = await lockInterview(app, tx, interviewId);
  const last = await lastReply(tx, interviewId);
  if (!interview?.address || !last) return;
  const row = {
    id: newId('msg'),
    workspace_id: interview.workspace_id,
    created_at: app.now(),
    interview_id: interviewId,
  };
  const version = interview.version + 1;
  const meta = JSON.stringify({ ...replyMeta.parse(last), expects: undefined });
  await tx.updateTable('interviews').set({ version }).where('id', '=', interviewId).execute();
  await tx
    .insertInto('messages')
    .values({
      ...row,
      seq: version,
      role: 'interviewer',
      kind: 'notice',
      text,
      channel: interview.channel,
      meta,
      produced_by: 'earshot',
    })
    .execute();
  await tx.insertInto('deliveries').values(row).execute();
  await enqueue(app, tx, turnJob, { id: interviewId });
}
