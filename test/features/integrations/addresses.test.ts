import { Webhook } from 'standardwebhooks';
import { expect, test } from 'vitest';
import { receiveTrigger } from '../../../src/features/integrations/triggers/receive.js';
import type { SourceName } from '../../../src/features/integrations/triggers/sources.js';
import { hourMs } from '../../../src/platform/time.js';
import { fakeDeel, fakeGigWage } from '../../fakes/payout-vendors.js';
import { fakeGonos, fakeInstaView } from '../../fakes/people-vendors.js';
import { runWaitingJobs, testApp } from '../../support/app.js';
import { addStudy } from '../../support/study.js';
import { secret, vendors } from './signed.js';
import { everythingStored, manage } from './support.js';

async function receiving(env = {}) {
  const opened = await testApp(env);
  const { app, actor } = opened;
  const call = manage(opened);
  const { slug } = await addStudy(app, actor);
  const work = async () => {
    for (let round = 0; round < 2; round++) await runWaitingJobs(app, { early: true });
  };
  async function add(source: SourceName, event = vendors[source].event, more = {}) {
    const { id, path, warning } = await call('create_trigger', { study: slug, source, event, secret, ...more });
    const runs = async () => (await call('list_trigger_runs', { trigger: id })).items;
    async function send(payload: object, sign = vendors[source].headers) {
      const body = JSON.stringify(payload);
      const headers = Object.fromEntries(new Headers(sign(body, { path, event, id: body })));
      const result = await receiveTrigger(app, id, { path, headers, body: Buffer.from(body) });
      await work();
      return result;
    }
    return { warning, send, runs };
  }
  return { ...opened, add, work };
}

const deelEvent = (event_type: string, resource: object, timestamp = '2026-03-01T08:00:00Z') => ({
  data: { meta: { event_type, event_type_id: 'the-same-for-the-type' }, resource },
  timestamp,
});
const checkDone = { id: 'evt-1', type: 'check.completed', data: { check_id: 'chk-1', disposition: 'consider' } };
const payment = { type: 'Payment', id: 5000, field: 'status', from: 'transferring', to: 'completed' };

test("events in each vendor's own shape invite the person they are about, with no path given", async () => {
  const [deel, gigWage, gonos, instaView] = [
    await fakeDeel(),
    await fakeGigWage(),
    await fakeGonos(),
    await fakeInstaView(),
  ];
  gigWage.contractors.push(
    { id: 1000, email: 'gigwage@example.com', invited_at: null, has_ach: true },
    { id: 1001, email: 'taxed@example.com', invited_at: null, has_ach: true },
  );
  gigWage.payments.push({ id: 5000, contractor_id: 1000, nonce: 'n', line_items: [], status: 'completed' });
  gigWage.forms.push({ id: 5000, contractor_id: 1001 });
  const { add, app } = await receiving({ ...deel.env, ...gigWage.env, ...gonos.env, ...instaView.env });
  const hr = 'hr@example.com';
  const cases: [SourceName, string, object, string][] = [
    [
      'deel',
      'contract.created',
      deelEvent('contract.created', {
        client: { email: hr },
        worker: { expected_email: 'new@example.com' },
        invitations: { client_email: hr, worker_email: 'new@example.com' },
      }),
      'new',
    ],
    ['deel', 'tax.*', deelEvent('tax.document.available', [{ contract_oid: 'c-1', id: 7 }]), 'c-1'],
    ['gigwage', 'payment.completed', payment, 'gigwage'],
    ['gigwage', '1099', { ...payment, type: '1099', to: 'ready' }, 'taxed'],
    ['gonos', 'check.completed', checkDone, 'gonos'],
    ['instaview', 'interview.completed', { data: { interviewId: 'int-1', candidateId: 'cand-1' } }, 'instaview'],
    [
      'talentlyft',
      'candidate.hired',
      {
        Topic: 'candidate.hired',
        Payload: [
          { Type: 'ProfileActionperformer', Data: { Email: hr } },
          { Type: 'Candidate', Data: { Email: 'lyft@example.com' } },
        ],
      },
      'lyft',
    ],
    [
      'worksignal',
      'candidate.hired',
      { event: 'candidate.hired', data: { candidate: { email: 'signal@example.com' } } },
      'signal',
    ],
  ];
  for (const [source, event, payload, person] of cases) {
    const trigger = await add(source, event);
    expect(trigger.warning, event).toBeNull();
    expect([await trigger.send(payload), await trigger.send(payload)], event).toEqual(['accepted', 'repeat']);
    expect(await trigger.runs(), event).toMatchObject([{ status: 'link', email: `${person}@example.com` }]);
  }
  expect(await everythingStored(app)).not.toMatch(/consider|Noor|hr@example/);
});

