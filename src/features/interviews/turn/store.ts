// Step 1 of a turn. Every message from a participant is stored by `storeMessage`.

import type { App } from '../../../platform/app/app.js';
import type { Receipt } from '../../../platform/app/receipts.js';
import { firstTime, hasNoReceipt, receiptFor } from '../../../platform/app/receipts.js';
import { enqueueWrite } from '../../../platform/jobs/jobs.js';
import type { Db, Interview } from '../../../platform/store/database.js';
import { inTransaction, lockInterview } from '../../../platform/store/database.js';
import { statement } from '../../../platform/store/statement.js';
import { insertInto, writeTogether } from '../../../platform/store/together.js';
import { specOf } from '../../studies/find.js';
import { noInterview } from '../interview.js';
import { effectOf } from './effects.js';
import { leaseFor, turnJob, turnJobDelayMs } from './lease.js';
import type { Incoming } from './meaning.js';
import { meaningOf, rowOf } from './meaning.js';

export type StoreResult =
  | { outcome: 'stored'; messageId: string }
  /** It came before. `messageId` is missing if only its receipt was found. */
  | { outcome: 'duplicate'; messageId?: string }
  /** A click on the controls of an earlier question, which changes nothing. */
  | { outcome: 'outdated'; messageId?: undefined };

interface Change {
  was: Pick<Interview, 'id' | 'version' | 'lease_owner'>;
  change: Partial<Interview>;
  receipt?: string;
}

const addMessage = insertInto('messages');
const changeIfUnchanged = statement((db, { was, change, receipt }: Change) => {
  const update = db
    .updateTable('interviews')
    .set(change)
    .where('id', '=', was.id)
    .where('version', '=', was.version)
    // A quick answer often finds the last turn still giving its lease up.
    .where((eb) => eb('lease_owner', 'is', null).or('lease_owner', '=', was.lease_owner))
    .returning('id');
  return receipt ? update.where(hasNoReceipt(receipt)) : update;
});

/** Writes the message, its effect and its job together, provided that the interview is still as it was read. */
async function write(
  app: App,
  db: Db,
  read: Interview,
  incoming: Incoming,
  receipt?: Receipt,
): Promise<StoreResult | 'needs_lock'> {
  const { id, address } = read;
  const meaning = meaningOf(read, await specOf(app, read.guide_id, db), incoming);
  if (meaning === 'outdated') return { outcome: 'outdated' };
  const effect = await effectOf(app, db, read, meaning.signal);
  if (effect === 'needs_lock') return effect;

  const message = rowOf(app, read, incoming, { ...meaning, signal: effect.signal });
  const version = message.seq;
  const change = { ...effect.change, ...leaseFor(app, read), version, active_at: app.now() };
  // A reply that Earshot sends needs a job in case this process dies. A caller that collects its replies just calls again.
  const job = address !== null && (await enqueueWrite(app, turnJob, { id, version }, app.now() + turnJobDelayMs));
  const was = { id, version: read.version, lease_owner: read.lease_owner };
  const changed = await writeTogether(app.dialect, db, changeIfUnchanged({ was, change, receipt: receipt?.id }), [
    addMessage(message),
    receipt?.write,
    job,
    ...(effect.writes ?? []),
  ]);
  return changed.length > 0 ? { outcome: 'stored', messageId: message.id } : 'needs_lock';
}

async function writeUnderLock(app: App, tx: Db, interviewId: string, incoming: Incoming): Promise<StoreResult> {
  const { channel, externalId, keepReceipt } = incoming;
  // The interview is always locked before the receipt. In the other order, two servers could deadlock.
  const interview = await lockInterview(app, tx, interviewId);
  if (!interview) throw noInterview();
  if (externalId !== undefined) {
    if (keepReceipt && !(await firstTime(app, tx, externalId))) return { outcome: 'duplicate' };
    const earlier = tx.selectFrom('messages').select('id').where('channel', '=', channel);
    const first = await earlier.where('external_id', '=', externalId).executeTakeFirst();
    if (first) return { outcome: 'duplicate', messageId: first.id };
  }
  const result = await write(app, tx, interview, incoming);
  if (result === 'needs_lock') throw new Error('An interview changed while it was locked.');
  return result;
}

/**
 * Stores a message for good. Follow it with `takeTurn`. `db` may be the caller's transaction.
 * Pass the interview's row if you have just read it, and otherwise its id.
 */
export async function storeMessage(
  app: App,
  db: Db,
  interview: Interview | string,
  incoming: Incoming,
): Promise<StoreResult> {
  const { externalId, keepReceipt } = incoming;
  // A row that was just read is tried first without the lock, in one statement. Under the benchmark's load that saves
  // over a second at p95 on PostgreSQL (docs/benchmarks.md).
  if (typeof interview !== 'string' && interview.ended_at === null && (keepReceipt || !externalId)) {
    const result = await write(app, db, interview, incoming, externalId ? receiptFor(app, externalId) : undefined);
    if (result !== 'needs_lock' && result.outcome === 'stored') return result;
  }
  const id = typeof interview === 'string' ? interview : interview.id;
  return inTransaction(db, (tx) => writeUnderLock(app, tx, id, incoming));
}
