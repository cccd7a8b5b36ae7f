import { z } from 'zod';
import type { App } from '../../platform/app/app.js';
import { EarshotError } from '../../platform/errors.js';
import { type Actor, need } from '../../platform/operation/actor.js';
import { peopleWithEmail } from '../participants/identity.js';
import { eraseInterview, eraseParticipant } from './erasure.js';

export const eraseInput = z.object({
  who: z.string().max(320).describe("An interview's id, a participant's id or an e-mail address"),
});
export const erased = z.object({ interviews: z.number() });

/** Erases everyone whom any channel knows by this address. */
async function eraseByEmail(app: App, actor: Actor, email: string): Promise<{ interviews: number }> {
  need(actor, actor.ownStudiesOnly ? 'admin' : 'interviews:write');
  const address = email.trim().toLowerCase();
  // A person's agents answer in their name.
  const agents = app.db
    .selectFrom('agents')
    .select('id')
    .where('workspace_id', '=', actor.workspaceId)
    .where('owner_email', '=', address);
  const people = [...(await peopleWithEmail(app.db, actor.workspaceId, address)), ...(await agents.execute())];
  if (people.length === 0)
    throw new EarshotError('not_found', 'Nobody here has that e-mail address. Check it, or erase by interview id.');
  let interviews = 0;
  for (const { id } of people) interviews += (await eraseParticipant(app, actor, id)).interviews;
  return { interviews };
}

/** Erases a participant, who may be named by an interview's id, a participant's id or an e-mail address. */
export function erase(app: App, actor: Actor, who: string): Promise<z.output<typeof erased>> {
  if (who.includes('@')) return eraseByEmail(app, actor, who);
  return (who.startsWith('per_') ? eraseParticipant : eraseInterview)(app, actor, who);
}
