import type { Db } from './database.js';
import type { Dialect } from './migration.js';
import type { Row } from './tables/core.js';

export type Interview = Row<'interviews'>;

/** Reads an interview and holds its row until the transaction ends. */
export function lockInterview({ dialect }: { dialect: Dialect }, tx: Db, id: string): Promise<Interview | undefined> {
  const query = tx.selectFrom('interviews').selectAll().where('id', '=', id);
  return (dialect === 'postgres' ? query.forNoKeyUpdate() : query).executeTakeFirst();
}

export function interviewById(db: Db, id: string): Promise<Interview | undefined> {
  return db.selectFrom('interviews').selectAll().where('id', '=', id).executeTakeFirst();
}
