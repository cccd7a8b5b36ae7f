import { createHmac } from 'node:crypto';
import { expect, test, vi } from 'vitest';
import { createWorkspace } from '../../../src/features/access/workspaces.js';
import { settleMs } from '../../../src/features/integrations/payouts/settle.js';
import { answerInterview } from '../../../src/features/interviews/answer.js';
import { joinInterview } from '../../../src/features/interviews/join.js';
import { reviewInterview } from '../../../src/features/rewards/review.js';
import { fakeDeel, fakeGigWage } from '../../fakes/payout-vendors.js';
import { appOn, serve, testApp } from '../../support/app.js';
import { addStudy } from '../../support/study.js';
import { answers, longWait, manage, startProgram } from './support.js';

/** Fictional people, each with an approved interview of a minute and a half. */
async function owing(names: string[], env = {}) {
  const [gigWage, deel] = [await fakeGigWage(), await fakeDeel()];
  const opened = await testApp({ ...gigWage.env, ...deel.env, ...env });
  const { app, actor, clock } = opened;
  const { slug } = await addStudy(app, actor, { reward: { amount: 1250, currency: 'USD' } });
  async function finish(name: string) {
    const email = name.includes('Nomail') ? undefined : `${name.match(/\w+/)?.[0].toLowerCase()}+x@example.com`;
    const who = { channel: 'test', external_id: name, name, email };
    const { interview_id } = await joinInterview(app, actor, { study: slug, channel: 'test', consent: true, who });
    for (const text of answers) {
      clock.skip(30_000);
      await answerInterview(app, actor, { interviewId: interview_id, channel: 'test', text });
    }
    return interview_id;
  }
  for (const name of names) await reviewInterview(app, actor, await finish(name), { decision: 'approved' });
  const call = manage(opened);
  const statuses = async () => (await call('list_payouts')).items.map(({ status }: { status: string }) => status);
  return { ...opened, gigWage, deel, call, statuses, finish };
}

const viaGigWage = { via: 'gigwage' };
const viaDeel = { via: 'deel', contracts: { 'Ana+x@example.com': 'c-1' }, shift_rate: 'regular', cycle: '2030-01-31' };

