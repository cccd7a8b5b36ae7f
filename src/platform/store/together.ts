import { type Expression, type Insertable, type OperationNodeSource, type RawBuilder, type SqlBool, sql } from 'kysely';
import type { Db } from './database.js';
import type { Dialect } from './migration.js';
import type { Tables } from './tables/core.js';

interface Write<Result> extends OperationNodeSource {
  execute(): Promise<Result[]>;
}

/** A write that changes something only where the condition holds. */
export type WriteIf = (db: Db, condition: Expression<SqlBool>) => Write<unknown>;

export const always = sql.lit(true);

/** Makes the writes one after another, with no condition, inside the caller's transaction. */
export async function writeEach(tx: Db, ...writes: WriteIf[]): Promise<void> {
  for (const write of writes) await write(tx, always).execute();
}

/**
 * Makes a write and, only if it changed a row, those that go with it: all or none. `first` must return a row for each
 * that it changes, and that is the result. On PostgreSQL they are one statement, so no write may read or change
 * another's rows. Under the benchmark's load that saves over 2 s at p95 (docs/benchmarks.md).
 */
export async function writeTogether<Result>(
  dialect: Dialect,
  db: Db,
  first: (db: Db) => Write<Result>,
  others: (WriteIf | false | undefined)[],
): Promise<Result[]> {
  const writes = others.filter((write) => !!write);
  if (dialect === 'postgres') {
    const changed = sql<SqlBool>`exists (select from first_write)`;
    const named = writes.map((write, at) => sql`${sql.raw(`write_${at}`)} as (${write(db, changed)})`);
    const all = sql<Result>`with ${sql.join([sql`first_write as (${first(db)})`, ...named])} select * from first_write`;
    return (await all.execute(db)).rows;
  }
  if (!db.isTransaction) return db.transaction().execute((tx) => writeTogether(dialect, tx, first, others));
  const rows = await first(db).execute();
  if (rows.length > 0) await writeEach(db, ...writes);
  return rows;
}

export function insertWrite<Table extends keyof Tables>(table: Table, row: Insertable<Tables[Table]>): WriteIf {
  const entries = Object.entries(row).filter(([, value]) => value !== undefined);
  return (db, condition) =>
    db
      .insertInto(table)
      .columns(entries.map(([column]) => column) as never)
      .expression(sql`select ${sql.join(entries.map(([, value]) => value))} where ${condition}`);
}

export function rawWrite(statement: (condition: Expression<SqlBool>) => RawBuilder<unknown>): WriteIf {
  return (db, condition) => {
    const raw = statement(condition);
    return { toOperationNode: () => raw.toOperationNode(), execute: async () => (await raw.execute(db)).rows };
  };
}
