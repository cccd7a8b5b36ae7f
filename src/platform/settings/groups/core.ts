import { z } from 'zod';
import { commaList, defineSettings, httpUrl, wholeNumber } from '../define.js';

export default defineSettings('Storage and server', {
  EARSHOT_HOME: z.string().optional().describe("The data folder. Default: the user's data directory."),
  EARSHOT_DATABASE_URL: z
    .string()
    .regex(/^postgres(ql)?:\/\//, 'expected postgres://user:password@host/database')
    .optional()
    .describe('A PostgreSQL address. Without it Earshot uses SQLite in the data folder.'),
  EARSHOT_DATABASE_POOL: wholeNumber.min(2).default(10).describe('PostgreSQL connections for each process.'),
  EARSHOT_HOST: z.string().default('127.0.0.1').describe('The address that `earshot serve` listens on.'),
  EARSHOT_PORT: wholeNumber.max(65535).default(4280).describe('The port that `earshot serve` listens on.'),
  EARSHOT_PUBLIC_URL: httpUrl.optional().describe('The address in links, when people reach Earshot through a proxy.'),
  EARSHOT_SECRET: z
    .string()
    .min(32, 'expected at least 32 characters')
    .optional()
    .describe('Encrypts stored secrets; several machines need the same one. Default: a file in the data folder.'),
  EARSHOT_WORKSPACE: z.string().default('default').describe('The workspace of the CLI and of MCP on stdio.'),
  EARSHOT_TOOLSETS: commaList.default([]).describe('Opt-in MCP toolsets, separated by commas, or `all`.'),
  EARSHOT_BURST_MS: wholeNumber
    .max(30_000)
    .default(1000)
    .describe('The quiet time before a reply in chat, so that several short messages get one.'),
  EARSHOT_LOG_LEVEL: z
    .enum(['silent', 'error', 'warn', 'info', 'debug'])
    .optional()
    .describe('Default: info for `serve`, warn for other commands.'),
});
