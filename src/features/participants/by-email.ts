import type { App } from '../../platform/app/app.js';
import type { Db } from '../../platform/store/database.js';
import { ensureParticipant, type Participant } from './identity.js';

/** The people whom any channel knows by this address, the earliest first. */
export function peopleWithEmail(db: Db, workspaceId: string, email: string): Promise<Participant[]> {
  return db
    .selectFrom('participants')
    .selectAll()
    .where('workspace_id', '=', workspaceId)
    .where('email', '=', email)
    .where('kind', '=', 'person')
    .where('transient', '=', 0)
    .orderBy('created_at')
    .execute();
}

/** Finds the person behind an address, in Slack for instance, or adds them. */
export async function participantByEmail(
  app: App,
  db: Db,
  workspaceId: string,
  email: string,
  name?: string,
): Promise<Participant> {
  const [known] = await peopleWithEmail(db, workspaceId, email);
  return known ?? ensureParticipant(app, db, workspaceId, { channel: 'email', external_id: email, email, name });
}
