// The library: `import { createEarshot } from 'earshot'`.

import { z } from 'zod';
import { openLocal } from './features/access/workspaces.js';
import { operations } from './operations.js';
import { explain, parseInput } from './platform/errors.js';
import type { Call, Operation } from './platform/operation/operation.js';
import { perform } from './platform/operation/perform.js';
import { readEnv } from './platform/settings/define.js';

export { EarshotError, type ErrorCode } from './platform/errors.js';

export interface EarshotOptions {
  /** The data folder. Default: EARSHOT_HOME, or the user's data directory. */
  home?: string;
  /** A PostgreSQL database to use in place of SQLite. Default: EARSHOT_DATABASE_URL. */
  databaseUrl?: string;
  /** The settings, by the names in `.env.example`. Default: the environment and the working folder's `.env`. */
  env?: Record<string, string | undefined>;
}

export type CallOptions = Pick<Call, 'signal' | 'progress' | 'onSentence'>;

type Operations = typeof operations;
export type Input<Name extends keyof Operations> = z.input<Operations[Name]['input']>;
/** `warnings` names each option that had no effect. */
export type Result<Name extends keyof Operations> = z.output<Operations[Name]['output']> & { warnings?: string[] };

type Method<Name extends keyof Operations> =
  Record<never, never> extends Input<Name>
    ? (input?: Input<Name>, options?: CallOptions) => Promise<Result<Name>>
    : (input: Input<Name>, options?: CallOptions) => Promise<Result<Name>>;

export type Earshot = { [Name in keyof Operations]: Method<Name> } & {
  /** Waits for work that is under way, and closes the store. */
  close(): Promise<void>;
};

const optionsSchema = z.strictObject({
  home: z.string().min(1).optional(),
  databaseUrl: z.string().min(1).optional(),
  env: z.record(z.string(), z.string().optional()).optional(),
});

/** Opens Earshot in this process with every scope, as the CLI does. A method fails with an `EarshotError`. */
export async function createEarshot(options: EarshotOptions = {}): Promise<Earshot> {
  const {
    env = readEnv(),
    home,
    databaseUrl,
  } = parseInput(optionsSchema, { ...options, env: options.env && { ...options.env } }, 'An option');
  const { app, actor } = await openLocal({
    ...env,
    ...(home && { EARSHOT_HOME: home }),
    ...(databaseUrl && { EARSHOT_DATABASE_URL: databaseUrl }),
  });
  const methods = Object.entries<Operation>(operations).map(([name, operation]) => {
    async function method(input: unknown = {}, { signal, progress, onSentence }: CallOptions = {}): Promise<object> {
      try {
        const given = parseInput(z.record(z.string(), z.unknown(), 'expected an object of fields'), input, 'The call');
        const { result, warnings } = await perform(
          operation,
          { app, actor, surface: 'library', signal, progress, onSentence },
          given,
        );
        return warnings.length > 0 ? { ...result, warnings } : result;
      } catch (err) {
        const error = explain(err);
        if (error !== err) app.log.error({ err }, `${name} failed`);
        throw error;
      }
    }
    return [name, method];
  });
  return { ...Object.fromEntries(methods), close: () => app.close() };
}
