import { randomUUID } from 'node:crypto';
import { sql } from 'kysely';
import { PgBoss } from 'pg-boss';
import type { Logger } from '../log.js';
import type { Db } from './database.js';
import { longestRetrySeconds, type Queue, retryLimit, silenceSeconds } from './queue.js';
import { statement } from './statement.js';

/** The columns that a job copies from its queue. */
const inherited = sql.raw(
  'policy, retry_limit, retry_delay, retry_backoff, retry_delay_max, heartbeat_seconds, expire_seconds, deletion_seconds',
);

// This writes to pg-boss's table, since its `send` cannot be part of another statement. So package.json pins pg-boss
// exactly, and a test compares this row with one of its own.
const addJob = statement((_db, { id, name, data, runAt }: Record<string, string>, condition) => {
  const at = sql`${runAt}::timestamptz`;
  return sql`insert into pgboss.job (id, name, data, start_after, keep_until, ${inherited})
    select ${id}::uuid, name, ${data}::jsonb, ${at}, ${at} + retention_seconds * interval '1s', ${inherited}
    from pgboss.queue where name = ${name} and ${condition}`;
});
const dropJob = statement(
  (_db, { name, id }: Record<string, string>, condition) =>
    sql`delete from pgboss.job where name = ${name} and id = ${id}::uuid and ${condition}`,
);

export async function postgresQueue(db: Db, url: string, log: Logger): Promise<Queue> {
  // pg-boss gets its own small pool, since a queue may be created while the caller's transaction holds a connection.
  const boss = new PgBoss({
    connectionString: url,
    max: 3,
    schedule: false,
    superviseIntervalSeconds: 10,
    monitorIntervalSeconds: 10,
  });
  boss.on('error', (err) => log.warn({ err }, 'job store fault'));
  await boss.start();
  const created = new Set<string>();
  async function ready(name: string): Promise<void> {
    if (created.has(name)) return;
    await boss.createQueue(name, {
      retryLimit,
      retryDelay: 1,
      retryBackoff: true,
      retryDelayMax: longestRetrySeconds,
      heartbeatSeconds: silenceSeconds,
      expireInSeconds: 23 * 3600,
      // A job waits for a server however long that takes, and its data goes soon after it is done.
      retentionSeconds: 365 * 86_400,
      deleteAfterSeconds: 60,
    });
    created.add(name);
  }
  return {
    async addWrite(name, data, runAt, id = randomUUID()) {
      await ready(name);
      return addJob({ id, name, data: JSON.stringify(data), runAt: new Date(runAt).toISOString() });
    },
    dropWrite: (name, id) => dropJob({ name, id }),
    async due() {
      const { rows } = await sql<{ name: string }>`select name from pgboss.queue where exists (select from pgboss.job
        where job.name = queue.name and state < 'active' and not blocked and start_after <= now())`.execute(db);
      return rows.map(({ name }) => name);
    },
    async claim(name, batchSize, ignoreStartAfter) {
      await ready(name);
      return boss.fetch<unknown>(name, { batchSize, ignoreStartAfter });
    },
    async touch(name, ids) {
      await boss.touch(name, ids);
    },
    async done(name, ids) {
      await boss.complete(name, ids);
    },
    async retry(name, id) {
      await boss.fail(name, id);
    },
    async waiting(snapshot) {
      const { rows } = await sql<{ name: string; data: object; start_after: Date }>`select name, data, start_after
        from pgboss.job where state in ('created', 'retry', 'active')`.execute(snapshot);
      return rows.map(({ name, data, start_after }) => ({ name, data, runAt: start_after.getTime() }));
    },
    close: () => boss.stop({ graceful: false }),
  };
}
