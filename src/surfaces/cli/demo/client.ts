import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { z } from 'zod';
import { EarshotError } from '../../../platform/errors.js';
import { programFile, version } from '../../../platform/package.js';

export interface Assistant {
  call<S extends z.ZodType>(tool: string, input: Record<string, unknown>, result: S): Promise<z.output<S>>;
  close(): Promise<void>;
}

/** A real MCP client on a real `earshot mcp` process. It gets none of the caller's keys or settings. */
export async function connectAssistant(home: string): Promise<Assistant> {
  const client = new Client({ name: 'earshot-demo', version });
  await client.connect(
    new StdioClientTransport({
      command: process.execPath,
      args: [programFile, 'mcp'],
      cwd: home,
      env: { EARSHOT_HOME: home },
    }),
  );
  return {
    async call(name, input, result) {
      const answer = await client.callTool({ name, arguments: input });
      if (!answer.isError) return result.parse(answer.structuredContent);
      throw new EarshotError(
        'unavailable',
        z.array(z.object({ text: z.string() })).parse(answer.content)[0]?.text ?? name,
      );
    },
    close: () => client.close(),
  };
}
