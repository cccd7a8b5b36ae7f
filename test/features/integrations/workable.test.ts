import { expect, test, vi } from 'vitest';
import { z } from 'zod';
import { refreshOpen } from '../../../src/features/integrations/workable/status.js';
import { updateStudy } from '../../../src/features/studies/studies.js';
import { dayMs } from '../../../src/platform/time.js';
import { fakeReceiver } from '../../fakes/receiver.js';
import { fakeSmtp } from '../../fakes/smtp.js';
import { testServer } from '../../support/app.js';
import { addStudy } from '../../support/study.js';
import { visitor } from '../../support/visitor.js';
import { allowLoopback, answers, longWait, manage } from './support.js';

const leaf = z.union([z.string(), z.number(), z.boolean()]);
const completed = {
  status: z.literal('completed'),
  results_url: z.url(),
  attachments: z.array(z.strictObject({ description: z.string(), url: z.url().endsWith('.pdf') })),
};
/** What Workable's documentation allows, less the grade, the score and the overall status. */
const callbacks = {
  interviews: z.union([
    z.strictObject({ status: z.enum(['declined', 'expired']) }),
    z.strictObject({
      ...completed,
      interview: z.strictObject({
        summary: z.string().min(1),
        details: z.record(z.string(), z.union([leaf, z.record(z.string(), leaf)])),
        duration: z.string().regex(/^\d\d:\d\d:\d\d$/),
      }),
    }),
  ]),
  checks: z.union([
    z.strictObject({ status: z.enum(['consented', 'rejected', 'expired']) }),
    z.strictObject({ ...completed, check: z.strictObject({ result: z.array(z.record(z.string(), leaf)) }) }),
  ]),
};

async function connected(env = {}) {
  const server = await testServer({ ...allowLoopback, ...env });
  const { app, actor } = server;
  const statuses: Record<string, string[]> = {};
  const workable = await fakeReceiver(({ method, path, headers, body }) => {
    if (headers.authorization !== 'Bearer partner') return [401, { status: 401, message: 'Invalid Token' }];
    const { data } = callbacks[path.startsWith('/checks') ? 'checks' : 'interviews'].safeParse(JSON.parse(body));
    if (method !== 'PUT' || !data) return [400, { status: 400, message: 'Invalid field' }];
    statuses[path] = [...(statuses[path] ?? []), data.status];
    return 200;
  });
  await addStudy(app, actor, { title: 'Screening', privacy: 'named' });
  await addStudy(app, actor, { title: 'Reference', privacy: 'named', purpose: 'reference' });
  await addStudy(app, actor, { title: 'Confidential' });
  await addStudy(app, actor, { title: 'For agents', privacy: 'named', audience: 'agents' });
  const call = manage(server);
  const { base_url, token } = await call('connect_workable', { callback_token: 'partner' });
  async function api(path: string, sent?: object | string, key = token) {
    const body = typeof sent === 'object' ? JSON.stringify(sent) : sent;
    const headers = key ? { Authorization: `Bearer ${key}` } : undefined;
    const reply = await fetch(base_url + path, { method: sent ? 'POST' : 'GET', body, headers });
    return { status: reply.status, body: JSON.parse(await reply.text()) };
  }
  const order = (path: string, first_name = 'Noor') => ({
    ...(path.startsWith('/checks') ? { package_id: 'reference' } : { interview_template_id: 'screening' }),
    job_title: 'Support <Lead>',
    callback_url: workable.url + path,
    candidate: { first_name, last_name: 'Example', phone: '555', email: `${first_name}@example.com` },
    preferences: { key: 'value' },
  });
  const told = (path: string, ...all: string[]) => vi.waitFor(() => expect(statuses[path]).toEqual(all), longWait);
  const newestLink = async () => (await call('list_workable_requests')).items[0].link;
  async function answer(link: string, said = answers) {
    const browser = visitor(server.url);
    await browser.begin(link);
    for (const text of said) await browser.say(text);
    return browser;
  }
  return { ...server, call, api, order, told, newestLink, answer, workable };
}

test("lists only named studies, and answers faults with Workable's own bodies", async () => {
  const { api, order, call } = await connected();
  expect((await api('/interview-templates')).body).toEqual({
    interview_templates: [{ id: 'screening', name: 'Screening' }],
  });
  expect((await api('/packages')).body).toEqual({ packages: [{ id: 'reference', name: 'Reference' }] });
  const good = order('/interviews/1');
  const first = await api('/interviews', good);
  expect(first).toEqual({ status: 201, body: { interview_id: expect.any(String) } });
  expect(await api('/interviews', good)).toEqual(first);
  const faults: [ReturnType<typeof api>, number, string][] = [
    [api('/packages', undefined, ''), 401, 'Missing Token'],
    [api('/interviews', good, 'wrong'), 401, 'Invalid Token'],
    [api('/interviews', '{"a":'), 400, 'Invalid JSON'],
    [api('/interviews', { ...good, job_title: 5 }), 400, 'Invalid field: job_title should be a string'],
    [api('/checks', good), 422, 'Missing field: package_id should be provided'],
    [
      api('/interviews', { ...good, candidate: { first_name: 'A', last_name: 'B' } }),
      422,
      'Missing field: candidate.email should be provided',
    ],
    [
      api('/interviews', { ...good, callback_url: 'nowhere' }),
      400,
      'Invalid field: callback_url should be an https:// address',
    ],
    [
      api('/interviews', { ...good, interview_template_id: 'confidential' }),
      400,
      expect.stringMatching(/^Invalid field/),
    ],
    [api('/interviews', order('/interviews/1', 'Other')), 409, 'Entity is already updated'],
    [api(`/checks/${first.body.interview_id}`), 404, expect.any(String)],
    [api(`/interviews/${first.body.interview_id}/shared-link`), 404, expect.any(String)],
  ];
  for (const [reply, status, message] of faults) expect(await reply).toEqual({ status, body: { status, message } });
  await call('disconnect_workable');
  expect((await api('/packages')).status).toBe(401);
});

