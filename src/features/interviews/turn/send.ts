import { type App, perApp } from '../../../platform/app/app.js';
import { emit } from '../../../platform/jobs/events.js';
import { dropJobWrite } from '../../../platform/jobs/jobs.js';
import type { Db, Interview } from '../../../platform/store/database.js';
import { lockInterview } from '../../../platform/store/database.js';
import { type Statement, statement } from '../../../platform/store/statement.js';
import { writeEach } from '../../../platform/store/together.js';
import { unsynced } from '../../../platform/store/unsynced.js';
import { unlinkEnded } from '../../participants/unlink.js';
import type { Reply } from '../reply.js';
import { releaseLease, turnJob } from './lease.js';

export interface Outgoing {
  interview: Interview;
  address: string;
  /** Its `message_id` is the same on every try. */
  reply: Reply;
  /** When the reply was first due, if an earlier try may have got through. The channel must then look before it sends. */
  triedAt?: number;
}

/** A channel that Earshot sends to. Where the caller collects the replies (MCP, the web), none is needed. */
export interface Channel {
  /** Returns the platform's id of the message. Throw `Undeliverable` to give up; anything else is tried again. */
  send(outgoing: Outgoing): Promise<string | undefined>;
  /** Shows that a reply is being written. */
  typing?(address: string): void;
}

/** A failure that no retry will mend: closed DMs, a deleted thread, a revoked token. */
export class Undeliverable extends Error {}

/** The channels that this process is connected to, by name. */
export const channelsOf = perApp(() => new Map<string, Channel>());

/** Anonymous and withdrawn interviews lose their link to the person once nothing is left to send. */
export async function unlinkIfDue(app: App, tx: Db, interview: Interview): Promise<void> {
  if (interview.ended_at === null) return;
  const study = tx.selectFrom('studies').select('privacy').where('id', '=', interview.study_id);
  if (interview.status === 'withdrawn' || (await study.executeTakeFirst())?.privacy === 'anonymous')
    await unlinkEnded(app, tx, { interviewId: interview.id });
}

/** `finished`: the lease was given up. `more_to_do`: it is kept, since there may be a message to answer. */
type SendResult = 'finished' | 'more_to_do';

const noteFailure = statement((db, { id, failure }: { id: string; failure: string }, condition) =>
  db.updateTable('deliveries').set({ failure }).where('id', '=', id).where(condition),
);
const dropDelivery = statement((db, { id }: { id: string }, condition) =>
  db.deleteFrom('deliveries').where('id', '=', id).where(condition),
);
const noteSent = statement((db, { id, external_id }: { id: string; external_id: string }, condition) =>
  db.updateTable('messages').set({ external_id }).where('id', '=', id).where(condition),
);

/** The writes that note a reply as sent under the platform's id, or as failed for good. */
function recordOf({ message_id: id }: Reply, sent: string | undefined | Undeliverable): Statement[] {
  if (sent instanceof Undeliverable) return [noteFailure({ id, failure: sent.message })];
  return [dropDelivery({ id }), ...(sent === undefined ? [] : [noteSent({ id, external_id: sent })])];
}

/** Records a sent reply and gives up the lease in one statement, unless a message has come or unlinking is due. */
async function finishAtOnce(app: App, interview: Interview, record: Statement[]): Promise<boolean> {
  const { id, study_id, version, status, ended_at } = interview;
  if (status === 'withdrawn') return false;
  // The job carries the version of the message that was answered, which is the one before the reply's.
  const dropJob = dropJobWrite(app, turnJob, { id, version: version - 1 });
  const unlessAnonymous = ended_at === null ? undefined : study_id;
  // Losing this write is like dying just before it: the job looks at the platform, and finds the reply there.
  return unsynced(app.dialect, app.db, (db) =>
    releaseLease(app, db, { id, version, unlessAnonymous }, [...record, dropJob]),
  );
}

/**
 * Step 5 of a turn, under the interview's lease: sends a committed reply and records how that went.
 * `leftOver` marks a reply that an earlier turn did not finish sending.
 */
export async function sendReply(app: App, outgoing: Outgoing, { leftOver = false } = {}): Promise<SendResult> {
  const { interview, reply } = outgoing;
  const { id, workspace_id, study_id, version } = interview;
  const channel = channelsOf(app).get(interview.channel);
  if (!channel) throw new Error(`This process is not connected to ${interview.channel}.`);

  // A left-over reply was seen before the lease was taken, so another server may have sent it since.
  const unsent =
    leftOver &&
    app.db
      .selectFrom('deliveries')
      .select('created_at')
      .where('id', '=', reply.message_id)
      .where('failure', 'is', null);
  const triedAt = unsent ? (await unsent.executeTakeFirst())?.created_at : undefined;
  if (leftOver && triedAt === undefined) return 'more_to_do';

  const sent = await channel.send({ ...outgoing, triedAt }).catch((error: unknown) => {
    if (error instanceof Undeliverable) return error;
    throw error;
  });
  const record = recordOf(reply, sent);
  // Under the benchmark's load, avoiding the transaction below saves over 300 ms at p95 (docs/benchmarks.md).
  if (!leftOver && !(sent instanceof Undeliverable) && (await finishAtOnce(app, interview, record))) return 'finished';

  return app.db.transaction().execute(async (tx) => {
    const now = await lockInterview(app, tx, id);
    await writeEach(app.dialect, tx, record);
    if (sent instanceof Undeliverable)
      await emit(app, tx, {
        type: 'interview.failed',
        workspace_id,
        study_id,
        interview_id: id,
        data: { cause: sent.message },
      });
    // A "forget me" that arrived meanwhile still needs the address for its reply.
    if (now?.version === version) await unlinkIfDue(app, tx, now);
    return !leftOver && (await releaseLease(app, tx, { id, version })) ? 'finished' : 'more_to_do';
  });
}
