import { createHmac } from 'node:crypto';
import { z } from 'zod';
import { type Answer, fakeReceiver, type Received } from './receiver.js';

/** Stands between a request to pay and the vendor: `book` makes the payment and returns the usual answer. */
type Interference = (book: () => Answer) => Answer | Promise<Answer>;
const none: Interference = (book) => book();

const newContractor = z.strictObject({
  contractor: z.strictObject({ first_name: z.string().min(1), last_name: z.string().min(1), email: z.email() }),
});
const newPayment = z.strictObject({
  payment: z.strictObject({
    nonce: z.string().min(1),
    contractor_id: z.int(),
    external_id: z.string().optional(),
    line_items: z
      .array(z.strictObject({ amount: z.number().positive(), reason: z.string(), reimbursement: z.boolean() }))
      .min(1),
  }),
});

export async function fakeGigWage() {
  const [key, secret] = ['gw-key', 'gw-secret'];
  const contractors: { id: number; email: string; invited_at: string | null; has_ach: boolean }[] = [];
  const payments: (z.output<typeof newPayment>['payment'] & { id: number; status: string })[] = [];
  const forms: { id: number; contractor_id: number }[] = [];
  /** The service forgets these after 24 hours. */
  const nonces = new Set<string>();

  function pay(body: string): Answer {
    const order = newPayment.safeParse(JSON.parse(body)).data?.payment;
    if (!order || !contractors.some(({ id }) => id === order.contractor_id)) return [400, { error: 'invalid payment' }];
    if (nonces.has(order.nonce)) return [400, { error: 'nonce has been used' }];
    nonces.add(order.nonce);
    payments.push({ ...order, id: 5000 + payments.length, status: 'pending' });
    return [201, { payments: payments.slice(-1) }];
  }

  function route({ method, path, headers, body }: Received): Answer | Promise<Answer> {
    const at = headers['x-gw-timestamp'];
    const { pathname, searchParams: query } = new URL(path, server.url);
    const signature = createHmac('sha256', secret).update(`${at}${method}${pathname}${body}`).digest('hex');
    const fresh = Math.abs(Number(at) - Date.now()) <= 60_000;
    if (headers['x-gw-api-key'] !== key || headers['x-gw-signature'] !== signature || !fresh) return 401;
    const call = `${method} ${pathname.replace(/^\/api\/v1/, '')}`;
    if (call === 'GET /contractors/find_by') {
      const contractor = contractors.find(({ email }) => email === query.get('email'));
      return contractor ? [200, { contractor }] : 404;
    }
    if (call === 'POST /contractors') {
      const given = newContractor.safeParse(JSON.parse(body)).data?.contractor;
      if (!given || contractors.some(({ email }) => email === given.email)) return 400;
      contractors.push({ ...given, id: 1000 + contractors.length, invited_at: null, has_ach: false });
      return [201, { contractors: contractors.slice(-1) }];
    }
    const contractor = contractors.find(({ id }) => call === `POST /contractors/${id}/invite`);
    if (contractor) return [200, { contractor: Object.assign(contractor, { invited_at: new Date().toISOString() }) }];
    for (const [name, records] of Object.entries({ contractor: contractors, payment: payments, 1099: forms })) {
      const record = records.find(({ id }) => call === `GET /${name}s/${id}`);
      if (record) return [200, { [name]: record }];
    }
    if (call === 'GET /payments') {
      const size = Math.min(Number(query.get('size') ?? 200), 200);
      const from = size * (Number(query.get('page') ?? 1) - 1);
      const theirs = payments.filter(({ contractor_id }) => `${contractor_id}` === query.get('contractor_id'));
      return [200, { payments: theirs.toReversed().slice(from, from + size) }];
    }
    return call === 'POST /payments' ? fake.interfere(() => pay(body)) : 404;
  }

  const server = await fakeReceiver(route);
  const env = { GIGWAGE_API_URL: `${server.url}/api/v1`, GIGWAGE_API_KEY: key, GIGWAGE_API_SECRET: secret };
  const fake = { env, server, contractors, payments, forms, nonces, interfere: none };
  return fake;
}

const newShifts = z.strictObject({
  data: z.strictObject({
    contract_id: z.string(),
    shifts: z.array(
      z.strictObject({
        external_id: z.string(),
        description: z.string(),
        date_of_work: z.iso.date(),
        payroll_cycle_ref: z.strictObject({ date: z.iso.datetime() }).optional(),
        summary: z.object({ shift_rate_external_id: z.string(), total_payable_hours: z.number().positive() }),
      }),
    ),
  }),
});

/** It takes a repeated `external_id`, since Deel's documentation does not promise to refuse one. */
export async function fakeDeel({ contracts = ['c-1'], rates = ['regular'], openCycleFrom = '2030-01-01' } = {}) {
  const shifts: (z.output<typeof newShifts>['data']['shifts'][number] & { contract_id: string })[] = [];
  const refuse = (message: string): Answer => [400, { errors: [{ message }] }];

  function book(body: string): Answer {
    const data = newShifts.safeParse(JSON.parse(body)).data?.data;
    if (!data) return refuse('invalid shift');
    if (!contracts.includes(data.contract_id)) return refuse('no such contract');
    for (const { summary, payroll_cycle_ref } of data.shifts) {
      if (!rates.includes(summary.shift_rate_external_id)) return refuse('no such shift rate');
      if (payroll_cycle_ref && payroll_cycle_ref.date < openCycleFrom) return refuse('the cutoff has passed');
    }
    const added = data.shifts.map((shift) => ({ ...shift, contract_id: data.contract_id }));
    shifts.push(...added);
    return [200, { data: added }];
  }

  const server = await fakeReceiver(({ method, path, headers, body }): Answer | Promise<Answer> => {
    if (headers.authorization !== 'Bearer deel-token') return 401;
    if (headers['x-version'] !== '2026-01-01') return refuse('unknown version');
    const contract = contracts.find((id) => method === 'GET' && path === `/rest/v2/contracts/${id}`);
    const parties = { client: { email: 'hr@example.com' }, worker: { email: `${contract}@example.com` } };
    if (contract) return [200, { data: { id: contract, ...parties } }];
    const base = '/rest/v2/time_tracking/shifts';
    if (method === 'POST' && path === base) return fake.interfere(() => book(body));
    const shift = shifts.find(({ external_id }) => path === `${base}/${external_id}`);
    return method === 'GET' && shift ? [200, shift] : 404;
  });
  const env = { DEEL_API_URL: `${server.url}/rest/v2`, DEEL_API_TOKEN: 'deel-token' };
  const fake = { env, server, shifts, interfere: none };
  return fake;
}
