import type { App } from '../../../platform/app/app.js';
import { leaseFor, released } from '../turn/lease.js';

/** Takes or renews the right to hold a connection that only one server may have. Fails while another has it. */
export async function holdConnection(app: App, name: string): Promise<ReturnType<typeof leaseFor>> {
  const known = await app.db.selectFrom('chat_leases').selectAll().where('name', '=', name).executeTakeFirst();
  const lease = leaseFor(app, known ?? released);
  if (!lease) return undefined;
  const taken = await app.db
    .insertInto('chat_leases')
    .values({ name, ...lease })
    .onConflict((conflict) =>
      conflict
        .column('name')
        .doUpdateSet(lease)
        .where('chat_leases.lease_until', '=', known?.lease_until ?? -1),
    )
    .returning('name')
    .executeTakeFirst();
  return taken && lease;
}

export async function releaseConnection(app: App, name: string, owner: string): Promise<void> {
  await app.db.deleteFrom('chat_leases').where('name', '=', name).where('lease_owner', '=', owner).execute();
}
