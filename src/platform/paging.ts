import { z } from 'zod';
import { EarshotError } from './errors.js';

export const pageInput = z.object({
  limit: z.number().int().min(1).max(100).default(25),
  cursor: z.string().max(500).optional().describe('next_cursor from the page before'),
});
export type PageInput = z.input<typeof pageInput>;

export interface Page<T> {
  items: T[];
  next_cursor: string | null;
}

export function pageOf<S extends z.ZodType>(
  item: S,
): z.ZodObject<{ items: z.ZodArray<S>; next_cursor: z.ZodNullable<z.ZodString> }> {
  return z.object({ items: z.array(item), next_cursor: z.string().nullable() });
}

export function writeCursor(position: unknown): string {
  return Buffer.from(JSON.stringify(position)).toString('base64url');
}

export function readCursor<S extends z.ZodType>(cursor: string, schema: S): z.output<S> {
  try {
    return schema.parse(JSON.parse(Buffer.from(cursor, 'base64url').toString()));
  } catch {
    throw new EarshotError('invalid_input', 'That cursor is not valid. Pass next_cursor unchanged, or leave it out.');
  }
}

/** Cuts `limit + 1` fetched rows into a page; the extra row shows that more exist. */
export function toPage<T>(rows: T[], limit: number, positionOf: (row: T) => unknown): Page<T> {
  const items = rows.slice(0, limit);
  const last = items.at(-1);
  return { items, next_cursor: rows.length > limit && last !== undefined ? writeCursor(positionOf(last)) : null };
}

/** Pages a list that is short enough to load whole. */
export function slicePage<T>(all: T[], { limit, cursor }: z.output<typeof pageInput>): Page<T> {
  const start = cursor ? readCursor(cursor, z.number().int().min(0)) : 0;
  return toPage(all.slice(start, start + limit + 1), limit, () => start + limit);
}

export async function allPages<T>(fetchPage: (page: PageInput) => Promise<Page<T>>): Promise<T[]> {
  const all: T[] = [];
  let cursor: string | undefined;
  do {
    const page = await fetchPage({ limit: 100, cursor });
    all.push(...page.items);
    cursor = page.next_cursor ?? undefined;
  } while (cursor);
  return all;
}
