import { type Dialect, PostgresDialect, type PostgresPool, type PostgresPoolClient } from 'kysely';
import pg from 'pg';
import { codeOf } from '../errors.js';
import type { Logger } from '../log.js';
import { storableValues } from '../text.js';

const mostPrepared = 300;

/** Prepares the statements that keep coming, which spares the server most of its work on a turn. */
function withPreparedStatements(pool: pg.Pool): PostgresPool {
  const seen = new Map<string, number>();
  const names = new Map<string, string>();
  let named = 0;
  function nameFor(text: string, values: number): string | undefined {
    if (names.has(text) || names.size >= mostPrepared || values === 0 || values > 60) return names.get(text);
    if (seen.size > 10 * mostPrepared) seen.clear();
    const count = (seen.get(text) ?? 0) + 1;
    seen.set(text, count);
    if (count >= 20) names.set(text, `earshot_${++named}`);
    return names.get(text);
  }
  function query(client: pg.PoolClient, text: string, values: unknown[]): Promise<unknown> {
    const { promise, resolve, reject } = Promise.withResolvers();
    const sent = new pg.Query(text, storableValues(values), (error, result) => {
      // A newer server has changed a table under a prepared statement.
      if (codeOf(error) === '0A000') names.clear();
      if (error) reject(error);
      else resolve(result);
    });
    // The name is set afterwards, since pg is slow to copy a settings object.
    client.query(Object.assign(sent, { name: nameFor(text, values.length) }));
    return promise;
  }
  const wrappers = new WeakMap<pg.PoolClient, PostgresPoolClient>();
  const wrap = (client: pg.PoolClient): PostgresPoolClient => ({
    release: (destroy?: boolean) => client.release(destroy),
    // Kysely's other form of `query` takes a cursor, which Earshot does not give it.
    query: ((text: string, values: unknown[]) => query(client, text, values)) as unknown as PostgresPoolClient['query'],
  });
  return {
    options: pool.options,
    end: () => pool.end(),
    async connect() {
      const client = await pool.connect();
      const wrapper = wrappers.get(client) ?? wrap(client);
      wrappers.set(client, wrapper);
      return wrapper;
    },
  };
}

export function postgresDialect(url: string, connections: number, log: Logger): Dialect {
  const types = new pg.TypeOverrides();
  // Times and counts fit a double, and SQLite returns them as numbers too.
  for (const id of [pg.types.builtins.INT8, pg.types.builtins.NUMERIC]) types.setTypeParser(id, Number);
  const pool = new pg.Pool({ connectionString: url, max: connections, connectionTimeoutMillis: 10_000, types });
  // Without these listeners a database restart would end the process. The query that was running fails by itself.
  pool.on('error', (err) => log.warn({ err }, 'lost an idle database connection'));
  pool.on('connect', (client) => client.on('error', () => {}));
  return new PostgresDialect({ pool: withPreparedStatements(pool) });
}
