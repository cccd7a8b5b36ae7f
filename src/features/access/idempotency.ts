import type { App } from '../../platform/app/app.js';
import { seal, sign, unseal } from '../../platform/app/secrets.js';
import { EarshotError } from '../../platform/errors.js';
import type { Actor } from '../../platform/operation/actor.js';
import { dayMs } from '../../platform/time.js';

const keptMs = dayMs;
/** A request that has had no result for this long is taken to have died with its process. */
const abandonedMs = 300_000;

/** Runs `work` once for a caller's Idempotency-Key, and gives the same result for a day. A failure is not kept. */
export async function oncePerKey(
  app: App,
  actor: Actor,
  { key, request }: { key: string; request: string },
  work: () => Promise<unknown>,
): Promise<{ data: unknown; replayed: boolean }> {
  if (key.length > 255)
    throw new EarshotError('invalid_input', 'The Idempotency-Key is over 255 characters. Use a UUID.');
  const id = sign(app, 'idempotency', `${actor.id} ${key}`);
  const row = {
    workspace_id: actor.workspaceId,
    created_at: app.now(),
    request: sign(app, 'request', request),
    response: null,
  };
  const claimed = await app.db
    .insertInto('idempotency_keys')
    .values({ id, ...row })
    .onConflict((conflict) =>
      conflict
        .column('id')
        .doUpdateSet(row)
        .where('idempotency_keys.response', 'is', null)
        .where('idempotency_keys.created_at', '<', app.now() - abandonedMs),
    )
    .returning('id')
    .executeTakeFirst();
  if (!claimed) {
    const first = await app.db.selectFrom('idempotency_keys').selectAll().where('id', '=', id).executeTakeFirst();
    if (first && first.request !== row.request)
      throw new EarshotError('refused', 'That Idempotency-Key was used for a different request. Send a new key.');
    if (first?.response === '')
      throw new EarshotError('gone', 'That request was carried out, but its result has been erased since.');
    if (!first?.response)
      throw new EarshotError('conflict', 'A request with that Idempotency-Key is still running. Try again shortly.');
    return { data: JSON.parse(unseal(app, first.response)), replayed: true };
  }
  const data = await work().catch(async (error: unknown) => {
    await app.db.deleteFrom('idempotency_keys').where('id', '=', id).execute();
    throw error;
  });
  await app.db
    .updateTable('idempotency_keys')
    .set({ response: seal(app, JSON.stringify(data ?? null)) })
    .where('id', '=', id)
    .execute();
  return { data, replayed: false };
}

export async function dropExpired(app: App): Promise<void> {
  await app.db
    .deleteFrom('idempotency_keys')
    .where('created_at', '<', app.now() - keptMs)
    .execute();
  await app.db.deleteFrom('rate_windows').where('resets_at', '<', app.now()).execute();
}