test("a later Deel event about the same person is no repeat, and Gonos's newer signature is taken", async () => {
  const { add } = await receiving();
  const deel = await add('deel', 'contract.created');
  const about = (at: string) => deelEvent('contract.created', [{ worker_email: 'a@example.com' }], at);
  expect([await deel.send(about('2026-01-01')), await deel.send(about('2026-06-01'))]).toEqual([
    'accepted',
    'accepted',
  ]);
  const gonos = await add('gonos');
  const signedWith = (key: string) => (body: string) => ({
    'webhook-id': 'msg-1',
    'webhook-timestamp': `${Math.floor(Date.now() / 1000)}`,
    'webhook-signature': new Webhook(key).sign('msg-1', new Date(), body),
  });
  await expect(gonos.send(checkDone, signedWith('whsec_b3RoZXI='))).rejects.toMatchObject({ code: 'unauthenticated' });
  expect(await gonos.send(checkDone, signedWith(secret))).toBe('accepted');
});

test('a trigger that cannot find an address says so when it is created, with only advice that helps', async () => {
  const { add } = await receiving();
  for (const source of ['zinc', 'genway', 'hatchbeacon'] as const)
    expect((await add(source)).warning, source).toMatch(/^(?!.*email.path).*can invite nobody/);
  expect((await add('gigwage', 'tin_check.success')).warning).toMatch(/^(?!.*GIGWAGE_).*can invite nobody/);
  for (const source of ['koji', 'perspective', 'verity'] as const)
    expect((await add(source)).warning, source).toContain('metadata');
  const gonos = await add('gonos');
  expect(gonos.warning).toContain('Set GONOS_API_URL and GONOS_API_KEY');
  await gonos.send(checkDone);
  expect(await gonos.runs()).toMatchObject([{ status: 'nobody', detail: gonos.warning }]);
});

test('a look-up outlasts an outage, gives up in the end, and stays on the record that it was given', async () => {
  const gonos = await fakeGonos();
  const { add, work, clock } = await receiving(gonos.env);
  const trigger = await add('gonos');
  const about = (check_id: string) => ({ ...checkDone, id: check_id, data: { check_id } });
  const newest = async () => (await trigger.runs())[0];
  await trigger.send(about('../candidates/cand-1'));
  expect(gonos.server.requests).toEqual([]);
  await trigger.send(about('chk-gone'));
  expect(await newest()).toMatchObject({ status: 'nobody', detail: 'Gonos has no e-mail address for this check.' });

  const { answer } = gonos.server;
  gonos.server.answer = () => [429, { detail: 'consider' }];
  await trigger.send(checkDone);
  expect(await newest()).toMatchObject({ status: 'waiting', detail: 'Gonos answered 429. Earshot tries again.' });
  gonos.server.answer = answer;
  await work();
  expect(await newest()).toMatchObject({ status: 'link', email: 'gonos@example.com' });

  gonos.server.answer = () => 401;
  await trigger.send(about('chk-2'));
  clock.skip(7 * hourMs);
  await work();
  expect(await newest()).toMatchObject({ status: 'nobody', detail: expect.stringContaining('GONOS_API_KEY') });
});

test("another workspace cannot read addresses through the server's accounts", async () => {
  const gonos = await fakeGonos();
  const { add } = await receiving({ ...gonos.env, EARSHOT_PAYOUT_WORKSPACE: 'finance' });
  const trigger = await add('gonos');
  expect(trigger.warning).toContain('EARSHOT_PAYOUT_WORKSPACE');
  await trigger.send(checkDone);
  expect(await trigger.runs()).toMatchObject([{ status: 'nobody', email: null }]);
  expect(gonos.server.requests).toEqual([]);
});
