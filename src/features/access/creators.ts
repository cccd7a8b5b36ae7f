import type { Db } from '../../platform/store/database.js';

/** Turns actors' ids into what a researcher would recognise: a person's name or a key's. */
export async function creatorNames(db: Db, rows: { created_by: string }[]): Promise<(id: string) => string> {
  const ids = ['', ...new Set(rows.map((row) => row.created_by))];
  const people = await db.selectFrom('participants').select(['id', 'name']).where('id', 'in', ids).execute();
  const keys = await db.selectFrom('keys').select(['id', 'name']).where('id', 'in', ids).execute();
  const names = new Map([...people, ...keys].map(({ id, name }) => [id, name]));
  return (id) => names.get(id) ?? id;
}
