import { z } from 'zod';
import type { App } from '../../platform/app/app.js';
import { newId } from '../../platform/ids.js';
import { type Actor, need } from '../../platform/operation/actor.js';
import type { Page, PageInput } from '../../platform/paging.js';
import type { Db } from '../../platform/store/database.js';
import { fetchPage } from '../../platform/store/paging.js';

export const auditEntry = z.object({
  id: z.string(),
  actor: z.string(),
  action: z.string(),
  target: z.string(),
  created_at: z.string(),
});

/** Records what a researcher or administrator did. Participants are never logged, as that would show who took part. */
export async function audit(app: App, tx: Db, actor: Actor, action: string, target: string): Promise<void> {
  await tx
    .insertInto('audit_log')
    .values({
      id: newId('aud'),
      workspace_id: actor.workspaceId,
      created_at: app.now(),
      actor: actor.id,
      action,
      target,
    })
    .execute();
}

export async function listAudit(
  app: App,
  actor: Actor,
  page: PageInput = {},
): Promise<Page<z.output<typeof auditEntry>>> {
  need(actor, 'admin');
  const query = app.db
    .selectFrom('audit_log')
    .select(['id', 'actor', 'action', 'target', 'created_at'])
    .where('workspace_id', '=', actor.workspaceId);
  const { items, next_cursor } = await fetchPage(query, page, 'created_at', 'desc');
  return { items: items.map((row) => ({ ...row, created_at: new Date(row.created_at).toISOString() })), next_cursor };
}

/** Turns actors' ids into what a researcher would recognise: a person's name or a key's. */
export async function creatorNames(db: Db, rows: { created_by: string }[]): Promise<(id: string) => string> {
  const ids = ['', ...new Set(rows.map((row) => row.created_by))];
  const people = await db.selectFrom('participants').select(['id', 'name']).where('id', 'in', ids).execute();
  const keys = await db.selectFrom('keys').select(['id', 'name']).where('id', 'in', ids).execute();
  const names = new Map([...people, ...keys].map(({ id, name }) => [id, name]));
  return (id) => names.get(id) ?? id;
}
