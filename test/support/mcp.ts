import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import { InMemoryTransport } from '@modelcontextprotocol/sdk/inMemory.js';
import type { Transport } from '@modelcontextprotocol/sdk/shared/transport.js';
import { onTestFinished } from 'vitest';
import type { App } from '../../src/platform/app/app.js';
import type { Actor } from '../../src/platform/operation/actor.js';
import type { Env } from '../../src/platform/settings/define.js';
import { createServer } from '../../tools/server.js';
import { bin } from './cli.js';

async function connect(transport: Transport) {
  const client = new Client({ name: 'test', version: '1' });
  await client.connect(transport);
  onTestFinished(() => client.close());
  // Listing first makes the client check each result against its output schema.
  const { tools } = await client.listTools();
  /** Returns the structured result, and throws the text of an error result. */
  async function call(name: string, input: Record<string, unknown> = {}) {
    const result = JSON.parse(JSON.stringify(await client.callTool({ name, arguments: input })));
    if (result.isError) throw new Error(result.content[0].text);
    return result.structuredContent;
  }
  return { client, tools, call };
}

export async function mcpInProcess(app: App, actor: Actor, toolsets: string[] = []) {
  const [ours, theirs] = InMemoryTransport.createLinkedPair();
  await createServer({ listsAs: actor, toolsets, open: async () => ({ app, actor }) }).connect(theirs);
  return connect(ours);
}

export function mcpOverHttp(url: string, key: string, query = '') {
  const requestInit = { headers: { Authorization: `Bearer ${key}` } };
  return connect(new StreamableHTTPClientTransport(new URL(`${url}/mcp${query}`), { requestInit }));
}

export async function mcpOverStdio(env: Env) {
  const transport = new StdioClientTransport({
    command: process.execPath,
    args: [bin, 'mcp'],
    env: env as Record<string, string>,
    cwd: env.EARSHOT_HOME,
  });
  return { ...(await connect(transport)), pid: transport.pid as number };
}
