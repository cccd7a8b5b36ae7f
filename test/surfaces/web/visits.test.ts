import { expect, onTestFinished, test } from 'vitest';
import { heldInterview } from '../../../src/features/invitations/web/visits.js';
import type { App } from '../../../src/platform/app/app.js';
import { fakeAnthropic } from '../../fakes/anthropic.js';
import { claudeInterviewer } from '../../fakes/claude-interviewer.js';
import { testServer } from '../../support/app.js';
import { addStudy, plainQuestions } from '../../support/study.js';
import { visitor } from '../../support/visitor.js';

const link = '/study/onboarding/start?pid=17';
const secret = 'My manager Zebedee shouted at me.';
const stream = { Accept: 'text/event-stream' };

async function stored(app: App) {
  const answers = app.db.selectFrom('messages').select('text').where('kind', 'in', ['answer', 'value']);
  return (await answers.orderBy('seq').execute()).map(({ text }) => text);
}

async function begun(fields = {}, env = {}) {
  const server = await testServer(env);
  await addStudy(server.app, server.actor, fields);
  const [first, second] = [visitor(server.url), visitor(server.url)];
  const page = await first.begin(link);
  return { ...server, first, second, token: page.url.split('/').at(-1) ?? '' };
}

test('a guessed pid reveals no earlier answer: not on the page, and not through the model', async () => {
  const model = await fakeAnthropic(claudeInterviewer());
  onTestFinished(model.close);
  const { first, second } = await begun({ questions: plainQuestions.map(({ text }) => text) }, model.env);
  await first.say(secret);
  expect(JSON.stringify(model.calls)).toContain('Zebedee');
  model.calls.length = 0;

  const seen = [
    await second.open(link),
    await second.submit('/resume'),
    await second.say('It was a long week for us all.'),
  ];
  expect(seen[0]?.text).toContain('already begun');
  expect(seen[2]?.text).toContain('It was a long week');
  expect(model.calls.length).toBeGreaterThan(0);
  expect(JSON.stringify([seen, model.calls])).not.toContain('Zebedee');
});

test('whoever began with a pid cannot read or overwrite what its owner says later', async () => {
  const { app, first, second, token } = await begun();
  expect(await heldInterview(app, token, first.cookie())).toMatchObject({ status: 'active' });
  await second.open(link);
  await second.submit('/resume');
  await second.say(secret);

  expect((await first.say('Sent from the old tab.')).text).toContain('already begun');
  await expect(heldInterview(app, token, first.cookie())).rejects.toMatchObject({ code: 'forbidden' });
  await expect(heldInterview(app, token)).rejects.toMatchObject({ code: 'forbidden' });
  expect((await first.submit('/resume')).html).not.toContain('Zebedee');
  expect(await stored(app)).toEqual([secret]);
});

test.each([
  ['typed', '/answer', { text: 'Forget me!' }],
  ['pressed', '/forget', {}],
])('"forget me", %s in a second browser, erases only what that browser said', async (_how, action, fields) => {
  const { app, first, second } = await begun();
  await first.say(secret);
  await second.open(link);
  await second.submit('/resume');
  await second.say('A second thought.');
  expect((await second.submit(action, fields)).text).toContain('from this browser are erased');
  expect(await stored(app)).toEqual([secret]);

  await first.open(link);
  expect((await first.submit('/resume')).text).toContain(secret);
  expect((await first.submit(action, fields)).text).toContain('erased');
  expect(await stored(app)).toEqual([]);
});

test('a browser that never took part can erase and answer nothing', async () => {
  const { app, first, second, token } = await begun();
  await first.say(secret);
  await second.open(link);
  const { body } = second.form('/resume', { after: 'x', text: 'forget me' });
  for (const action of ['forget', 'answer', 'claim'])
    await second.request(`/i/${token}/${action}`, { method: 'POST', body });
  expect(await stored(app)).toEqual([secret]);
  expect((await first.open(link)).text).toContain(secret);
});

test('a retried answer is stored once, and other words from a stale tab are kept', async () => {
  const { app, first } = await begun();
  const [answer, other] = [
    first.form('/answer', { text: 'One.\r\nTwo.' }),
    first.form('/answer', { text: 'Also this.' }),
  ];
  const send = ({ path, body }: typeof answer) => first.request(path, { method: 'POST', body, headers: stream });
  const [reply, retried] = [await send(answer), await send(answer)];
  expect(reply.html).toMatch(/event: sentence\n.*event: reply\n.*What slowed you down/s);
  expect(retried.html).toContain('What slowed you down');
  await send(other);
  expect(await stored(app)).toEqual(['One.\nTwo.', 'Also this.']);
});

test('structured questions take their controls, and name what is wrong with a choice', async () => {
  const options = ['Pay, and perks', 'Team', 'Tools'];
  const kinds = [
    { type: 'yes_no' },
    { type: 'nps' },
    ...['single', 'multiple', 'ranking'].map((type) => ({ type, options })),
  ];
  const { app, first } = await begun({
    questions: kinds.map((kind) => ({ ...kind, text: `A ${kind.type}?`, depth: 0 })),
  });
  for (const choice of [['1'], ['0'], ['1'], ['0', '2']]) await first.submit('/answer', { choice });
  const twice = await first.submit('/answer', { choice: ['0', '0', '1'] }, stream);
  expect([twice.status, twice.text]).toEqual([400, expect.stringContaining('exactly one place')]);
  await first.submit('/answer', { choice: ['2', '0', '1'] });
  const rows = await app.db.selectFrom('messages').select('meta').where('kind', '=', 'value').orderBy('seq').execute();
  expect(rows.map(({ meta }) => JSON.parse(meta).value)).toEqual([
    false,
    0,
    'Team',
    ['Pay, and perks', 'Tools'],
    ['Tools', 'Pay, and perks', 'Team'],
  ]);
});

test('someone who paused or stopped can go on', async () => {
  const { first } = await begun();
  await first.say(secret);
  expect((await first.submit('/answer', { signal: 'pause' })).html).not.toContain('<textarea');
  expect((await first.submit('/answer', { signal: 'resume' })).html).toContain('<textarea');
  await first.submit('/answer', { signal: 'stop' });
  expect((await first.submit('/resume')).text).toMatch(/Zebedee.*What slowed you down/);
});
