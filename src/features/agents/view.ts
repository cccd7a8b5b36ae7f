import { z } from 'zod';
import type { App } from '../../platform/app/app.js';
import type { Agent } from '../interviews/agents/agent.js';
import { isVerified, profileIn, profileSchema } from '../interviews/agents/agent.js';
import { moneyView, totalsOf } from '../rewards/ledger.js';

export const agentView = z.object({
  agent_id: z.string(),
  name: z.string(),
  speaks_for: z.enum(['owner', 'self']),
  status: z.enum(['unclaimed', 'claimed', 'revoked']),
  automatic: z.boolean().describe('Whether the owner lets it take any study without asking'),
  profile: profileSchema.nullable().describe('As the owner approved it'),
  proposed_profile: profileSchema.nullable().describe('Waiting for the owner'),
  verified_until: z.string().nullable(),
  reputation: z.number(),
  earned: z.array(moneyView),
});

export type AgentView = z.output<typeof agentView>;

export function statusOf(agent: Pick<Agent, 'revoked_at' | 'owner_hash'>): AgentView['status'] {
  if (agent.revoked_at !== null) return 'revoked';
  return agent.owner_hash === null ? 'unclaimed' : 'claimed';
}

export async function viewAgent(app: App, agent: Agent): Promise<AgentView> {
  const { id, name, speaks_for, reputation } = agent;
  return {
    agent_id: id,
    name,
    speaks_for,
    status: statusOf(agent),
    automatic: agent.automatic === 1,
    profile: profileIn(agent.profile),
    proposed_profile: profileIn(agent.proposed_profile),
    verified_until: isVerified(app, agent) ? new Date(agent.verified_until ?? 0).toISOString() : null,
    reputation,
    earned: await totalsOf(app.db.selectFrom('rewards').where('participant_id', '=', id)),
  };
}
