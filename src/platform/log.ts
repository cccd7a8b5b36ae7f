import { type Logger, pino } from 'pino';
import { codeOf, messageOf } from './errors.js';

export type { Logger };

/** Logs go to stderr, since stdout belongs to MCP and --json. Log ids, never what someone said. */
export function createLog(level: string): Logger {
  return pino(
    {
      level,
      // Errors from drivers and SDKs carry rows, bodies and headers: keep only these fields.
      serializers: {
        err: (error: unknown) => ({
          code: codeOf(error) || undefined,
          message: messageOf(error),
          stack: error instanceof Error ? error.stack : undefined,
        }),
      },
      redact: ['text', 'quote', 'token', 'key', 'secret', '*.text', '*.token', '*.secret', '*.authorization'],
    },
    process.stderr,
  );
}
