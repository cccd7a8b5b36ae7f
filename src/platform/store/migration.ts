import type { Kysely } from 'kysely';
import { sql } from 'kysely';

export type Dialect = 'sqlite' | 'postgres';

/** Runs one statement. A migration is plain SQL, so that no later change to the code can alter it. */
export type Migration = (run: (statement: string) => Promise<void>, dialect: Dialect) => Promise<void>;

/** The columns that nearly every table starts with. Released migrations use this text: never change it. */
export const owned = `id text primary key,
  workspace_id text not null references workspaces(id) on delete cascade,
  created_at bigint not null`;

/** A migration from statements that are the same on both databases, separated by semicolons. */
export function statements(script: string): Migration {
  return async (run) => {
    for (const statement of script.split(';')) if (statement.trim()) await run(statement);
  };
}

export function runnerOn<T>(db: Kysely<T>): (statement: string) => Promise<void> {
  return async (statement) => {
    await sql.raw(statement).execute(db);
  };
}
