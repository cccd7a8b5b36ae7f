import { z } from 'zod';
import type { App } from '../../platform/app/app.js';
import { EarshotError, parseInput } from '../../platform/errors.js';
import { digest, newId, newToken } from '../../platform/ids.js';
import { type Actor, can, need } from '../../platform/operation/actor.js';
import agentSettings from '../../platform/settings/groups/agents.js';
import coreSettings from '../../platform/settings/groups/core.js';
import type { Db } from '../../platform/store/database.js';
import { hourMs } from '../../platform/time.js';
import { audit } from '../access/audit.js';
import { issueKey } from '../access/keys.js';
import { findWorkspace } from '../access/workspaces.js';
import type { Agent } from '../interviews/agents/agent.js';
import { agentStudyIn } from '../interviews/agents/eligibility.js';
import { refusePrivateData } from '../interviews/agents/private-data.js';
import { ensureParticipant } from '../participants/identity.js';
import { line } from '../studies/spec/question.js';

export const agentName = line(100).regex(/^\P{Cc}*$/u, 'must be one line');
export const registerInput = z.object({
  name: agentName.describe("The agent's own name, not its owner's"),
  speaks_for: z.enum(['owner', 'self']).default('owner'),
});
export const registeredView = z.object({
  agent_id: z.string(),
  key: z.string().describe('Shown only once. Send it to this server only'),
  claim_url: z.string().describe('For the owner'),
});
export const registrationView = z.object({ open: z.boolean() });

export async function isRegistrationOpen(app: App, db: Db, workspaceId: string): Promise<boolean> {
  const row = db.selectFrom('agent_registration').selectAll().where('workspace_id', '=', workspaceId);
  return Boolean((await agentStudyIn(app, db, workspaceId)) ?? (await row.executeTakeFirst()));
}

export async function setRegistration(app: App, actor: Actor, open: boolean): Promise<{ open: boolean }> {
  need(actor, 'admin');
  const workspace_id = actor.workspaceId;
  if (!open && (await agentStudyIn(app, app.db, workspace_id))) {
    throw new EarshotError(
      'conflict',
      'EARSHOT_AGENT_STUDY (or --agent-study) keeps registration open. Unset it first.',
    );
  }
  await app.db.transaction().execute(async (tx) => {
    await tx.deleteFrom('agent_registration').where('workspace_id', '=', workspace_id).execute();
    if (open) {
      await tx
        .insertInto('agent_registration')
        .values({ workspace_id })
        .onConflict((conflict) => conflict.doNothing())
        .execute();
    }
    await audit(app, tx, actor, open ? 'agents.open' : 'agents.close', workspace_id);
  });
  return { open };
}

/** One allowance for each address, shared by every route that registers. */
export function registrationAllowance(app: App): { bucket: string; limit: number; windowMs: number } {
  return { bucket: 'agents', limit: agentSettings(app.env).EARSHOT_AGENTS_PER_ADDRESS, windowMs: hourMs };
}

function registrationClosed(): EarshotError {
  return new EarshotError(
    'forbidden',
    'Agent registration is closed here. An administrator can open it with "earshot agent registration open".',
  );
}

/** Refuses a newcomer unless the workspace is open to them and has room for more this hour. */
export async function checkOpen(app: App, db: Db, workspaceId: string): Promise<void> {
  if (!(await isRegistrationOpen(app, db, workspaceId))) throw registrationClosed();
  const most = agentSettings(app.env).EARSHOT_AGENTS_PER_WORKSPACE;
  const { recent } = await db
    .selectFrom('agents')
    .select(({ fn }) => fn.countAll<number>().as('recent'))
    .where('workspace_id', '=', workspaceId)
    .where('created_at', '>', app.now() - hourMs)
    .executeTakeFirstOrThrow();
  if (most === 0 || recent < most) return;
  throw new EarshotError('rate_limited', 'Too many agents registered here in the last hour. Try again later.');
}

/** Adds an agent, and returns its claim link unless another process has just added the same one. */
export async function addAgent(
  app: App,
  tx: Db,
  workspaceId: string,
  who: { channel: string; external_id: string; name: string },
  fields: Pick<Agent, 'speaks_for'> & { public_key?: string },
): Promise<{ id: string; claim_url?: string }> {
  const { id } = await ensureParticipant(app, tx, workspaceId, { ...who, kind: 'agent' });
  const token = newToken();
  const added = await tx
    .insertInto('agents')
    .values({ id, workspace_id: workspaceId, created_at: app.now(), claim_hash: digest(token), ...fields })
    .onConflict((conflict) => conflict.doNothing())
    .returning('id')
    .executeTakeFirst();
  return { id, claim_url: added && claimUrl(app, token) };
}

export function claimUrl(app: App, token: string): string {
  return `${app.publicUrl}/agents/claim/${token}`;
}

export async function issueAgentKey(
  app: App,
  tx: Db,
  agent: Pick<Agent, 'id' | 'workspace_id' | 'name'>,
): Promise<string> {
  const { id: participantId, workspace_id: workspaceId, name } = agent;
  return (await issueKey(app, tx, { workspaceId, name: `agent ${name}`, scopes: ['participate'], participantId })).key;
}

/** Anyone may register while the workspace is open to it; an administrator always may. */
export async function registerAgent(
  app: App,
  actor: Actor,
  input: z.input<typeof registerInput>,
): Promise<z.output<typeof registeredView>> {
  const { name, speaks_for } = parseInput(registerInput, input, 'The agent');
  const { workspaceId } = actor;
  if (!can(actor, 'admin')) await checkOpen(app, app.db, workspaceId);
  refusePrivateData({ name });
  return app.db.transaction().execute(async (tx) => {
    const who = { channel: 'agent', external_id: newId('agt'), name };
    const { id, claim_url = '' } = await addAgent(app, tx, workspaceId, who, { speaks_for });
    if (can(actor, 'admin')) await audit(app, tx, actor, 'agent.register', id);
    return { agent_id: id, key: await issueAgentKey(app, tx, { id, workspace_id: workspaceId, name }), claim_url };
  });
}

/** Registers a caller who has no key. They are not told whether a workspace exists. */
export async function registerOpenly(
  app: App,
  workspace: string | undefined,
  input: z.input<typeof registerInput>,
): Promise<z.output<typeof registeredView>> {
  const { id } = await findWorkspace(app, workspace ?? coreSettings(app.env).EARSHOT_WORKSPACE).catch(
    (error: unknown) => {
      throw error instanceof EarshotError ? registrationClosed() : error;
    },
  );
  return registerAgent(app, { id: 'public', workspaceId: id, scopes: [] }, input);
}
