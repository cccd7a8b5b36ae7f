import { z } from 'zod';
import type { App } from '../../platform/app/app.js';
import { sameSecret, sign } from '../../platform/app/secrets.js';
import { EarshotError } from '../../platform/errors.js';
import { digest, newToken } from '../../platform/ids.js';
import { canMail, emailAddress, sendMail } from '../../platform/network/mail.js';
import type { Db } from '../../platform/store/database.js';
import { type Agent, findAgent } from '../interviews/agents/agent.js';
import { choiceOf, recordChoice } from '../interviews/agents/choices.js';
import { admitsAgents, tookPart } from '../interviews/agents/eligibility.js';
import { findStudy } from '../studies/find.js';
import { line } from '../studies/spec/question.js';
import { claimUrl, issueAgentKey } from './registration.js';

export const claimInput = z.object({
  name: line(100),
  email: emailAddress,
  /** From the mailed link, where the server can send mail. */
  proof: z.string().optional(),
  automatic: z.coerce.boolean().default(false),
});

export function ownerUrl(app: App, token: string): string {
  return `${app.publicUrl}/agents/owner/${token}`;
}

const spentClaim = (): EarshotError =>
  new EarshotError(
    'not_found',
    "This claim link was used or is not known. Ask the server's administrator for a new one.",
  );

export async function agentToClaim(app: App, token: string): Promise<Agent> {
  const agent = await findAgent(app.db, 'claim_hash', digest(token));
  if (!agent) throw spentClaim();
  return agent;
}

/** Finds the agent for an owner's link. That link is the owner's only credential, and the agent never learns it. */
export async function ownedAgent(app: App, token: string): Promise<Agent> {
  const agent = await findAgent(app.db, 'owner_hash', digest(token));
  if (agent) return agent;
  throw new EarshotError('not_found', "This owner's link is not known. Ask the server's administrator for a new one.");
}

const proofOf = (app: App, token: string, email: string): string => sign(app, 'agent-claim', `${token} ${email}`);

/** The mail holds nothing that the agent chose, since anyone may have registered it. */
export async function mailClaimLink(app: App, token: string, email: string): Promise<void> {
  await agentToClaim(app, token);
  const url = `${claimUrl(app, token)}?${new URLSearchParams({ email, proof: proofOf(app, token, email) })}`;
  const text = `Open this link to confirm your address and claim your agent:\n\n${url}\n\nIf you did not ask for this, ignore it.`;
  await sendMail(app, { to: email, subject: 'Claim your agent on Earshot', text });
}

/** Uses up the claim link, and returns the token for the owner's own link. */
export async function claimAgent(app: App, token: string, claim: z.output<typeof claimInput>): Promise<string> {
  if (canMail(app) && !sameSecret(claim.proof ?? '', proofOf(app, token, claim.email)))
    throw new EarshotError('forbidden', 'That address is not confirmed. Open the link that was mailed to it.');
  const owner = newToken();
  const claimed = await app.db
    .updateTable('agents')
    .set({
      claim_hash: null,
      owner_hash: digest(owner),
      owner_name: claim.name,
      owner_email: claim.email,
      automatic: claim.automatic ? 1 : 0,
    })
    .where('claim_hash', '=', digest(token))
    .returning('id')
    .executeTakeFirst();
  if (!claimed) throw spentClaim();
  return owner;
}

/** `seen` is the digest of the proposal that the owner read, so that the agent cannot swap it meanwhile. */
export async function decideProfile(app: App, agent: Agent, seen: string, approve: boolean): Promise<void> {
  const proposed = agent.proposed_profile;
  if (proposed === null || digest(proposed) !== seen) {
    throw new EarshotError(
      'conflict',
      'The agent changed its profile after you opened the page. Reload it and read again.',
    );
  }
  await app.db
    .updateTable('agents')
    .set({ proposed_profile: null, ...(approve && { profile: proposed }) })
    .where('id', '=', agent.id)
    .where('proposed_profile', '=', proposed)
    .execute();
}

export async function setAutomatic(app: App, agent: Agent, on: boolean): Promise<void> {
  await app.db
    .updateTable('agents')
    .set({ automatic: on ? 1 : 0 })
    .where('id', '=', agent.id)
    .execute();
}

/** Lets an agent take one study. It needs this while automatic participation is off. */
export async function allowStudy(app: App, agent: Agent, slug: string): Promise<void> {
  await app.db.transaction().execute(async (tx) => {
    const study = await findStudy(app, agent.workspace_id, slug, tx);
    if (!(await admitsAgents(app, tx, study))) throw new EarshotError('forbidden', 'That study is not open to agents.');
    const choice = await choiceOf(app, tx, agent.id, study);
    if (choice === 'accepted' || choice === 'withdrawn') throw tookPart(study);
    await recordChoice(app, tx, agent.id, study, 'allowed');
  });
}

/** Ends every way in: the keys, and an AgentCast client's signing key. */
export async function revokeAccess(app: App, db: Db, agentId: string): Promise<void> {
  const revoked_at = app.now();
  await db.updateTable('agents').set({ revoked_at, public_key: null }).where('id', '=', agentId).execute();
  await db
    .updateTable('keys')
    .set({ revoked_at })
    .where('participant_id', '=', agentId)
    .where('revoked_at', 'is', null)
    .execute();
}

/** Replaces the agent's key, also after its owner revoked it. */
export function rotateKey(app: App, agent: Agent): Promise<string> {
  return app.db.transaction().execute(async (tx) => {
    await revokeAccess(app, tx, agent.id);
    const restored = await tx
      .updateTable('agents')
      .set({ revoked_at: null })
      .where('id', '=', agent.id)
      .where('barred', '=', 0)
      .returning('id')
      .executeTakeFirst();
    if (restored) return issueAgentKey(app, tx, agent);
    throw new EarshotError('forbidden', "The server's administrator revoked this agent, so it can have no new key.");
  });
}

export function revokeByOwner(app: App, agent: Agent): Promise<void> {
  return app.db.transaction().execute((tx) => revokeAccess(app, tx, agent.id));
}
