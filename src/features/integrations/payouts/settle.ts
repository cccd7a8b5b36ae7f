import type { Updateable } from 'kysely';
import type { App } from '../../../platform/app/app.js';
import type { Db, Row, Tables } from '../../../platform/store/database.js';
import type { Payable } from '../../rewards/ledger.js';
import { Refusal, type Vendor } from './vendor.js';

export type Payout = Row<'payouts'>;
type Change = Updateable<Tables['payouts']>;

/** How long a request that got no answer may still be under way at the vendor. */
export const settleMs = 5 * 60_000;

/** Takes an entry for one try. It fails if anyone else has tried since `before` was read. */
export async function claim(
  app: App,
  db: Db,
  entry: Payable,
  before: Payout | undefined,
  change: Pick<Payout, 'method' | 'status'> & Partial<Pick<Payout, 'batch' | 'payee_ref'>>,
): Promise<boolean> {
  const values = { ...change, detail: null, tried_at: Math.max(app.now(), (before?.tried_at ?? 0) + 1) };
  const taken = await db
    .insertInto('payouts')
    .values({ id: entry.id, workspace_id: entry.workspace_id, created_at: app.now(), ...values })
    .onConflict((conflict) =>
      before
        ? conflict
            .column('id')
            .doUpdateSet(values)
            .where('payouts.tried_at', '=', before.tried_at)
            .where('payouts.status', '=', before.status)
        : conflict.doNothing(),
    )
    .returning('id')
    .executeTakeFirst();
  return taken !== undefined;
}

async function record(app: App, { id }: Payable, change: Change): Promise<void> {
  await app.db.updateTable('payouts').set(change).where('id', '=', id).execute();
}

/** Asks the vendor what became of an earlier try, and says whether it had the payment. */
export async function reconcile(app: App, vendor: Vendor, entry: Payable, payee: string): Promise<boolean> {
  const found = await vendor.find(entry, payee);
  if (found) await record(app, entry, found);
  return found !== undefined;
}

/**
 * Pays one entry at most once. The try is recorded as `unknown` before the vendor hears of it, and the vendor is
 * always asked first whether it has the payment, which also covers a database restored from a backup.
 */
export async function payOnce(
  app: App,
  vendor: Vendor,
  method: Payout['method'],
  entry: Payable,
  before: Payout | undefined,
): Promise<void> {
  const unsure = before?.status === 'unknown';
  const payee = (unsure && before.payee_ref) || (await vendor.payeeOf(entry));
  const found = await vendor.find(entry, payee);
  if (!(await claim(app, app.db, entry, before, { method, status: 'unknown', payee_ref: payee }))) return;
  try {
    await record(app, entry, found ?? (await vendor.pay(entry, payee)));
  } catch (error) {
    if (!(error instanceof Refusal)) {
      if (await reconcile(app, vendor, entry, payee).catch(() => false)) return;
      throw error;
    }
    // If an earlier try is unresolved, a refusal may mean "already paid". So no other method may take the entry.
    await record(app, entry, { status: unsure ? 'unknown' : 'refused', detail: error.message });
  }
}
