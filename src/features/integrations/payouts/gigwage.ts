import { createHmac } from 'node:crypto';
import { z } from 'zod';
import type { App } from '../../../platform/app/app.js';
import integrationSettings from '../../../platform/settings/groups/integrations.js';
import type { Payable } from '../../rewards/ledger.js';
import { decimalOf, writeMoney } from '../../studies/money.js';
import { type Booked, callVendor, required, unlessMissing, type Vendor } from './vendor.js';

const pageSize = 200;
const contractor = z.object({ id: z.number(), invited_at: z.string().nullish(), has_ach: z.boolean().nullish() });
const payment = z.object({ id: z.number(), status: z.string(), external_id: z.string().nullish() });

/** Its documentation shows a new record now under its name, now in a list of one. */
const oneContractor = z.union([
  z.object({ contractor }).transform((reply) => reply.contractor),
  z.object({ contractors: z.tuple([contractor]) }).transform((reply) => reply.contractors[0]),
]);
const onePayment = z.union([
  z.object({ payment }).transform((reply) => reply.payment),
  z.object({ payments: z.tuple([payment]) }).transform((reply) => reply.payments[0]),
]);

function booked({ id, status }: z.output<typeof payment>): Booked {
  const undone = ['returned', 'canceled', 'refunded'].includes(status);
  return { vendor_id: `${id}`, status: status === 'completed' ? 'paid' : undone ? 'returned' : 'sent', detail: status };
}

function namesOf({ payee_name }: Payable): { first_name: string; last_name: string } {
  const words = payee_name?.trim().split(/\s+/) ?? [];
  return { first_name: words.slice(0, -1).join(' '), last_name: words.at(-1) ?? '' };
}

type Call = <S extends z.ZodType>(method: string, path: string, schema: S, payload?: object) => Promise<z.output<S>>;

export function callGigWage(app: App): Call {
  const settings = integrationSettings(app.env);
  const base = required('GIGWAGE_API_URL', settings.GIGWAGE_API_URL);
  const key = required('GIGWAGE_API_KEY', settings.GIGWAGE_API_KEY);
  const secret = required('GIGWAGE_API_SECRET', settings.GIGWAGE_API_SECRET);
  return (method, path, schema, payload) => {
    const url = new URL(base + path);
    const body = payload && JSON.stringify(payload);
    const timestamp = `${Date.now()}`;
    // Gig Wage's own client signs the path without its query.
    const signature = createHmac('sha256', secret)
      .update(timestamp + method + url.pathname + (body ?? ''))
      .digest('hex');
    const headers = { 'x-gw-api-key': key, 'x-gw-timestamp': timestamp, 'x-gw-signature': signature };
    return callVendor(app, 'Gig Wage', url, { method, headers, body }, schema);
  };
}

export function gigWage(app: App): Vendor {
  const call = callGigWage(app);
  return {
    whyNot(entry) {
      if (entry.currency !== 'USD') return 'Gig Wage pays only US dollars. Use the CSV.';
      return namesOf(entry).first_name ? undefined : 'Gig Wage needs a first and a last name. Use the CSV.';
    },
    describe: (entry) => `${writeMoney(entry)} through Gig Wage`,
    async payeeOf(entry) {
      const email = entry.payee_email ?? '';
      const search = `/contractors/find_by?${new URLSearchParams({ email })}`;
      const { id, invited_at, has_ach } =
        (await call('GET', search, oneContractor).catch(unlessMissing)) ??
        (await call('POST', '/contractors', oneContractor, { contractor: { ...namesOf(entry), email } }));
      // Gig Wage itself then asks the person for their tax and bank details.
      if (!invited_at && !has_ach) await call('POST', `/contractors/${id}/invite`, z.unknown());
      return `${id}`;
    },
    async find(entry, payee) {
      for (let page = 1; ; page++) {
        const path = `/payments?contractor_id=${payee}&size=${pageSize}&page=${page}`;
        const { payments } = await call('GET', path, z.object({ payments: z.array(payment) }));
        const found = payments.find(({ external_id }) => external_id === entry.id);
        if (found || payments.length < pageSize) return found && booked(found);
      }
    },
    async pay(entry, payee) {
      const line_items = [{ amount: Number(decimalOf(entry)), reason: 'Research interview', reimbursement: false }];
      const order = { nonce: entry.id, external_id: entry.id, contractor_id: Number(payee), line_items };
      return booked(await call('POST', '/payments', onePayment, { payment: order }));
    },
  };
}

const statusChange = z.object({ type: z.literal('Payment'), id: z.number(), to: z.string(), at: z.iso.datetime() });

/** Takes a verified payment webhook. They can arrive out of order, so an older one changes nothing. */
export async function recordPaymentStatus(app: App, body: unknown): Promise<void> {
  const { data } = statusChange.safeParse(body);
  if (!data) return;
  const { vendor_id, ...status } = booked({ id: data.id, status: data.to });
  const at = Date.parse(data.at);
  await app.db
    .updateTable('payouts')
    .set({ ...status, reported_at: at })
    .where('method', '=', 'gigwage')
    .where('vendor_id', '=', vendor_id)
    .where('reported_at', '<=', at)
    .execute();
}
