import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Env } from '../settings/define.js';
import coreSettings from '../settings/groups/core.js';

/** Where links lead: the setting, or else where a server on this data folder last listened. */
export function publicUrlOf(env: Env, home: string): string {
  const { EARSHOT_PUBLIC_URL, EARSHOT_PORT } = coreSettings(env);
  const given = EARSHOT_PUBLIC_URL ?? `http://127.0.0.1:${EARSHOT_PORT}`;
  try {
    return env.EARSHOT_PUBLIC_URL || env.EARSHOT_PORT ? given : readFileSync(join(home, 'address'), 'utf8') || given;
  } catch {
    return given;
  }
}

/** Lets the CLI and MCP make links to a server that was started with `--port`. */
export function noteAddress(home: string, url: string): void {
  try {
    mkdirSync(home, { recursive: true, mode: 0o700 });
    writeFileSync(join(home, 'address'), url);
  } catch {
    // A server on PostgreSQL may have no folder to write to, and needs none.
  }
}
