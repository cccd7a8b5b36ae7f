import { z } from 'zod';
import type { App } from '../../platform/app/app.js';
import { EarshotError } from '../../platform/errors.js';
import { digest, newToken } from '../../platform/ids.js';
import { type Actor, need } from '../../platform/operation/actor.js';
import { type PageInput, pageInput, pageOf, readCursor, toPage } from '../../platform/paging.js';
import { audit } from '../access/audit.js';
import { type Agent, findAgent, isClaimed } from '../interviews/agents/agent.js';
import { ownerUrl, revokeAccess } from './owner.js';
import { claimUrl, isRegistrationOpen } from './registration.js';
import { agentView, statusOf } from './view.js';

export const agentList = pageOf(
  agentView.pick({ agent_id: true, name: true, speaks_for: true, status: true, reputation: true }),
).extend({ registration_open: z.boolean() });

export const revokedView = agentView.pick({ agent_id: true, status: true });

export async function listAgents(app: App, actor: Actor, page: PageInput = {}): Promise<z.output<typeof agentList>> {
  need(actor, 'admin');
  const { limit, cursor } = pageInput.parse(page);
  const rows = await app.db
    .selectFrom('agents')
    .innerJoin('participants', 'participants.id', 'agents.id')
    .select(['agents.id as agent_id', 'name', 'speaks_for', 'reputation', 'revoked_at', 'owner_hash'])
    .where('agents.workspace_id', '=', actor.workspaceId)
    .where('agents.id', '>', cursor ? readCursor(cursor, z.string()) : '')
    .orderBy('agents.id')
    .limit(limit + 1)
    .execute();
  const { items, next_cursor } = toPage(rows, limit, (row) => row.agent_id);
  return agentList.parse({
    items: items.map((row) => ({ ...row, name: row.name ?? '', status: statusOf(row) })),
    next_cursor,
    registration_open: await isRegistrationOpen(app, app.db, actor.workspaceId),
  });
}

async function agentFor(app: App, actor: Actor, id: string): Promise<Agent> {
  need(actor, 'admin');
  const agent = await findAgent(app.db, 'id', id);
  if (agent?.workspace_id === actor.workspaceId) return agent;
  throw new EarshotError('not_found', 'There is no agent with that id. List the agents to see their ids.');
}

/** Revokes an agent for good. Its owner can still read and erase its answers, but not issue a new key. */
export async function revokeAgent(app: App, actor: Actor, id: string): Promise<z.output<typeof revokedView>> {
  await agentFor(app, actor, id);
  await app.db.transaction().execute(async (tx) => {
    await revokeAccess(app, tx, id);
    await tx.updateTable('agents').set({ barred: 1 }).where('id', '=', id).execute();
    await audit(app, tx, actor, 'agent.bar', id);
  });
  return { agent_id: id, status: 'revoked' };
}

/** Replaces a lost link: the owner's, or the claim link of an agent that has no owner yet. */
export async function renewOwnerLink(app: App, actor: Actor, id: string): Promise<{ url: string }> {
  const claimed = isClaimed(await agentFor(app, actor, id));
  const token = newToken();
  await app.db.transaction().execute(async (tx) => {
    await tx
      .updateTable('agents')
      .set(claimed ? 'owner_hash' : 'claim_hash', digest(token))
      .where('id', '=', id)
      .execute();
    await audit(app, tx, actor, 'agent.owner_link', id);
  });
  return { url: claimed ? ownerUrl(app, token) : claimUrl(app, token) };
}
