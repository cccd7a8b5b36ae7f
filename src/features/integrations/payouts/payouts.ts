import { z } from 'zod';
import type { App } from '../../../platform/app/app.js';
import { EarshotError } from '../../../platform/errors.js';
import { newId } from '../../../platform/ids.js';
import type { Actor } from '../../../platform/operation/actor.js';
import { payoutMethods, payoutStatuses } from '../../../platform/store/tables/integrations.js';
import { plural } from '../../../platform/text.js';
import { audit } from '../../access/audit.js';
import { type Payable, rewardsWithPayees } from '../../rewards/ledger.js';
import { studyFor } from '../../studies/find.js';
import { decimalOf } from '../../studies/money.js';
import { needIntegrations } from '../rules.js';
import { deel, shiftOptions } from './deel.js';
import { gigWage } from './gigwage.js';
import { claim, type Payout, payOnce, reconcile, settleMs } from './settle.js';
import type { Vendor } from './vendor.js';
import { ownsVendorAccounts } from './vendor.js';

export const payoutFilter = z.object({ study: z.string().optional().describe('Default: every study') });
const dry_run = z.boolean().default(false).describe('Shows what would happen, and changes nothing');
export const sendInput = payoutFilter.extend({ via: z.enum(['gigwage', 'deel']), dry_run, ...shiftOptions.shape });
export const csvInput = payoutFilter.extend({
  dry_run,
  batch: z.string().optional().describe('Gives an earlier export again'),
});

const payoutView = z.object({
  reward_id: z.string(),
  study: z.string(),
  name: z.string().nullable(),
  email: z.string().nullable(),
  amount: z.string().describe('In major units'),
  currency: z.string(),
  status: z.enum(['owed', ...payoutStatuses]),
  method: z.enum(payoutMethods).nullable(),
  batch: z.string().nullable(),
  detail: z.string().nullable(),
});
export const payoutList = z.object({ items: z.array(payoutView) });
export const payoutRun = payoutList.extend({
  problem: z.string().nullable().describe('Set if anything is left unpaid'),
});
export const payoutFile = z.object({ batch: z.string().nullable(), csv: z.string(), note: z.string() });
export type PayoutView = z.output<typeof payoutView>;

interface Account {
  entry: Payable;
  payout: Payout | undefined;
}

/** Sorted by address, since the order of approval would let someone match payees to pseudonyms. */
async function accountsOf(app: App, actor: Actor, study: string | undefined): Promise<Account[]> {
  needIntegrations(actor);
  let entries = rewardsWithPayees(app.db, actor.workspaceId).orderBy('payee_email').orderBy('id');
  if (study) entries = entries.where('study_id', '=', (await studyFor(app, actor, study, 'integrations')).id);
  const payouts = await app.db
    .selectFrom('payouts')
    .selectAll()
    .where('workspace_id', '=', actor.workspaceId)
    .execute();
  const byId = new Map(payouts.map((payout) => [payout.id, payout]));
  return (await entries.execute()).map((entry) => ({ entry, payout: byId.get(entry.id) }));
}

const isOwed = ({ payout }: Account): boolean => !payout || payout.status === 'refused';

function noPayee({ participant_id, payee_email }: Payable): string | undefined {
  if (participant_id === null) return 'The participant has been erased.';
  return payee_email ? undefined : 'No e-mail address is known for this participant.';
}

function viewOf({ entry, payout }: Account, detail?: string): PayoutView {
  return {
    reward_id: entry.id,
    study: entry.study,
    name: entry.payee_name,
    email: entry.payee_email,
    amount: decimalOf(entry),
    currency: entry.currency,
    status: payout?.status ?? 'owed',
    method: payout?.method ?? null,
    batch: payout?.batch ?? null,
    detail: detail ?? payout?.detail ?? (payout ? null : (noPayee(entry) ?? null)),
  };
}

export async function listPayouts(
  app: App,
  actor: Actor,
  { study }: z.output<typeof payoutFilter>,
): Promise<z.output<typeof payoutList>> {
  return { items: (await accountsOf(app, actor, study)).map((account) => viewOf(account)) };
}

