import { expect, onTestFinished, test } from 'vitest';
import { z } from 'zod';
import { askModel } from '../../../src/platform/models/ask.js';
import { type Lane, withinCallLimit } from '../../../src/platform/models/lanes.js';
import { fakeAnthropic, type Scripted } from '../../fakes/anthropic.js';
import { testApp } from '../../support/app.js';

const ask = {
  workspaceId: 'default',
  lane: 'live',
  system: 'Count.',
  prompt: 'lone \uD83D',
  schema: z.object({ n: z.number().min(1) }),
  maxTokens: 99,
} as const;

async function setUp(reply: Scripted, env = {}) {
  const anthropic = await fakeAnthropic(() => reply);
  onTestFinished(anthropic.close);
  return { anthropic, ...(await testApp({ ...anthropic.env, ...env })) };
}

test('a reply is read past its thinking block, whole or streamed', async () => {
  const { app, anthropic } = await setUp({ json: { n: 123456789 } });
  const seen: string[] = [];
  expect((await askModel(app, ask)).value).toEqual({ n: 123456789 });
  expect((await askModel(app, { ...ask, model: 'claude-haiku-4-5', onText: (text) => seen.push(text) })).value).toEqual(
    { n: 123456789 },
  );
  expect([seen, anthropic.rejected]).toEqual([['{"n":123', '{"n":123456789}'], []]);
});

test.each<[string, Scripted, object?]>([
  ['refusal', { text: '', stop: 'refusal' }],
  ['cut_off', { text: '{"n"', stop: 'max_tokens' }],
  ['malformed', { json: { n: 0 } }],
  ['timeout', { hang: true }, { EARSHOT_MODEL_TIMEOUT_MS: '100' }],
  ['unavailable', { status: 429, headers: { 'retry-after': '3600' } }, { EARSHOT_MODEL_TIMEOUT_MS: '300' }],
  ['bad_key', {}, { ANTHROPIC_API_KEY: 'wrong' }],
  ['rejected', {}, { EARSHOT_MODEL: 'claude-sonnet-4-5' }],
])('the fault %s is named', async (fault, reply, env) => {
  await expect(askModel((await setUp(reply, env)).app, ask)).rejects.toMatchObject({ fault });
});

test('calls are bounded, live ones go first, and a busy workspace does not starve a quiet one', async () => {
  const { app } = await testApp({ EARSHOT_MODEL_CONCURRENCY: '2' });
  const started: string[] = [];
  let running = 0;
  let most = 0;
  const call = (workspace: string, lane: Lane) =>
    withinCallLimit(app, workspace, lane, new AbortController().signal, async () => {
      started.push(`${workspace} ${lane}`);
      most = Math.max(most, ++running);
      await new Promise(setImmediate);
      running--;
    });
  await Promise.all([
    ...Array.from({ length: 4 }, () => call('busy', 'live')),
    call('quiet', 'batch'),
    call('quiet', 'live'),
  ]);
  expect(started).toEqual(['busy live', 'busy live', 'quiet live', 'busy live', 'busy live', 'quiet batch']);
  expect(most).toBe(2);
});
