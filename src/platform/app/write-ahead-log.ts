import { setTimeout as sleep } from 'node:timers/promises';
import { sql } from 'kysely';
import { type App, perApp } from './app.js';

const logState = perApp(() => ({ due: false }));

async function emptyLog(app: App): Promise<void> {
  for (let tries = 0; tries < 20; tries++) {
    // The one connection comes free only once the erasing transaction has ended.
    const busy = await app.db.connection().execute(async (db) => {
      logState(app).due = false;
      // Waiting for another process's reader would stall this one, so it gives up early and tries again.
      const { rows: before } = await sql<{ timeout: number }>`pragma busy_timeout`.execute(db);
      await sql`pragma busy_timeout = 50`.execute(db);
      try {
        return (await sql<{ busy: number }>`pragma wal_checkpoint(truncate)`.execute(db)).rows[0]?.busy;
      } finally {
        await sql`pragma busy_timeout = ${sql.lit(before[0]?.timeout ?? 0)}`.execute(db);
      }
    });
    if (!busy) return;
    await sleep(250);
  }
  app.log.warn('another process kept the write-ahead log from being emptied after an erasure');
}

/** SQLite's write-ahead log keeps old pages, erased words included, until it is emptied. */
export function emptyLogSoon(app: App): void {
  if (app.dialect !== 'sqlite' || logState(app).due) return;
  logState(app).due = true;
  app.background('emptying the write-ahead log', emptyLog(app));
}
