import { sql } from 'kysely';
import { EarshotError } from '../errors.js';
import type { Db } from './database.js';

const counted = {
  recordings: sql`recordings`,
  open_interviews: sql`interviews where ended_at is null`,
  unsent_replies: sql`deliveries where failure is null`,
  failed_replies: sql`deliveries where failure is not null`,
};

export type Counted = keyof typeof counted;

/** Counts across all workspaces, for the metrics page and `earshot doctor`. */
export async function countRows(db: Db, what: Counted): Promise<number> {
  const { rows } = await sql<{ count: number }>`select count(*) as count from ${counted[what]}`.execute(db);
  return rows[0]?.count ?? 0;
}

export async function checkDatabase(db: Db): Promise<void> {
  await sql`select 1`.execute(db).catch((cause: unknown) => {
    throw new EarshotError('unavailable', 'The database does not answer. Check that it is running.', { cause });
  });
}