/** An exported entry counts as handed over: no later export or vendor takes it again. */
export async function exportPayouts(
  app: App,
  actor: Actor,
  input: z.output<typeof csvInput>,
): Promise<z.output<typeof payoutFile>> {
  const accounts = await accountsOf(app, actor, input.study);
  const owed = accounts.filter(isOwed);
  let chosen = owed.filter(({ entry }) => !noPayee(entry));
  let note = `${plural(owed.length - chosen.length, 'reward')} without a payee left out.`;
  let batch = input.batch ?? null;
  if (batch) {
    chosen = accounts.filter(({ payout }) => payout?.batch === batch);
    if (chosen.length === 0)
      throw new EarshotError('not_found', 'There is no such batch. List the payouts to see them.');
    note = 'These were exported before. Do not pay them twice.';
  } else if (!input.dry_run && chosen.length > 0) {
    batch = newId('bat');
    const change = { method: 'csv', status: 'exported', batch } as const;
    chosen = await app.db.transaction().execute(async (tx) => {
      const taken: Account[] = [];
      for (const each of chosen) if (await claim(app, tx, each.entry, each.payout, change)) taken.push(each);
      await audit(app, tx, actor, 'payout.export', change.batch);
      return taken;
    });
    note = `Marked ${plural(chosen.length, 'reward')} as exported in batch ${batch}; ${note}`;
  } else note = `Nothing was marked as exported; ${note}`;
  const columns = ['reward_id', 'name', 'email', 'amount', 'currency', 'study'] as const;
  const rows = chosen.map((account) => viewOf(account)).map((view) => columns.map((column) => view[column] ?? ''));
  const { toCsv } = await import('../../../platform/formats/csv.js');
  return { batch, csv: toCsv([[...columns], ...rows]), note };
}

/** Pays one entry or checks on it. Returns a remark if the payout's own record does not explain the outcome. */
async function advance(
  app: App,
  vendor: Vendor,
  { via, dry_run }: z.output<typeof sendInput>,
  { entry, payout }: Account,
): Promise<string | undefined> {
  if (payout && payout.status !== 'refused') {
    if (dry_run) return 'Would ask the vendor about it first.';
    if (await reconcile(app, vendor, entry, payout.payee_ref ?? '')) return undefined;
    if (payout.status !== 'unknown') return 'The vendor no longer lists this payment. Check it there.';
    if (app.now() < payout.tried_at + settleMs) return 'An earlier try may still arrive. Run this again in 5 minutes.';
  }
  const obstacle = noPayee(entry) ?? vendor.whyNot(entry);
  if (obstacle || dry_run) return obstacle ?? `Would pay ${vendor.describe(entry)}.`;
  await payOnce(app, vendor, via, entry, payout);
  return undefined;
}

/** Pays what is owed, and settles this vendor's earlier tries. Running it again is always safe. */
export async function sendPayouts(
  app: App,
  actor: Actor,
  input: z.output<typeof sendInput>,
): Promise<z.output<typeof payoutRun>> {
  const { via, study } = input;
  const open = ({ payout }: Account): boolean =>
    payout?.method === via && (payout.status === 'unknown' || (payout.status === 'sent' && via === 'gigwage'));
  const accounts = (await accountsOf(app, actor, study)).filter((account) => isOwed(account) || open(account));
  if (!(await ownsVendorAccounts(app, actor.workspaceId))) {
    throw new EarshotError(
      'forbidden',
      "This server's payout accounts belong to another workspace (EARSHOT_PAYOUT_WORKSPACE). Export a CSV instead.",
    );
  }
  const vendor = via === 'deel' ? deel(app, input) : gigWage(app);
  if (!input.dry_run) await audit(app, app.db, actor, `payout.${via}`, study ?? 'every study');
  const said = new Map<string, string | undefined>();
  let outage: string | undefined;
  for (const account of accounts) {
    const remark = await advance(app, vendor, input, account).catch((error: unknown) => {
      if (!(error instanceof EarshotError)) throw error;
      if (error.code === 'upstream_failed') outage = `${error.message} Run this again: it never pays twice.`;
      return error.message;
    });
    said.set(account.entry.id, remark);
    // Going on would only leave more outcomes unknown.
    if (outage) break;
  }
  const chosen = new Set(accounts.map(({ entry }) => entry.id));
  const items = (await accountsOf(app, actor, study))
    .filter(({ entry }) => chosen.has(entry.id))
    .map((account) => viewOf(account, said.get(account.entry.id)));
  const left = input.dry_run ? 0 : items.filter(({ status }) => status !== 'sent' && status !== 'paid').length;
  const unpaid = left > 0 ? `${plural(left, 'reward is', 'rewards are')} not paid; the details say why.` : null;
  return { items, problem: outage ?? unpaid };
}
