import type { z } from 'zod';
import type { App } from '../../../platform/app/app.js';
import { EarshotError } from '../../../platform/errors.js';
import { type Actor, need } from '../../../platform/operation/actor.js';
import type { Db } from '../../../platform/store/database.js';
import type { Row } from '../../../platform/store/tables/core.js';
import { traitsSchema } from '../../studies/spec/agent-rules.js';
import { line } from '../../studies/spec/question.js';

/** A registered agent. An assistant that only says it is one is a participant of kind `agent` without this. */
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

/** The gate for everything that an agent does with its own key. */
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
