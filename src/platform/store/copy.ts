import { type Kysely, sql } from 'kysely';
import type { Db } from './database.js';
import type { Dialect } from './migration.js';
import type { Queue } from './queue.js';
import { writeEach } from './together.js';

export interface Store {
  db: Db;
  dialect: Dialect;
  queue: Queue;
}

type AnyRow = Record<string, unknown>;

/** Not copied: each database keeps these in its own way, or they are rebuilt when needed. */
const ownTables = [
  'migrations',
  'jobs',
  'rate_windows',
  'search_marks',
  'search_entries',
  'study_changes',
  'backup_files',
];
const pageRows = 200;

/** The stored columns of each table. Search indexes and generated columns are rebuilt as the rows arrive. */
async function columnsOf({ db, dialect }: Omit<Store, 'queue'>): Promise<Map<string, string[]>> {
  const query =
    dialect === 'sqlite'
      ? sql<{
          owner: string;
          name: string;
        }>`select t.name as owner, c.name from pragma_table_list t, pragma_table_info(t.name) c
          where t.type = 'table' and t.schema = 'main'`
      : sql<{
          owner: string;
          name: string;
        }>`select table_name as owner, column_name as name from information_schema.columns
          where table_schema = current_schema() and is_generated = 'NEVER' and is_identity = 'NO'`;
  const columns = new Map<string, string[]>();
  for (const { owner, name } of (await query.execute(db)).rows)
    columns.set(owner, [...(columns.get(owner) ?? []), name]);
  return columns;
}

/** The tables, each after those that it refers to. */
async function tablesInOrder(sqlite: Db): Promise<string[]> {
  const { rows } = await sql<{ name: string; parent: string | null }>`select t.name, f."table" as parent
    from pragma_table_list t left join pragma_foreign_key_list(t.name) f
    where t.type = 'table' and t.schema = 'main' and t.name not like 'sqlite%' order by t.name`.execute(sqlite);
  const seen = new Set(ownTables);
  const order: string[] = [];
  const visit = (table: string): void => {
    if (seen.has(table)) return;
    seen.add(table);
    for (const { name, parent } of rows) if (name === table && parent) visit(parent);
    order.push(table);
  };
  for (const { name } of rows) visit(name);
  return order;
}

async function* pagesOf(db: Db, dialect: Dialect, table: string, columns: string[]): AsyncGenerator<AnyRow[]> {
  const query = (db as unknown as Kysely<Record<string, AnyRow>>).selectFrom(table).select(columns);
  if (dialect === 'postgres') {
    await sql`declare pages no scroll cursor for ${query}`.execute(db);
    const fetchPage = async (): Promise<AnyRow[]> =>
      (await sql<AnyRow>`fetch ${sql.lit(pageRows)} from pages`.execute(db)).rows;
    for (let page = await fetchPage(); page.length > 0; page = await fetchPage()) yield page;
    await sql`close pages`.execute(db);
    return;
  }
  const page: AnyRow[] = [];
  for await (const row of query.stream()) if (page.push(row) === pageRows) yield page.splice(0);
  if (page.length > 0) yield page;
}

/** Reads from one moment in time, without holding up the processes that write. */
function inSnapshot<T>({ db, dialect }: Store, read: (db: Db) => Promise<T>): Promise<T> {
  return db.connection().execute(async (connection) => {
    await sql
      .raw(dialect === 'postgres' ? 'begin isolation level repeatable read read only' : 'begin')
      .execute(connection);
    try {
      return await read(connection);
    } finally {
      await sql`rollback`.execute(connection);
    }
  });
}

/** Whether nothing was ever stored, so that a copy would overwrite nothing. */
export async function isEmpty(db: Db): Promise<boolean> {
  const { rows } = await sql`select id from studies union all select id from keys union all select id from participants
    union all select id from workspaces where id <> 'default' limit 1`.execute(db);
  return rows.length === 0;
}

/** Copies every row and waiting job into an empty store, all or nothing. One of the two is SQLite. Returns the counts. */
export function copyStore(from: Store, to: Store): Promise<Record<string, number>> {
  return inSnapshot(from, (source) =>
    to.db.transaction().execute(async (tx) => {
      const [have, want] = [await columnsOf({ ...from, db: source }), await columnsOf({ ...to, db: tx })];
      const tables = (await tablesInOrder(from.dialect === 'sqlite' ? source : tx)).filter(
        (table) => have.has(table) && want.has(table),
      );
      for (const table of tables.toReversed()) await sql`delete from ${sql.id(table)}`.execute(tx);
      const counts: Record<string, number> = {};
      for (const table of tables) {
        const columns = have.get(table)?.filter((column) => want.get(table)?.includes(column)) ?? [];
        const names = sql.join(columns.map((column) => sql.id(column)));
        for await (const page of pagesOf(source, from.dialect, table, columns)) {
          const values = page.map((row) => sql`(${sql.join(columns.map((column) => row[column]))})`);
          await sql`insert into ${sql.id(table)} (${names}) values ${sql.join(values)}`.execute(tx);
          counts[table] = (counts[table] ?? 0) + page.length;
        }
      }
      const jobs = await from.queue.waiting(source);
      for (const { name, data, runAt } of jobs)
        await writeEach(to.dialect, tx, [await to.queue.addWrite(name, data, runAt)]);
      return { ...counts, jobs: jobs.length };
    }),
  );
}
