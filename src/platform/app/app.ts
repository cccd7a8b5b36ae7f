import { resolve } from 'node:path';
import envPaths from 'env-paths';
import { createLog, type Logger } from '../log.js';
import type { Env } from '../settings/define.js';
import coreSettings from '../settings/groups/core.js';
import { type Db, openDatabase } from '../store/database.js';
import type { Dialect } from '../store/migration.js';
import type { Queue } from '../store/queue.js';
import { sqliteQueue } from '../store/queue-sqlite.js';
import { publicUrlOf } from './address.js';

/** The store, the queue, the log and the settings of one process. A feature's functions take `(app, actor, input)`. */
export interface App {
  env: Env;
  home: string;
  db: Db;
  dialect: Dialect;
  queue: Queue;
  log: Logger;
  now(): number;
  /** Where people reach this server, without a final slash. `serve` corrects it once it knows its port. */
  publicUrl: string;
  /** Runs work that no caller waits for. A failure is logged, and `close` waits for it. */
  background(what: string, work: Promise<unknown>): void;
  /** Resolves once no background work is left. */
  idle(): Promise<void>;
  close(): Promise<void>;
}

export function homeOf(env: Env): string {
  return resolve(coreSettings(env).EARSHOT_HOME ?? envPaths('earshot', { suffix: '' }).data);
}

export async function openApp(env: Env, now: () => number = Date.now): Promise<App> {
  const settings = coreSettings(env);
  const log = createLog(settings.EARSHOT_LOG_LEVEL ?? 'warn');
  const home = homeOf(env);
  const url = settings.EARSHOT_DATABASE_URL;
  const db = await openDatabase({ home, url, connections: settings.EARSHOT_DATABASE_POOL }, log);
  const queue = url
    ? await (await import('../store/queue-postgres.js')).postgresQueue(db, url, log)
    : sqliteQueue(db, now);
  const running = new Set<Promise<unknown>>();
  const idle = async (): Promise<void> => {
    while (running.size > 0) await Promise.all(running);
  };
  let closing: Promise<void> | undefined;
  return {
    env,
    home,
    db,
    dialect: url ? 'postgres' : 'sqlite',
    queue,
    log,
    now,
    publicUrl: publicUrlOf(env, home),
    background(what, work) {
      const tracked: Promise<unknown> = work
        .catch((err: unknown) => log.error({ err }, `${what} failed`))
        .finally(() => running.delete(tracked));
      running.add(tracked);
    },
    idle,
    close() {
      closing ??= idle()
        .then(() => queue.close())
        .then(() => db.destroy());
      return closing;
    },
  };
}

/** One value for each app, made on first use: a client, a cache, a registry. */
export function perApp<T>(make: (app: App) => T): (app: App) => T {
  const made = new WeakMap<App, { value: T }>();
  return (app) => {
    const known = made.get(app) ?? { value: make(app) };
    made.set(app, known);
    return known.value;
  };
}
