import type { App } from '../../platform/app/app.js';
import { newId } from '../../platform/ids.js';
import type { Db } from '../../platform/store/database.js';
import type { Respondent, Row } from '../../platform/store/tables/core.js';

export type Participant = Row<'participants'>;

/** A person or agent as one channel knows them. */
export interface Identity {
  channel: string;
  external_id: string;
  kind?: Respondent;
  name?: string;
  email?: string;
  time_zone?: string;
}

export function findParticipant(db: Db, workspaceId: string, who: Identity): Promise<Participant | undefined> {
  return db
    .selectFrom('identities')
    .innerJoin('participants', 'participants.id', 'identities.participant_id')
    .selectAll('participants')
    .where('identities.workspace_id', '=', workspaceId)
    .where('channel', '=', who.channel)
    .where('external_id', '=', who.external_id)
    .executeTakeFirst();
}

/** Finds or adds a participant, and refreshes what is known of them. `transient` is for anonymous interviews. */
export async function meetParticipant(
  app: App,
  db: Db,
  workspaceId: string,
  who: Identity,
  transient = false,
): Promise<{ person: Participant; isNew: boolean }> {
  const { channel, external_id, kind = 'person', name, email, time_zone } = who;
  const known = await findParticipant(db, workspaceId, who);
  const profile = {
    name: name ?? known?.name ?? null,
    email: email?.toLowerCase() ?? known?.email ?? null,
    time_zone: time_zone ?? known?.time_zone ?? null,
    transient: transient && (known?.transient ?? 1) ? (1 as const) : (0 as const),
  };
  if (known) {
    const fresh = { ...known, ...profile };
    if (JSON.stringify(fresh) !== JSON.stringify(known)) {
      await db.updateTable('participants').set(profile).where('id', '=', known.id).execute();
    }
    return { person: fresh, isNew: false };
  }
  const added = await db
    .insertInto('participants')
    .values({ id: newId('per'), workspace_id: workspaceId, created_at: app.now(), kind, ...profile })
    .returningAll()
    .executeTakeFirstOrThrow();
  const linked = await db
    .insertInto('identities')
    .values({ workspace_id: workspaceId, channel, external_id, participant_id: added.id })
    .onConflict((conflict) => conflict.doNothing())
    .returning('participant_id')
    .executeTakeFirst();
  if (linked) return { person: added, isNew: true };
  // Another process added the same person first.
  await db.deleteFrom('participants').where('id', '=', added.id).execute();
  return meetParticipant(app, db, workspaceId, who, transient);
}

export async function ensureParticipant(...meeting: Parameters<typeof meetParticipant>): Promise<Participant> {
  return (await meetParticipant(...meeting)).person;
}
