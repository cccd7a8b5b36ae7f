import type { SelectQueryBuilder } from 'kysely';
import { z } from 'zod';
import type { App } from '../../platform/app/app.js';
import { EarshotError } from '../../platform/errors.js';
import type { Actor } from '../../platform/operation/actor.js';
import { type Page, pageInput } from '../../platform/paging.js';
import { fetchPage } from '../../platform/store/paging.js';
import { audit } from '../access/audit.js';
import { needIntegrations } from './rules.js';
import { iso } from './time.js';

const listedStatus = z.enum(['pending', 'delivered', 'failed', 'dropped']);

export const deliveryFilter = pageInput.extend({
  webhook: z.string().optional().describe("Only this webhook's"),
  status: listedStatus.optional(),
});
export const deliveryView = z.object({
  id: z.string().describe('The webhook-id header'),
  receiver: z.string(),
  type: z.string(),
  status: z.string(),
  created_at: z.string(),
  next_attempt_at: z.string().nullable(),
  attempts: z.array(z.object({ at: z.string(), http_status: z.number().nullable(), error: z.string().nullable() })),
});
export type DeliveryView = z.output<typeof deliveryView>;

/** One page of a log, the newest entry first. */
export async function newestFirst<DB, Table extends keyof DB, Entry extends { id: string; created_at: number }, View>(
  query: SelectQueryBuilder<DB, Table, Entry>,
  paging: z.output<typeof pageInput>,
  view: (entry: Entry) => View,
): Promise<Page<View>> {
  const page = await fetchPage(query, paging, 'created_at', 'desc');
  return { ...page, items: page.items.map(view) };
}

export async function listDeliveries(
  app: App,
  actor: Actor,
  { webhook, status, ...page }: z.output<typeof deliveryFilter>,
): Promise<Page<DeliveryView>> {
  needIntegrations(actor);
  let query = app.db
    .selectFrom('outbox')
    .selectAll()
    .where('workspace_id', '=', actor.workspaceId)
    .where('status', 'in', status ? [status] : listedStatus.options);
  if (webhook) query = query.where('webhook_id', '=', webhook);
  return newestFirst(query, page, (row) => ({
    id: row.id,
    receiver: row.webhook_id ?? 'workable',
    type: row.type,
    status: row.status,
    created_at: iso(row.created_at),
    next_attempt_at: row.status === 'pending' ? iso(row.due_at) : null,
    attempts: JSON.parse(row.tries),
  }));
}

/** Sends one delivery again under the same id, or all of a webhook's failed ones. */
export async function replayDeliveries(app: App, actor: Actor, { id }: { id: string }): Promise<{ queued: number }> {
  needIntegrations(actor);
  return app.db.transaction().execute(async (tx) => {
    const queued = await tx
      .updateTable('outbox')
      .set({ status: 'pending', attempts: 0, due_at: app.now() })
      .where('workspace_id', '=', actor.workspaceId)
      .where((eb) =>
        eb.or([
          eb('id', '=', id).and('status', 'in', ['pending', 'delivered', 'failed']),
          eb('webhook_id', '=', id).and('status', '=', 'failed'),
        ]),
      )
      .returning('id')
      .execute();
    if (queued.length === 0) {
      throw new EarshotError(
        'not_found',
        'There is nothing to replay. Give the id of a delivery in the log, or of a webhook with failed deliveries.',
      );
    }
    await audit(app, tx, actor, 'webhook.replay', id);
    return { queued: queued.length };
  });
}
