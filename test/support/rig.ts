// What the benchmarks and the chaos run share: real processes on throwaway stores, outside vitest.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { localActor } from '../../src/features/access/workspaces.js';
import { openApp } from '../../src/platform/app/app.js';
import type { Env } from '../../src/platform/settings/define.js';

export function percentile(values: number[], share: number) {
  return values.toSorted((a, b) => a - b)[Math.max(Math.ceil(values.length * share) - 1, 0)] ?? Number.NaN;
}

export const rounded = (value: number, digits = 2) => Number(value.toFixed(digits));

/** Says whether the condition came true in time. */
export async function until(condition: () => unknown, ms: number) {
  for (const deadline = Date.now() + ms; Date.now() < deadline; await sleep(50)) if (await condition()) return true;
  return false;
}

let databases = 0;

/** An empty store, opened here too, to set it up and to look into it. With no address it is SQLite. */
export async function throwawayStore(postgresUrl?: string) {
  const home = mkdtempSync(join(tmpdir(), 'earshot-rig-'));
  const env: Env = { EARSHOT_HOME: home, EARSHOT_LOG_LEVEL: process.env.EARSHOT_LOG_LEVEL ?? 'silent' };
  if (postgresUrl) {
    const name = `rig_${++databases}`;
    const client = new pg.Client(postgresUrl);
    await client.connect();
    await client.query(`create database ${name}`).finally(() => client.end());
    env.EARSHOT_DATABASE_URL = new URL(name, postgresUrl).href;
  }
  const app = await openApp(env);
  const remove = () => app.close().finally(() => rmSync(home, { recursive: true, force: true }));
  return { env, app, actor: await localActor(app), remove };
}

export function startNode(args: string[], env: Env) {
  const child = spawn(process.execPath, args, {
    env,
    cwd: env.EARSHOT_HOME ?? tmpdir(),
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  const orphaned = () => child.kill('SIGKILL');
  process.on('exit', orphaned);
  const exited = once(child, 'exit').finally(() => process.off('exit', orphaned));
  return {
    pid: child.pid as number,
    exited,
    async end(signal: NodeJS.Signals = 'SIGTERM') {
      child.kill(signal);
      return (await exited)[0];
    },
  };
}
