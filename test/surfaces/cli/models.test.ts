import { expect, onTestFinished, test } from 'vitest';
import { fakeAnthropic } from '../../fakes/anthropic.js';
import { fakeOpenAi } from '../../fakes/openai.js';
import { freshEnv } from '../../support/app.js';
import { earshot } from '../../support/cli.js';

const fitting = { json: { topic: 'laptop', feeling: 'negative' } };

test('doctor times one real call to each model', async () => {
  const server = await fakeOpenAi(() => fitting, { kind: 'careless' });
  onTestFinished(server.close);
  const { code, stdout } = await earshot(await freshEnv({ ...server.env, EARSHOT_ANALYSIS_MODEL: 'small-30b' }), [
    'doctor',
  ]);
  expect(stdout).toMatch(/ok +Model: small-8b on this machine gave a structured reply in [\d.]+ s/);
  expect([code, server.calls.map(({ sent }) => sent.model)]).toEqual([0, ['small-8b', 'small-30b']]);
});

test('doctor fails a model that answers but cannot keep to a schema', async () => {
  const server = await fakeAnthropic(() => ({ text: 'Hello!' }));
  onTestFinished(server.close);
  const { code, stderr } = await earshot(await freshEnv(server.env), ['doctor']);
  expect([code, stderr]).toEqual([1, expect.stringContaining('did not have the form')]);
});

test('with no model, doctor prints the two lines for Ollama', async () => {
  const { stdout } = await earshot(await freshEnv(), ['doctor']);
  expect(stdout).toMatch(/^ +EARSHOT_MODEL_URL=http:\/\/localhost:11434\/v1\n +EARSHOT_MODEL=\S+$/m);
});

test("mcp says which model it uses, and does not take up its client's gateway", async () => {
  const server = await fakeAnthropic(() => fitting);
  onTestFinished(server.close);
  const env = await freshEnv({ ANTHROPIC_BASE_URL: server.url });
  expect((await earshot(env, ['mcp'])).stderr).toMatch(/Ignoring ANTHROPIC_BASE_URL.*\nModel: none/);
  const confirmed = await earshot({ ...env, EARSHOT_MODEL_PROVIDER: 'anthropic' }, ['mcp']);
  expect([confirmed.stdout, confirmed.stderr]).toEqual(['', expect.stringContaining(server.url)]);
});
