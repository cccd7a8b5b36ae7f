import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { onTestFinished } from 'vitest';
import { localActor } from '../../src/features/access/workspaces.js';
import { type App, openApp } from '../../src/platform/app/app.js';
import type { Worker } from '../../src/platform/jobs/jobs.js';
import type { Env } from '../../src/platform/settings/define.js';
import { startServer, workers } from '../../src/surfaces/server/server.js';

/** Set it to run the suite on PostgreSQL; each test gets a database of its own. */
export const postgresUrl = process.env.EARSHOT_TEST_DATABASE_URL;

async function administer(statement: string) {
  const client = new pg.Client({ connectionString: postgresUrl });
  await client.connect();
  await client.query(statement).finally(() => client.end());
}

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'earshot-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  return folder;
}

/** Settings for an empty store that is removed after the test. Share them to open it from several processes. */
export async function freshEnv(extra: Env = {}): Promise<Env> {
  const env = { EARSHOT_HOME: scratchFolder(), EARSHOT_LOG_LEVEL: 'silent', EARSHOT_BURST_MS: '0' };
  if (!postgresUrl) return { ...env, ...extra };
  const name = `test_${randomBytes(8).toString('hex')}`;
  await administer(`create database ${name}`);
  onTestFinished(() => administer(`drop database ${name} with (force)`));
  const url = new URL(postgresUrl);
  url.pathname = name;
  return { ...env, EARSHOT_DATABASE_URL: url.href, ...extra };
}

/** Opens a store again, as a second process or a restart would. `clock.skip` moves its time on. */
export async function appOn(env: Env) {
  let ahead = 0;
  const app = await openApp(env, () => Date.now() + ahead);
  onTestFinished(() => app.close());
  const skip = (ms: number) => {
    ahead += ms;
  };
  return { app, env, actor: await localActor(app), clock: { skip } };
}

export async function testApp(extra: Env = {}) {
  return appOn(await freshEnv(extra));
}

/** Everything that `earshot serve` runs, on a free port. */
export async function serve(app: App) {
  const serving = await startServer(app, 0);
  onTestFinished(serving.stop);
  await serving.started;
  return serving;
}

export async function testServer(extra: Env = {}) {
  const opened = await testApp(extra);
  return { ...opened, ...(await serve(opened.app)) };
}

/** Runs the waiting jobs once and returns how many there were. `early` includes those that are not due yet. */
export async function runJobs(app: App, workers: Worker[], { early = false } = {}) {
  let count = 0;
  for (const { name, run } of workers) {
    for (const { id, data } of await app.queue.claim(name, 1000, early)) {
      await run(app, data).then(
        () => app.queue.done(name, [id]),
        () => app.queue.retry(name, id),
      );
      count++;
    }
  }
  return count;
}

/** Runs every part's waiting jobs once, without a server. */
export async function runWaitingJobs(app: App, options?: { early?: boolean }) {
  return runJobs(app, workers, options);
}