test('exports only approved rewards, once, with no formula, and can give a batch again', async () => {
  const { call, statuses, finish, gigWage } = await owing(['=Ana Ames', 'Nomail Person']);
  await finish('Ben Unreviewed');
  const dry = await call('export_payouts', { dry_run: true });
  expect(await statuses()).toEqual(['owed', 'owed']);
  const real = await call('export_payouts');
  expect(real.csv).toBe(dry.csv);
  expect(real.csv.trim().split('\r\n').slice(1)).toEqual([
    expect.stringMatching(/^rwd_\w+,'=Ana Ames,ana\+x@example.com,12.50,USD,onboarding$/),
  ]);
  expect(real.note).toContain('1 reward without a payee');
  expect((await call('export_payouts')).csv).not.toContain('Ana');
  expect((await call('export_payouts', { batch: real.batch })).csv).toBe(real.csv);
  expect((await call('send_payouts', viaGigWage)).items).toMatchObject([
    { detail: expect.stringContaining('No e-mail') },
  ]);
  expect(gigWage.server.requests).toEqual([]);
});

test('pays through Gig Wage once, even from two processes, and follows its webhook', async () => {
  const { app, env, call, statuses, gigWage } = await owing(['Ana Ames', 'Ben de Vries', 'Cher']);
  gigWage.contractors.push({ id: 7, email: 'ana+x@example.com', invited_at: null, has_ach: true });
  const dry = await call('send_payouts', { ...viaGigWage, dry_run: true });
  expect(dry.items[0].detail).toBe('Would pay 12.50 USD through Gig Wage.');
  expect(gigWage.server.requests).toEqual([]);

  const second = manage(await appOn(env));
  await Promise.all([call('send_payouts', viaGigWage), second('send_payouts', viaGigWage)]);
  const again = await call('send_payouts', viaGigWage);
  expect(again.problem).toContain('1 reward is not paid');
  expect(again.items[2].detail).toContain('first and a last name');
  expect(
    gigWage.server.requests.filter(({ method, path }) => `${method} ${path}` === 'POST /api/v1/payments'),
  ).toHaveLength(2);
  expect(gigWage.payments.find(({ contractor_id }) => contractor_id === 7)).toMatchObject({
    nonce: dry.items[0].reward_id,
    line_items: [{ amount: 12.5 }],
  });
  expect(gigWage.contractors).toMatchObject([
    { invited_at: null },
    { last_name: 'Vries', invited_at: expect.any(String) },
  ]);

  const { url } = await serve(app);
  const path = '/hooks/gigwage-payments';
  const report = async (id: unknown, to: string, at: string, secret = gigWage.env.GIGWAGE_API_SECRET) => {
    const body = JSON.stringify({ type: 'Payment', id, field: 'status', to, at });
    const signature = createHmac('sha256', secret).update(`POST${path}${body}`).digest('hex');
    return (await fetch(url + path, { method: 'POST', body, headers: { 'X-GIGWAGE-SIGNATURE': signature } })).status;
  };
  const [ana, ben] = gigWage.payments.toSorted((a, b) => a.contractor_id - b.contractor_id);
  expect(await report(ana?.id, 'completed', '2030-01-02T00:00:00.000Z')).toBe(200);
  await report(ana?.id, 'transferring', '2030-01-01T00:00:00.000Z');
  await report(ben?.id, 'returned', '2030-01-01T00:00:00.000Z');
  expect(await report(ana?.id, 'returned', '2030-01-03T00:00:00.000Z', 'wrong')).toBe(401);
  expect(await statuses()).toEqual(['paid', 'returned', 'owed']);
});

test('a crash during a payout never pays twice, even once the nonce is forgotten', async () => {
  const { env, clock, call, statuses, gigWage } = await owing(['Ana Ames', 'Ben Berg']);
  gigWage.interfere = (book) => {
    book();
    return 'hang';
  };
  const kill = startProgram(env, ['payout', 'send', '--via', 'gigwage']);
  await vi.waitFor(() => expect(gigWage.payments).toHaveLength(1), longWait);
  await kill();
  expect(await statuses()).toEqual(['unknown', 'owed']);
  expect((await call('export_payouts', { dry_run: true })).csv).not.toContain('Ana');

  gigWage.interfere = (book) => book();
  gigWage.nonces.clear();
  // Enough newer payments to push the first onto the second page.
  const [first = expect.unreachable()] = gigWage.payments;
  gigWage.payments.push(...Array.from({ length: 200 }, (_, id) => ({ ...first, id, nonce: '', external_id: 'other' })));
  clock.skip(25 * 3_600_000);
  expect((await call('send_payouts', viaGigWage)).problem).toBeNull();
  expect(gigWage.payments.filter(({ nonce }) => nonce).map(({ contractor_id }) => contractor_id)).toEqual([1000, 1001]);
});

test('books a Deel shift in its cycle; a refusal leaves the reward owed', async () => {
  const { call, deel, statuses } = await owing(['Ana Ames', 'Ben Berg']);
  await expect(call('send_payouts', { via: 'deel' })).rejects.toThrow('shift rate');
  const late = await call('send_payouts', { ...viaDeel, cycle: '2029-12-31' });
  expect(late.items).toMatchObject([
    { status: 'refused', detail: expect.stringContaining('cutoff') },
    { status: 'owed', detail: expect.stringContaining('No Deel contract') },
  ]);
  await call('send_payouts', viaDeel);
  await call('send_payouts', viaDeel);
  expect(deel.shifts).toMatchObject([
    {
      contract_id: 'c-1',
      external_id: late.items[0].reward_id,
      payroll_cycle_ref: { date: '2030-01-31T00:00:00.000Z' },
      summary: { total_payable_hours: 0.03 },
    },
  ]);
  expect(await statuses()).toEqual(['sent', 'owed']);
});

test('reconciles a timeout before any retry, also when the vendor books it late', async () => {
  const { call, deel, clock, statuses } = await owing(['Ana Ames', 'Ben Berg'], {
    EARSHOT_OUTBOUND_TIMEOUT_MS: '1500',
  });
  let bookLate = (): unknown => undefined;
  deel.interfere = (book) => {
    bookLate = book;
    return 'hang';
  };
  expect((await call('send_payouts', viaDeel)).problem).toContain('did not answer in time');
  deel.interfere = (book) => book();
  expect((await call('send_payouts', viaDeel)).items[0].detail).toContain('may still arrive');
  bookLate();
  clock.skip(settleMs);
  await call('send_payouts', viaDeel);
  expect(deel.shifts).toHaveLength(1);

  const forBen = { ...viaDeel, contracts: { 'ben+x@example.com': 'c-1' } };
  deel.interfere = () => 503;
  await call('send_payouts', forBen);
  expect(await statuses()).toEqual(['sent', 'unknown']);
  expect((await call('send_payouts', viaGigWage)).items).toEqual([]);
  clock.skip(settleMs);
  deel.interfere = (book) => {
    book();
    return 'cut';
  };
  expect((await call('send_payouts', forBen)).problem).toBeNull();
  expect(deel.shifts).toHaveLength(2);
});

test("has no default vendor address, and spends only for the operator's workspace", async () => {
  const { app, actor } = await testApp({ GIGWAGE_API_KEY: 'k', GIGWAGE_API_SECRET: 's', DEEL_API_TOKEN: 't' });
  await expect(manage({ app, actor })('send_payouts', viaGigWage)).rejects.toThrow('GIGWAGE_API_URL is not set');
  await expect(manage({ app, actor })('send_payouts', viaDeel)).rejects.toThrow('DEEL_API_URL is not set');
  const tenant = { ...actor, workspaceId: (await createWorkspace(app, actor, 'tenant')).id };
  await expect(manage({ app, actor: tenant })('send_payouts', viaGigWage)).rejects.toThrow('another workspace');
});
