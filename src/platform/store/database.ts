import { join } from 'node:path';
import { Kysely } from 'kysely';
import { EarshotError, messageOf } from '../errors.js';
import type { Logger } from '../log.js';
import type { Dialect } from './migration.js';
import type { Row, Tables } from './tables/core.js';
import { migrate } from './upgrade.js';

export type { Row, Tables };

/** The database or a transaction. SQLite has one connection: inside a transaction use only that, or it hangs. */
export type Db = Kysely<Tables>;

export interface Location {
  home: string;
  url?: string;
  connections?: number;
}

export function sqliteFile(home: string): string {
  return join(home, 'earshot.db');
}

export async function openDatabase({ home, url, connections = 10 }: Location, log: Logger): Promise<Db> {
  let db: Db | undefined;
  try {
    const dialect = url
      ? (await import('./postgres.js')).postgresDialect(url, connections, log)
      : await (await import('./sqlite.js')).sqliteDialect(sqliteFile(home));
    db = new Kysely<Tables>({ dialect });
    await migrate(db, url ? 'postgres' : 'sqlite');
    return db;
  } catch (error) {
    await db?.destroy();
    if (error instanceof EarshotError) throw error;
    const cause = messageOf(error).split('\n')[0];
    throw new EarshotError(
      'unavailable',
      url
        ? `Cannot open the PostgreSQL database (${cause}). Check that it is running and EARSHOT_DATABASE_URL is right.`
        : `Cannot open the database in ${home} (${cause}). Set EARSHOT_HOME to a folder that you can write to.`,
      { cause: error },
    );
  }
}

/** Splits rows so that one statement stays under both databases' limits on parameters. */
export function* inBatches<T>(rows: readonly T[], size = 500): Generator<T[]> {
  for (let start = 0; start < rows.length; start += size) yield rows.slice(start, start + size);
}

/** Runs the work in `db` if that is a transaction, and otherwise in a new one. */
export function inTransaction<T>(db: Db, work: (tx: Db) => Promise<T>): Promise<T> {
  return db.isTransaction ? work(db) : db.transaction().execute(work);
}

export type Interview = Row<'interviews'>;

/** Reads an interview and holds its row until the transaction ends. */
export function lockInterview({ dialect }: { dialect: Dialect }, tx: Db, id: string): Promise<Interview | undefined> {
  const query = tx.selectFrom('interviews').selectAll().where('id', '=', id);
  return (dialect === 'postgres' ? query.forNoKeyUpdate() : query).executeTakeFirst();
}

export function interviewById(db: Db, id: string): Promise<Interview | undefined> {
  return db.selectFrom('interviews').selectAll().where('id', '=', id).executeTakeFirst();
}
