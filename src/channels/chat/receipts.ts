import { type SqlBool, sql } from 'kysely';
import type { App } from '../../app/app.js';
import { sign } from '../../app/secrets.js';
import { dayMs } from '../../base/time.js';
import type { Receipt } from '../../interview/head-start.js';
import type { Db } from '../../store/database.js';
import { inserting } from '../../store/together.js';

/** How far back a catch-up reads. Receipts are kept longer, so nothing that it finds is handled twice. */
export const catchUpDays = 14;

const today = (app: App): number => Math.floor(app.now() / dayMs);
const idFor = (app: App, what: string): string => sign(app, 'receipt', what).slice(0, 22);

/**
 * Notes that something was handled, and says whether that is new. A stored answer's own id is not enough: it goes
 * when the answer is deleted, erased or made anonymous, and the platform can still bring the message again.
 */
export async function firstTime(app: App, db: Db, what: string): Promise<boolean> {
  const added = await db
    .insertInto('chat_receipts')
    .values({ id: idFor(app, what), day: today(app) })
    .onConflict((conflict) => conflict.doNothing())
    .returning('id')
    .executeTakeFirst();
  return added !== undefined;
}

/** `firstTime` in two parts, for a statement that stores a message along with its receipt. */
export function receiptFor(app: App, what: string): Receipt {
  const id = idFor(app, what);
  return {
    isNew: sql<SqlBool>`not exists (select 1 from chat_receipts where chat_receipts.id = ${id})`,
    write: inserting('chat_receipts', { id, day: today(app) }),
  };
}

export async function wasHandled(app: App, db: Db, what: string): Promise<boolean> {
  const receipt = db.selectFrom('chat_receipts').select('id').where('id', '=', idFor(app, what));
  return (await receipt.executeTakeFirst()) !== undefined;
}

export async function pruneReceipts(app: App): Promise<void> {
  await app.db
    .deleteFrom('chat_receipts')
    .where('day', '<', today(app) - catchUpDays - 1)
    .execute();
}