test('an interview: mailed, completed, called back, polled, shared, and gone once withdrawn', async () => {
  const smtp = await fakeSmtp();
  const { api, order, told, answer, workable, url, newestLink } = await connected(smtp.env);
  const { interview_id: id } = (await api('/interviews', order('/interviews/1'))).body;
  expect((await api(`/interviews/${id}`)).body).toEqual({ status: 'pending' });
  await vi.waitFor(
    async () => expect([smtp.mails[0]?.to, await newestLink()]).toEqual([['noor@example.com'], null]),
    longWait,
  );
  expect((await visitor(url).open(smtp.lastLink())).text).toMatch(/Support <Lead>.*Workable/);
  const browser = await answer(smtp.lastLink());
  await told('/interviews/1', 'completed');

  const { body } = await api(`/interviews/${id}`);
  expect(body).toEqual(JSON.parse(workable.requests[0]?.body ?? ''));
  const quotes = Object.values<string>(body.interview.details.Quotes);
  expect(quotes.length).toBeGreaterThan(0);
  for (const quote of quotes) expect(answers.join('\n')).toContain(quote);
  expect(Object.keys(body.interview.details.Quotes)[0]).toBe('1. How was your first week?');
  expect(body.interview.summary).not.toContain('tone');
  const pdf = body.attachments[0].url;
  expect(await (await fetch(pdf)).text()).toMatch(/^%PDF/);
  expect((await fetch(pdf.replace('/report.pdf', 'x/report.pdf'))).status).toBe(404);
  const shared = (await api(`/interviews/${id}/shared-link`)).body;
  expect(shared).toMatchObject({ ttl: '120', ttl_units: 'minutes' });
  expect((await visitor(url).open(shared.url)).text).toContain(answers[0]);

  await browser.submit('/forget');
  await told('/interviews/1', 'completed', 'declined');
  expect((await fetch(pdf)).status).toBe(410);
});

test('a reference needs the consent of its candidate, and one referee can speak for two', async () => {
  const { api, order, told, newestLink, answer, url, app, actor } = await connected();
  const ids: string[] = [];
  for (const name of ['Noor', 'Ravi']) {
    ids.push((await api('/checks', order(`/checks/${name}`, name))).body.background_check_id);
    const candidate = visitor(url);
    expect((await candidate.open(await newestLink())).html).toContain('Support &lt;Lead&gt;');
    expect((await candidate.submit('', { answer: 'agree', name, email: `${name}@example.com` })).status).toBe(400);
    await candidate.submit('', { answer: 'agree', name: 'Kim Referee', email: 'kim@example.com' });
    await told(`/checks/${name}`, 'consented');
    expect((await visitor(url).open(await newestLink())).text).toContain(`${name} Example`);
    await answer(
      await newestLink(),
      answers.map((text) => `With ${name}: ${text}`),
    );
    await told(`/checks/${name}`, 'consented', 'completed');
  }
  const second = JSON.stringify((await api(`/checks/${ids[1]}`)).body);
  expect(second).toMatch(/Kim Referee.*With Ravi/);
  expect(second).not.toContain('Noor');
  await updateStudy(app, actor, 'reference', { settings: { privacy: 'confidential' } });
  expect((await api(`/checks/${ids[1]}`)).body).toEqual({ status: 'expired' });
});

test('tells Workable of a refusal and of expiry', async () => {
  const { api, order, told, newestLink, url, app, clock } = await connected();
  const browser = visitor(url);
  await api('/checks', order('/checks/no'));
  await browser.open(await newestLink());
  await browser.submit('', { answer: 'decline' });
  await api('/interviews', order('/interviews/no'));
  await browser.open(await newestLink());
  await browser.submit('/decline');
  await api('/checks', order('/checks/late'));
  await api('/interviews', order('/interviews/late'));
  await refreshOpen(app);
  clock.skip(31 * dayMs);
  await refreshOpen(app);
  await told('/checks/no', 'rejected');
  await told('/interviews/no', 'declined');
  await told('/checks/late', 'expired');
  await told('/interviews/late', 'expired');
});
