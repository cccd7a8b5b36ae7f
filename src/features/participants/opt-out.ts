import type { App } from '../../platform/app/app.js';
import { ensureParticipant, findParticipant, type Identity } from './identity.js';

/** Stops, or allows again, all invitations and reminders to a person in a workspace. */
export async function setOptedOut(app: App, workspaceId: string, who: Identity, out: boolean): Promise<void> {
  const person = out
    ? await ensureParticipant(app, app.db, workspaceId, who)
    : await findParticipant(app.db, workspaceId, who);
  if (!person) return;
  await app.db
    .updateTable('participants')
    .set({ opted_out: out ? 1 : 0 })
    .where('id', '=', person.id)
    .execute();
}

export async function hasOptedOut(app: App, workspaceId: string, who: Identity): Promise<boolean> {
  return (await findParticipant(app.db, workspaceId, who))?.opted_out === 1;
}
