import { writeFileSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { z } from 'zod';
import { askModel, loadModelClient } from '../../../src/platform/models/ask.js';
import { failureOf } from '../../../src/platform/models/faults.js';
import { readReply } from '../../../src/platform/models/read-reply.js';
import { fakeAnthropic } from '../../fakes/anthropic.js';
import { bedrockApiKey, fakeBedrock, fakeVertex } from '../../fakes/claude-clouds.js';
import { fakeOpenAi } from '../../fakes/openai.js';
import { testApp } from '../../support/app.js';

// The waits between tries are added up instead of being sat through.
const clock = vi.hoisted(() => ({ waited: 0 }));
vi.mock('node:timers/promises', async (original) => {
  const real = await original<typeof import('node:timers/promises')>();
  const skip = async (ms: number) => {
    clock.waited += ms;
  };
  return { ...real, setTimeout: (ms, value, options) => (options ? skip(ms) : real.setTimeout(ms, value)) };
});
const realNow = performance.now.bind(performance);
vi.spyOn(performance, 'now').mockImplementation(() => realNow() + clock.waited);

const secret = 'My manager Priya shouted at me in the lift on Tuesday.';
const schema = z.object({ n: z.number().min(1) });
const prompt = JSON.stringify({ answer: secret });
const ask = { workspaceId: 'default', lane: 'live', system: 'Count.', prompt, schema, maxTokens: 16_000 } as const;
const batch = { ...ask, lane: 'batch', timeoutMs: 5000, signal: new AbortController().signal } as const;
const good = { json: { n: 1 } };

async function using<T extends { close(): void; env: object }>(starting: Promise<T>, env = {}) {
  const server = await starting;
  onTestFinished(server.close);
  clock.waited = 0;
  return { server, ...(await testApp({ ...server.env, ...env })) };
}
const inTurn =
  (...replies) =>
  () =>
    replies.length > 1 ? replies.shift() : replies[0];

test.each([
  '```json\n{"n": 2}\n```',
  'Sure {as asked}: {"n": 2} Anything else?',
  '<think>Maybe {"n": 9}.</think>{"n": 2}',
  'Maybe {"n": 9}.\n</think>\n\n```\n{ "n": 2, "note": "a \\" and a }" }\n```',
  '{"n": 9} No, wait. {"n": 2}',
  '```json\n{"note": "</think>", "n": 2}\n```',
])('the JSON is found in %j', (text) => expect(readReply(text, schema)).toEqual({ value: { n: 2 } }));

test.each(['<think>Maybe {"n": 9}', '{"outer": {"n": 2}, "cut', '{"outer": {"n": 2},}', '', 'null'])(
  'no value is made up from %j',
  (text) => expect(readReply(text, schema)).toHaveProperty('wrong'),
);

test('a choice in another letter case is accepted', () => {
  const moods = z.object({ all: z.array(z.enum(['glad', 'sad'])) });
  expect(readReply('{"all":["Glad","sad"]}', moods)).toEqual({ value: { all: ['glad', 'sad'] } });
});

test('a wrong reply is repaired once, and both tries are counted', async () => {
  const { app, server } = await using(fakeOpenAi(inTurn({ json: { n: 0 } }, good, { text: 'No.' })));
  expect(await askModel(app, ask)).toMatchObject({ value: { n: 1 }, usage: { output_tokens: 4 } });
  expect(server.calls[1].system).toMatch(/could not be used \(n: /);
  await expect(askModel(app, ask)).rejects.toMatchObject({ fault: 'malformed', usage: { output_tokens: 2 } });
  expect(server.calls).toHaveLength(4);
});

test('a gateway that drops the schema is given it in the prompt from then on', async () => {
  const { app, server } = await using(
    fakeAnthropic(({ system }) => (system.includes('"properties"') ? good : { text: 'One!' })),
  );
  for (const _ of [1, 2]) expect((await askModel(app, ask)).value).toEqual({ n: 1 });
  expect(server.calls).toHaveLength(3);
});

test('what a server has refused is not sent again', async () => {
  const { app, server } = await using(fakeOpenAi(() => good, { kind: 'bare' }));
  for (const _ of [1, 2, 3]) await askModel(app, ask);
  expect([server.rejected.length, server.calls.length]).toEqual([2, 3]);
});

const words = (tokens: number) => ({ ...batch, prompt: 'we sat in a dim room, '.repeat((tokens * 4) / 22) });

test('a prompt that cannot fit the stated context is never sent', async () => {
  const { app, server } = await using(fakeOpenAi(() => good));
  await expect(askModel(app, words(9000))).rejects.toMatchObject({
    fault: 'cut_off',
    message: expect.stringContaining('EARSHOT_MODEL_CONTEXT'),
  });
  expect(server.calls).toEqual([]);
});

test.each([
  ['ollama', 4096, 4300],
  ['ollama', 3000, 3050],
  ['ollama', 3333, 6000],
  ['llama.cpp', 4096, 6000],
  ['vllm', 4096, 6000],
] as const)('%s with only %i tokens of context cannot answer %i unnoticed', async (kind, context, tokens) => {
  const { app } = await using(fakeOpenAi(() => good, { kind, context }));
  await expect(askModel(app, words(tokens))).rejects.toMatchObject({ fault: 'cut_off' });
  expect((await askModel(app, words(2500))).value).toEqual({ n: 1 });
});

test('a prompt whose count is round by chance is not taken for a truncated one', async () => {
  const { app, server } = await using(fakeOpenAi(() => good));
  const { usage } = await askModel(app, words(2500));
  const exact = { ...batch, prompt: words(2500).prompt + 'and '.repeat(4096 - usage.input_tokens) };
  server.calls.length = 0;
  expect((await askModel(app, exact)).value).toEqual({ n: 1 });
  expect(server.calls).toHaveLength(2);
});

test('a tokenizer that needs more tokens than was guessed is noticed too', async () => {
  const { app } = await using(fakeOpenAi(() => good, { charsPerToken: 2 }));
  await expect(askModel(app, words(5000))).rejects.toThrow(/read only 8000 tokens/);
});

test('a self-hosted model gets one analysis call at a time, and waiting for it uses up no timeout', async () => {
  let running = 0;
  let most = 0;
  const { app } = await using(
    fakeOpenAi(async () => {
      most = Math.max(most, ++running);
      await new Promise((resolve) => setTimeout(resolve, 100));
      running--;
      return good;
    }),
  );
  await askModel(app, batch);
  await Promise.all(Array.from({ length: 14 }, () => askModel(app, { ...batch, timeoutMs: 300, signal: undefined })));
  expect(most).toBe(1);
});

test('an analysis call rides out five minutes of overload, and gives up after ten', async () => {
  let until = 300_000;
  const { app, server } = await using(fakeAnthropic(() => (clock.waited < until ? { status: 529 } : good)));
  expect((await askModel(app, batch)).value).toEqual({ n: 1 });
  expect(server.calls.length).toBeLessThan(25);
  [until, clock.waited] = [Number.POSITIVE_INFINITY, 0];
  await expect(askModel(app, batch)).rejects.toThrow(/overloaded.*HTTP 529/);
  expect(Math.round(clock.waited / 100_000)).toBe(6);
});

test('Retry-After is obeyed, and a turn tries only three times', async () => {
  const { app, server } = await using(
    fakeOpenAi(inTurn({ status: 429, headers: { 'retry-after': '90' } }, good, { status: 503 })),
  );
  await askModel(app, batch);
  expect(clock.waited).toBe(90_000);
  await expect(askModel(app, ask)).rejects.toMatchObject({ fault: 'unavailable' });
  expect(server.calls).toHaveLength(5);
});

test('a server that has never answered is not waited for', async () => {
  const { app, server } = await using(fakeOpenAi(() => good));
  server.close();
  await expect(askModel(app, batch)).rejects.toThrow(/cannot be reached. Check EARSHOT_MODEL_URL.*ECONNREFUSED/);
  expect(clock.waited).toBeLessThan(2000);
});

test.each([
  ['spend_limit', 429, { message: 'You exceeded your current quota', code: 'insufficient_quota' }],
  ['spend_limit', 429, { message: 'Limit reached', details: { error_code: 'enforced_spend_limit_reached' } }],
  ['spend_limit', 400, { message: 'Your credit balance is too low' }],
  ['spend_limit', 402, { message: 'Insufficient credits' }],
  ['spend_limit', 200, { message: 'Insufficient credits', code: 402 }],
  ['cut_off', 400, { message: 'prompt is too long: 210000 tokens > 200000 maximum' }],
  ['rejected', 400, { message: 'This region is not enabled' }],
])('%s is told from HTTP %i at once, with the reason', async (fault, status, error) => {
  const { app, server } = await using(fakeOpenAi(() => ({ status, error })));
  await expect(askModel(app, batch)).rejects.toMatchObject({ fault, message: expect.stringContaining(error.message) });
  expect(server.calls).toHaveLength(1);
});

test.each([
  `Cannot process: ${secret}`,
  `Bad input ${JSON.stringify(prompt)}`,
  `Flagged "${secret.slice(11).toUpperCase()}"`,
])('an error never repeats the prompt: %s', async (message) => {
  const { app } = await using(fakeOpenAi(() => ({ status: 400, error: { message } })));
  const error = await askModel(app, ask).catch((thrown) => thrown);
  expect(error.message).toContain(message.slice(0, 7));
  expect(error.message).toContain('request req_fake');
  expect(`${error.stack} ${error.cause}`).not.toMatch(/priya|lift/i);
});

test('a refused key names its setting, and is not shown', async () => {
  const { app } = await using(
    fakeOpenAi(() => good, { kind: 'openai' }),
    { EARSHOT_MODEL_KEY: 'sk-wrong-key' },
  );
  await expect(askModel(app, ask)).rejects.toThrow(/Check EARSHOT_MODEL_KEY.*provided: \[key\]/);
});

test('an address without /v1 is pointed out', async () => {
  const { server } = await using(fakeOpenAi(() => good));
  const { app } = await testApp({ ...server.env, EARSHOT_MODEL_URL: server.url.slice(0, -3) });
  await expect(askModel(app, ask)).rejects.toThrow(/ends in \/v1.*404 page not found/);
});

test('an untrusted certificate is no outage', () => {
  const cause = Object.assign(new Error('self-signed certificate in certificate chain'), {
    code: 'SELF_SIGNED_CERT_IN_CHAIN',
  });
  const failure = failureOf(new Error('Connection error.', { cause: new TypeError('fetch failed', { cause }) }));
  expect(failure).toMatchObject({ fault: 'certificate', reason: cause.message, retryAfterMs: undefined });
});

test('a key for another service is never sent to a keyless server', async () => {
  vi.stubEnv('OPENAI_API_KEY', 'sk-for-speech');
  vi.stubEnv('OPENAI_ORG_ID', 'org-for-speech');
  onTestFinished(() => void vi.unstubAllEnvs());
  const { app, server } = await using(
    fakeOpenAi(() => good),
    { ANTHROPIC_API_KEY: 'sk-for-claude' },
  );
  await askModel(app, ask);
  expect(JSON.stringify(server.calls[0].headers)).not.toMatch(/for-speech|for-claude|authorization/);
});

test('a gateway that may have been inherited is named in the log before it is used', async () => {
  const { app, server } = await using(
    fakeAnthropic(() => good),
    { ANTHROPIC_API_KEY: undefined },
  );
  const warn = vi.spyOn(app.log, 'warn');
  await loadModelClient(app);
  expect([warn.mock.calls, server.calls]).toEqual([[[expect.stringContaining(server.url)]], []]);
});

test("a gateway's token is used when there is no key", async () => {
  const { app } = await using(
    fakeAnthropic(() => good),
    { ANTHROPIC_API_KEY: undefined, ANTHROPIC_AUTH_TOKEN: 'sk-ant-test' },
  );
  expect((await askModel(app, ask)).value).toEqual({ n: 1 });
});

test('Bedrock takes an API key or a signature, and its refusal has its request id', async () => {
  const wrong = { AWS_SECRET_ACCESS_KEY: 'wrong' };
  const { app, server } = await using(
    fakeBedrock(() => good),
    wrong,
  );
  await expect(askModel(app, ask)).rejects.toThrow(/AWS credentials.*signature.*aws-request-1/);
  const keyed = await testApp({
    ...server.env,
    ...wrong,
    AWS_BEARER_TOKEN_BEDROCK: bedrockApiKey,
    EARSHOT_MODEL: 'eu.anthropic.claude-sonnet-5-5',
  });
  expect((await askModel(keyed.app, { ...ask, model: 'claude-haiku-5-5' })).model).toBe(
    'eu.anthropic.claude-haiku-5-5',
  );
});

test('Google credentials that are refused are a bad key', async () => {
  const { app, server } = await using(fakeVertex(() => good));
  writeFileSync(server.subjectFile, 'expired');
  await expect(askModel(app, batch)).rejects.toThrow(/GOOGLE_APPLICATION_CREDENTIALS.*invalid_grant/);
});

test("a token service that cannot be reached is an outage, and no fault of the key's", () => {
  const cause = Object.assign(new Error('connect ETIMEDOUT'), { code: 'ETIMEDOUT' });
  expect(failureOf(new Error('Failed to acquire Google OAuth credentials.', { cause })).fault).toBe('unavailable');
});
