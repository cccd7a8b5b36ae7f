import { type Insertable, type SqlBool, sql } from 'kysely';
import type { Db } from './database.js';
import type { Dialect } from './migration.js';
import { rowsOf, type Statement, statement } from './statement.js';
import type { Tables } from './tables/core.js';

/** Makes the writes one after another, with no condition, inside the caller's transaction. */
export async function writeEach(dialect: Dialect, tx: Db, writes: Statement[]): Promise<void> {
  for (const write of writes) await rowsOf(dialect, tx, write);
}

function joined<Row>(first: Statement<Row>, others: Statement[]): Statement<Row> {
  const all = [first, ...others];
  return {
    shape: all.map(({ shape }) => shape).join(';'),
    values: all.flatMap(({ values }) => values),
    build(db, condition, from) {
      const changed = sql<SqlBool>`exists (select from write_0)`;
      const named = all.map(({ build }, at) => {
        const before = all.slice(0, at).flatMap(({ values }) => values).length;
        return sql`${sql.raw(`write_${at}`)} as (${build(db, at === 0 ? condition : changed, from + before)})`;
      });
      return sql<Row>`with ${sql.join(named)} select * from write_0`;
    },
  };
}

/**
 * Makes a write and, only if it changed a row, those that go with it: all or none. `first` must return a row for each
 * that it changes, and that is the result. On PostgreSQL they are one statement, so no write may read or change
 * another's rows. Under the benchmark's load that saves over 2 s at p95 (docs/benchmarks.md).
 */
export async function writeTogether<Row>(
  dialect: Dialect,
  db: Db,
  first: Statement<Row>,
  others: (Statement | false | undefined)[],
): Promise<Row[]> {
  const writes = others.filter((write) => !!write);
  if (dialect === 'postgres') return rowsOf(dialect, db, joined(first, writes));
  if (!db.isTransaction) return db.transaction().execute((tx) => writeTogether(dialect, tx, first, others));
  const rows = await rowsOf(dialect, db, first);
  if (rows.length > 0) await writeEach(dialect, db, writes);
  return rows;
}

/** Declares the statement that adds a row to a table. */
export function insertInto<Table extends keyof Tables>(table: Table): (row: Insertable<Tables[Table]>) => Statement {
  return statement((db, row, condition) => {
    const entries = Object.entries(row).filter(([, value]) => value !== undefined);
    return db
      .insertInto(table)
      .columns(entries.map(([column]) => column) as never)
      .expression(sql`select ${sql.join(entries.map(([, value]) => value))} where ${condition}`);
  });
}
