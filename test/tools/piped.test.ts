import { expect, test } from 'vitest';
import { freshEnv } from '../support/app.js';
import { earshot, earshotJson } from '../support/cli.js';

test('requests that are piped in are carried out and answered, although stdin ends at once', async () => {
  const env = await freshEnv();
  const requests = [
    {
      id: 1,
      method: 'initialize',
      params: { protocolVersion: '2025-06-18', capabilities: {}, clientInfo: { name: 'script', version: '1' } },
    },
    { method: 'notifications/initialized' },
    { id: 2, method: 'tools/call', params: { name: 'create_study', arguments: { guide: 'Why?', slug: 'piped' } } },
  ];
  const { code, stdout } = await earshot(
    env,
    ['mcp'],
    requests.map((each) => `${JSON.stringify({ jsonrpc: '2.0', ...each })}\n`).join(''),
  );
  expect([code, JSON.parse(stdout.trim().split('\n').at(-1)).result.structuredContent?.slug]).toEqual([0, 'piped']);
  expect(await earshotJson(env, ['study', 'list'])).toHaveLength(1);
});
