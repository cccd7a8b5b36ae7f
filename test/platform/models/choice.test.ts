import { expect, test } from 'vitest';
import { modelFor, nameOn, routeFor } from '../../../src/platform/models/choice.js';
import { withoutInheritedGateway } from '../../../src/platform/models/notice.js';
import modelSettings from '../../../src/platform/settings/groups/model.js';

const at = (url: string, model = 'qwen3:8b') => ({ EARSHOT_MODEL_URL: url, EARSHOT_MODEL: model });
const ollama = at('http://localhost:11434/v1');

test.each([
  [ollama, 'this_machine', 'localhost', 8000],
  [at('http://[::1]:8080/v1'), 'this_machine', '::1', 8000],
  [{ ...at('http://10.1.2.3/v1'), EARSHOT_MODEL_CONTEXT: '32000' }, 'own_server', '10.1.2.3', 32_000],
  [at('http://ollama:11434/v1'), 'own_server', 'ollama', 8000],
  [at('https://llm.example.com/v1'), 'provider', 'llm.example.com', 8000],
  [at('https://localhost.example.com/v1'), 'provider', 'localhost.example.com', 8000],
  [{ ...at('https://llm.example.com/v1'), EARSHOT_MODEL_OPERATOR: 'self' }, 'own_server', 'llm.example.com', 8000],
  [{ ...ollama, EARSHOT_MODEL_OPERATOR: 'Mistral' }, 'provider', 'Mistral', 8000],
  [{ ...at('https://openrouter.ai/api/v1'), EARSHOT_MODEL_OPERATOR: 'self' }, 'provider', 'OpenRouter', 128_000],
  [at('https://acme.openai.azure.com/openai/v1'), 'provider', 'Microsoft Azure', 128_000],
  [at('http://localhost:11434/v1', 'gpt-oss:20b'), 'this_machine', 'localhost', 8000],
  [at('http://localhost:11434/v1', 'gpt-oss:120b-cloud'), 'provider', 'Ollama Cloud', 8000],
  [{ ANTHROPIC_API_KEY: 'k' }, 'provider', 'Anthropic', 200_000],
  [{ ANTHROPIC_BASE_URL: 'https://gateway.corp' }, 'provider', 'Anthropic (via gateway.corp)', 200_000],
  [{ ANTHROPIC_BASE_URL: 'http://localhost:4000', EARSHOT_MODEL: 'sonnet' }, 'provider', 'Anthropic', 200_000],
  [{ ANTHROPIC_BASE_URL: 'http://localhost:11434', EARSHOT_MODEL: 'qwen3' }, 'this_machine', 'localhost', 8000],
  [{ EARSHOT_MODEL_PROVIDER: 'bedrock', AWS_REGION: 'eu-west-1' }, 'provider', 'Amazon Bedrock', 200_000],
])('%j is placed as %s, %s', (env, place, where, contextTokens) => {
  expect(modelFor({ env }, 'live')).toEqual({ name: expect.any(String), place, where, contextTokens });
});

test.each([
  {},
  { ANTHROPIC_BASE_URL: 'https://api.anthropic.com' },
  { AWS_REGION: 'eu-west-1', AWS_BEARER_TOKEN_BEDROCK: 'k' },
  { ...ollama, EARSHOT_MODEL_PROVIDER: 'none' },
])('%j turns no model on', (env) => expect(modelFor({ env }, 'batch')).toBeUndefined());

test.each([
  [{ EARSHOT_MODEL_URL: ollama.EARSHOT_MODEL_URL }, 'needs EARSHOT_MODEL'],
  [{ EARSHOT_MODEL_PROVIDER: 'vertex' }, 'needs CLOUD_ML_REGION'],
  [{ EARSHOT_ANALYSIS_MODEL_URL: ollama.EARSHOT_MODEL_URL }, 'second server'],
])('%j is refused', (env, cause) => expect(() => modelFor({ env }, 'live')).toThrow(cause));

test("analysis can have its own model or server, which is not given the other server's key", () => {
  const first = { ...at('https://openrouter.ai/api/v1'), EARSHOT_MODEL_KEY: 'k', EARSHOT_ANALYSIS_MODEL: 'large' };
  expect(routeFor({ env: first }, 'batch')).toMatchObject({ name: 'large', where: 'OpenRouter', key: 'k' });
  const env = {
    ...first,
    EARSHOT_ANALYSIS_MODEL_URL: ollama.EARSHOT_MODEL_URL,
    EARSHOT_ANALYSIS_MODEL_CONTEXT: '16000',
  };
  expect(routeFor({ env }, 'batch')).toMatchObject({
    name: 'large',
    place: 'this_machine',
    key: undefined,
    contextTokens: 16_000,
  });
  expect(modelFor({ env }, 'live')).toMatchObject({ name: 'qwen3:8b', contextTokens: 128_000 });
});

test("a study's own model cannot send words off a machine that they were promised to stay on", () => {
  const names = ['gemma3', 'claude-haiku-5-5', 'glm-4.6:cloud'].map((name) =>
    nameOn(routeFor({ env: ollama }, 'live'), name),
  );
  expect(names).toEqual(['gemma3', 'qwen3:8b', 'qwen3:8b']);
});

test('a turn waits longer for an OpenAI-compatible server, unless told otherwise', () => {
  const envs = [{}, ollama, { ...ollama, EARSHOT_MODEL_TIMEOUT_MS: '5' }];
  expect(envs.map((env) => modelSettings(env).EARSHOT_MODEL_TIMEOUT_MS)).toEqual([20_000, 120_000, 5]);
});

test('a gateway counts under an MCP client only if it is in .env or confirmed', () => {
  const gateway = { ANTHROPIC_BASE_URL: 'https://gateway.corp', ANTHROPIC_AUTH_TOKEN: 't' };
  const isOn = (env, saved = {}) => Boolean(modelFor(withoutInheritedGateway(env, saved), 'live'));
  expect([isOn(gateway), isOn(gateway, gateway), isOn({ ...gateway, EARSHOT_MODEL_PROVIDER: 'anthropic' })]).toEqual([
    false,
    true,
    true,
  ]);
});
