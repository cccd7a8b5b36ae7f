import type { Expression } from 'kysely';
import { type SqlBool, sql } from 'kysely';
import type { Db } from '../store/database.js';
import type { Statement } from '../store/statement.js';
import { insertInto } from '../store/together.js';
import { dayMs } from '../time.js';
import type { App } from './app.js';
import { sign } from './secrets.js';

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

/** With `hasNoReceipt`, this is `firstTime` in two parts, so that one statement can store a message and its receipt. */
export interface Receipt {
  id: string;
  write: Statement;
}

const addReceipt = insertInto('chat_receipts');

export function receiptFor(app: App, what: string): Receipt {
  const id = idFor(app, what);
  return { id, write: addReceipt({ id, day: today(app) }) };
}

export function hasNoReceipt(id: string): Expression<SqlBool> {
  return sql`not exists (select 1 from chat_receipts where chat_receipts.id = ${id})`;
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
