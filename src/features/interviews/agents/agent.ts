import type { z } from 'zod';
import type { App } from '../../../platform/app/app.js';
import { EarshotError } from '../../../platform/errors.js';
import { type Actor, need } from '../../../platform/operation/actor.js';
import type { Db, Row } from '../../../platform/store/database.js';
import { traitsSchema } from '../../studies/spec/agent-rules.js';
import { line } from '../../studies/spec/question.js';

/** A registered agent. An assistant that only calls itself one is a participant of kind `agent`, and has no such row. */
export type Agent = Row<'agents'> & { name: string };

export const profileSchema = traitsSchema.extend({
  summary: line(1200).describe('Whom you speak for, in a few sentences of your own. No files, paths or names'),
});
export type Profile = z.output<typeof profileSchema>;

export function profileIn(stored: string | null): Profile | null {
  return stored === null ? null : JSON.parse(stored);
}

export async function findAgent(
  db: Db,
  by: 'id' | 'claim_hash' | 'owner_hash',
  value: string | null | undefined,
): Promise<Agent | undefined> {
  if (!value) return undefined;
  const row = await db
    .selectFrom('agents')
    .innerJoin('participants', 'participants.id', 'agents.id')
    .selectAll('agents')
    .select('participants.name')
    .where(`agents.${by}`, '=', value)
    .executeTakeFirst();
  return row && { ...row, name: row.name ?? 'Agent' };
}

export function checkNotRevoked(agent: Agent): void {
  if (agent.revoked_at === null) return;
  throw new EarshotError('unauthenticated', "This agent's access was revoked. Its owner can issue a new key.");
}

/** Finds the agent that a key belongs to, and refuses any other key. */
export async function agentOf(app: App, actor: Actor): Promise<Agent> {
  need(actor, 'participate');
  const agent = await findAgent(app.db, 'id', actor.participantId);
  if (!agent) {
    throw new EarshotError(
      'forbidden',
      "This needs a registered agent's own key. Register, and call with the key that you get.",
    );
  }
  checkNotRevoked(agent);
  return agent;
}

export function isClaimed(agent: Agent): boolean {
  return agent.owner_hash !== null;
}

export function isVerified(app: App, agent: Agent): boolean {
  return (agent.verified_until ?? 0) > app.now();
}

/** Withdrawing costs nothing, so that an agent never gains by bluffing on. */
const points = { approved: 5, rejected: -10, overturned: 15, timed_out: -5 };

/** Does nothing for a person, or for an interview that is no longer linked to anyone. */
export async function moveReputation(tx: Db, participantId: string | null, cause: keyof typeof points): Promise<void> {
  await tx
    .updateTable('agents')
    .set((eb) => ({ reputation: eb('reputation', '+', points[cause]) }))
    .where('id', '=', participantId)
    .execute();
}
