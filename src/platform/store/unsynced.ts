import { CompiledQuery } from 'kysely';
import type { Db } from './database.js';
import type { Dialect } from './migration.js';

const [withoutWaiting, withWaiting] = [
  CompiledQuery.raw('pragma synchronous = normal'),
  CompiledQuery.raw('pragma synchronous = full'),
];

/**
 * For bookkeeping whose loss in a power cut only repeats some work, such as claiming a job. SQLite waits for the disk on
 * the thread that serves turns, so these writes do not wait. The next ordinary commit saves them too.
 */
export function unsynced<T>(dialect: Dialect, db: Db, work: (db: Db) => Promise<T>): Promise<T> {
  if (dialect === 'postgres') return work(db);
  // Holding the one connection keeps every other write out meanwhile.
  return db.connection().execute(async (connection) => {
    await connection.executeQuery(withoutWaiting);
    try {
      return await work(connection);
    } finally {
      await connection.executeQuery(withWaiting);
    }
  });
}
