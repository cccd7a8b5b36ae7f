import { type SelectQueryBuilder, sql } from 'kysely';
import { z } from 'zod';
import { type Page, type PageInput, pageInput, readCursor, toPage } from '../paging.js';

/** One page of a query, in the order of a number column and then the id. */
export async function fetchPage<
  DB,
  Table extends keyof DB,
  Column extends string,
  Item extends Record<Column, number> & { id: string },
>(
  query: SelectQueryBuilder<DB, Table, Item>,
  page: PageInput,
  column: Column,
  direction: 'asc' | 'desc',
): Promise<Page<Item>> {
  const { limit, cursor } = pageInput.parse(page);
  let ordered = query.orderBy(sql.ref(column), direction).orderBy(sql.ref('id'), direction);
  if (cursor) {
    const [at, id] = readCursor(cursor, z.tuple([z.number().int(), z.string()]));
    ordered = ordered.where(
      sql`(${sql.ref(column)}, id)`,
      direction === 'asc' ? '>' : '<',
      sql`(cast(${at} as bigint), ${id})`,
    );
  }
  return toPage<Item>((await ordered.limit(limit + 1).execute()) as Item[], limit, (row) => [row[column], row.id]);
}
