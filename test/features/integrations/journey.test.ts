import { expect, test, vi } from 'vitest';
import { createKey } from '../../../src/features/access/keys.js';
import { addResearcher } from '../../../src/features/studies/studies.js';
import { operations } from '../../../src/operations.js';
import { participantActor } from '../../../src/platform/operation/actor.js';
import { fakeReceiver } from '../../fakes/receiver.js';
import { fakeSmtp } from '../../fakes/smtp.js';
import { apiClient } from '../../support/api.js';
import { testServer } from '../../support/app.js';
import { chatServer, texts } from '../../support/chat.js';
import { earshot, earshotJson } from '../../support/cli.js';
import { mcpInProcess } from '../../support/mcp.js';
import { addStudy, plainQuestions } from '../../support/study.js';
import { signedInVisitor } from '../../support/visitor.js';
import { secret, signedPost } from './signed.js';
import { allowLoopback, answers, eventsIn, longWait, manage, verified } from './support.js';

test('a Deel event leads to a Slack invitation, a completed interview and a signed webhook', async () => {
  const smtp = await fakeSmtp();
  const { app, actor, env, url, fake, person } = await chatServer('slack', { ...allowLoopback, ...smtp.env });
  const call = manage({ app, actor });
  const receiver = await fakeReceiver();
  const ada = person('Ada', { email: 'ada@example.org' });
  const { slug } = await addStudy(app, actor);
  const [{ id, path }, hook] = await Promise.all([
    earshotJson(env, [
      'trigger',
      'create',
      slug,
      '--source',
      'deel',
      '--event',
      'contract.created',
      '--secret',
      secret,
    ]),
    earshotJson(env, [
      'webhook',
      'create',
      receiver.url,
      '--events',
      'interview.completed,interview.partial',
      '--owner-email',
      'ops@example.org',
    ]),
  ]);

  expect((await fetch(url + path, signedPost('deel', path, 'Ada@example.org'))).status).toBe(200);
  await fake.click(ada.id, await ada.sees(texts.chat.invitation), texts.chat.takePart);
  const thread = await ada.sees(texts.consent.question);
  fake.say(ada.id, 'yes', { under: thread });
  for (const [index, { text }] of plainQuestions.entries())
    fake.say(ada.id, answers[index] ?? '', { under: await ada.sees(text) });
  const delivery = await vi.waitFor(() => receiver.requests[1] ?? expect.unreachable(), longWait);
  expect(verified(hook.secret, delivery)).toMatchObject({
    type: 'interview.completed',
    data: { study: { slug }, interview: { channel: 'slack', participant: 'P1', status: 'completed' } },
  });
  expect(delivery.body).not.toMatch(/Ada|example\.org/);

  // Someone who is not in Slack gets the link by e-mail, and neither address stays in the log.
  await fetch(url + path, signedPost('deel', path, 'bo@example.org'));
  await vi.waitFor(async () => {
    const { items } = await call('list_trigger_runs');
    expect(items).toMatchObject([
      { status: 'mailed', email: null, link: null },
      { status: 'invited', email: null },
    ]);
  }, longWait);
  expect(smtp.mails).toMatchObject([{ to: ['bo@example.org'] }]);
  expect((await earshot(env, ['trigger', 'log'])).stdout).toMatch(new RegExp(`${id} +mailed.*\n.*${id} +invited`));

  // A receiver that is gone opens the breaker, and both the owner and the study's researcher hear of it.
  receiver.answer = () => 410;
  const { participant_id } = await app.db
    .selectFrom('identities')
    .select('participant_id')
    .where('channel', '=', 'slack')
    .executeTakeFirstOrThrow();
  await addResearcher(app, actor, slug, participant_id);
  await call('replay_deliveries', { id: delivery.headers['webhook-id'] });
  await ada.sees(`webhook resume ${hook.id}`);
  await vi.waitFor(() => expect(smtp.mails[1]).toMatchObject({ to: ['ops@example.org'] }), longWait);
  const failed = await earshot(env, ['webhook', 'test', hook.id]);
  expect(failed).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('tripped'),
    stderr: expect.stringContaining('410'),
  });
});

test('the API, the opt-in toolset and the dashboard manage the same things, behind the same scope', async () => {
  const { app, actor, url } = await testServer(allowLoopback);
  const receiver = await fakeReceiver();
  const api = apiClient(url, (await createKey(app, actor)).key);
  const made = await api('POST', '/webhooks', { url: receiver.url });
  expect(made).toMatchObject({ status: 201, data: { status: 'active' } });
  const { slug } = await addStudy(app, actor);
  await vi.waitFor(
    async () => expect((await api('GET', '/deliveries?status=delivered&limit=5')).data.items).toHaveLength(1),
    longWait,
  );

  const names = Object.values(operations).flatMap(({ tool }) => (tool?.toolset === 'integrations' ? tool.name : []));
  expect((await mcpInProcess(app, actor)).tools.filter(({ name }) => names.includes(name))).toEqual([]);
  const { call } = await mcpInProcess(app, actor, ['integrations']);
  expect(await call('pause_webhook', { id: made.data.id })).toMatchObject({ status: 'paused' });
  await call('create_trigger', { study: slug, source: 'deel', event: '<b>hired</b>', secret });

  const browser = await signedInVisitor(app, actor);
  const page = await browser.open('/app/integrations');
  expect(page.text).toMatch(/paused.*study\.published delivered.*<b>hired<\/b>/);
  await browser.submit('/resume');
  await browser.submit('/replay');
  await vi.waitFor(() => expect(eventsIn(receiver.requests)).toHaveLength(2), longWait);

  const outsiders = [participantActor(actor.workspaceId, 'per_1'), { ...actor, ownStudiesOnly: true }];
  const input = { id: made.data.id, url: receiver.url, study: slug, source: 'deel', event: 'e', secret, via: 'deel' };
  for (const outsider of outsiders) {
    for (const name of names.filter((each) => each !== 'list_webhook_events')) {
      const given = name === 'test_webhook' ? { id: input.id } : input;
      await expect(manage({ app, actor: outsider })(name, given), name).rejects.toMatchObject({ code: 'forbidden' });
    }
  }
});
