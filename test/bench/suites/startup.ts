import { fileURLToPath } from 'node:url';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { ListToolsResultSchema } from '@modelcontextprotocol/sdk/types.js';
import { programFile } from '../../../src/platform/package.js';
import { percentile, rounded } from '../../support/rig.js';
import type { Suite } from '../../support/suites.js';

async function timeToList(args: string[]) {
  const client = new Client({ name: 'bench', version: '1' });
  const began = performance.now();
  await client.connect(new StdioClientTransport({ command: process.execPath, args }));
  // Not `listTools`, which goes on to compile each output schema in the client.
  await client.request({ method: 'tools/list' }, ListToolsResultSchema);
  const ms = performance.now() - began;
  await client.close();
  return ms;
}

/** From starting the process to the answer to tools/list: the median of 15 starts each, taken in turn. */
export default {
  async run() {
    const [ours, bare]: [number[], number[]] = [[], []];
    for (let round = 0; round < 15; round++) {
      ours.push(await timeToList([programFile, 'mcp']));
      bare.push(await timeToList([fileURLToPath(new URL('../peers/bare-mcp.mjs', import.meta.url))]));
    }
    const [earshot_ms, bare_ms] = [percentile(ours, 0.5), percentile(bare, 0.5)];
    return { earshot_ms: rounded(earshot_ms, 0), bare_ms: rounded(bare_ms, 0), ratio: rounded(earshot_ms / bare_ms) };
  },
  aims: ({ ratio }) => ({ 'at most 1.5 times a bare server': ratio <= 1.5 }),
} satisfies Suite;
