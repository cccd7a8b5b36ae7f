import { hostname } from 'node:os';
import { z } from 'zod';
import { type App, perApp } from '../../../platform/app/app.js';
import { codeOf } from '../../../platform/errors.js';
import { newId } from '../../../platform/ids.js';
import type { JobKind } from '../../../platform/jobs/jobs.js';
import { type Db, type Interview, inBatches } from '../../../platform/store/database.js';
import { type Statement, statement } from '../../../platform/store/statement.js';
import { writeTogether } from '../../../platform/store/together.js';

const leaseMs = 15_000;
const ownerOf = perApp(() => `${hostname()} ${process.pid} ${newId('run')}`);

/** This job finishes a turn, or its sending, if the process that began it has died. */
export const turnJob: JobKind<{ id: string; version?: number }> = {
  name: 'turn',
  data: z.object({ id: z.string(), version: z.number().optional() }),
  key: ({ id, version }) => (version === undefined ? undefined : `${id} ${version}`),
};
export const turnJobDelayMs = 8000;

/** A killed process on this machine need not be waited for. */
function hasDied(owner: string): boolean {
  const [host, pid] = owner.split(' ');
  if (host !== hostname()) return false;
  try {
    return !process.kill(Number(pid), 0);
  } catch (error) {
    return codeOf(error) === 'ESRCH';
  }
}

/** The columns that give this process the lease, or undefined while another process holds it. */
export function leaseFor(
  app: App,
  interview: Pick<Interview, 'lease_owner' | 'lease_until'>,
): { lease_owner: string; lease_until: number } | undefined {
  const { lease_owner: owner, lease_until: until } = interview;
  const free = owner === null || owner === ownerOf(app) || (until ?? 0) <= app.now() || hasDied(owner);
  return free ? { lease_owner: ownerOf(app), lease_until: app.now() + leaseMs } : undefined;
}

export const released = { lease_owner: null, lease_until: null } as const;

export async function takeLease(app: App, interview: Interview): Promise<boolean> {
  const lease = leaseFor(app, interview);
  if (!lease) return false;
  // Storing a message takes the lease too, which spares most turns this write.
  if (interview.lease_owner === lease.lease_owner && (interview.lease_until ?? 0) > app.now() + leaseMs / 2)
    return true;
  const taken = await app.db
    .updateTable('interviews')
    .set(lease)
    .where('id', '=', interview.id)
    .where('lease_until', interview.lease_until === null ? 'is' : '=', interview.lease_until)
    .returning('id')
    .executeTakeFirst();
  return taken !== undefined;
}

interface Release {
  id: string;
  /** The lease is kept if a message has arrived since this version. */
  version?: number;
  /** The lease is kept if this study is anonymous. */
  unlessAnonymous?: string;
}

const release = statement((db, { id, owner, version, unlessAnonymous }: Release & { owner: string }) => {
  let query = db.updateTable('interviews').set(released).where('id', '=', id).where('lease_owner', '=', owner);
  if (version !== undefined) query = query.where('version', '=', version);
  if (unlessAnonymous)
    query = query.where(
      db.selectFrom('studies').select('privacy').where('id', '=', unlessAnonymous),
      '!=',
      'anonymous',
    );
  return query.returning('id');
});

/** Gives the lease up, and says whether it did. The writes in `along` are made with that, or not at all. */
export async function releaseLease(
  app: App,
  db: Db,
  which: Release,
  along: (Statement | undefined)[] = [],
): Promise<boolean> {
  return (await writeTogether(app.dialect, db, release({ ...which, owner: ownerOf(app) }), along)).length > 0;
}

const renewalsOf = perApp((): { since: Map<string, number>; timer?: NodeJS.Timeout } => ({
  since: new Map(),
}));

/** All leases are renewed together. One query for each would put a server that is behind further behind. */
async function renewAll(app: App): Promise<void> {
  const slow = [...renewalsOf(app).since].filter(([, since]) => performance.now() - since > leaseMs / 8);
  for (const batch of inBatches(slow.map(([id]) => id))) {
    const own = app.db
      .selectFrom('interviews')
      .select('id')
      .where('id', 'in', batch)
      .where('lease_owner', '=', ownerOf(app));
    await app.db
      .updateTable('interviews')
      .set({ lease_until: app.now() + leaseMs })
      // Waiting for one row while holding others could deadlock, so a locked row is left for the next time.
      .where('id', 'in', app.dialect === 'postgres' ? own.forNoKeyUpdate().skipLocked() : own)
      .execute();
  }
}

/** Renews the lease until the returned function is called, since a model or a platform may be slow. */
export function renewLease(app: App, id: string): () => void {
  const renewals = renewalsOf(app);
  renewals.since.set(id, performance.now());
  renewals.timer ??= setInterval(() => app.background('renewing leases', renewAll(app)), leaseMs / 8);
  return () => {
    renewals.since.delete(id);
    if (renewals.since.size > 0) return;
    clearInterval(renewals.timer);
    renewals.timer = undefined;
  };
}
