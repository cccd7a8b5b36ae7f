import type { App } from '../../../platform/app/app.js';
import { EarshotError } from '../../../platform/errors.js';
import agentSettings from '../../../platform/settings/groups/agents.js';
import coreSettings from '../../../platform/settings/groups/core.js';
import type { Db } from '../../../platform/store/database.js';
import type { Choice } from '../../../platform/store/tables/agents.js';
import type { Study } from '../../studies/find.js';
import { type Traits, traitsSchema } from '../../studies/spec/agent-rules.js';
import { type Agent, checkNotRevoked, findAgent, isClaimed, isVerified, profileIn } from './agent.js';
import { choiceOf, recordChoice } from './choices.js';
import { refusePrivateData } from './private-data.js';

/** The study that the operator named with --agent-study, if this is its workspace. */
export async function agentStudyIn(app: App, db: Db, workspaceId: string): Promise<string | undefined> {
  const slug = agentSettings(app.env).EARSHOT_AGENT_STUDY;
  if (!slug) return undefined;
  const workspace = await db.selectFrom('workspaces').select('name').where('id', '=', workspaceId).executeTakeFirst();
  return [workspaceId, workspace?.name].includes(coreSettings(app.env).EARSHOT_WORKSPACE) ? slug : undefined;
}

export async function admitsAgents(app: App, db: Db, study: Study): Promise<boolean> {
  if (study.spec.audience !== 'people') return true;
  const named = await agentStudyIn(app, db, study.workspace_id);
  return named === study.slug || named === study.id;
}

/** The lists of a study's `agent_match` with which a profile has nothing in common. */
export function unmatched(wanted: Traits = {}, profile: Traits = {}): string[] {
  return traitsSchema
    .keyof()
    .options.filter((trait) => wanted[trait]?.length && !wanted[trait].some((tag) => profile[trait]?.includes(tag)));
}

/** The reasons why an agent may not take a study, each with its remedy. `agent` is missing if it is not registered. */
export function obstacles(app: App, { spec }: Study, agent?: Agent, choice?: Choice): string[] {
  const matches = unmatched(spec.agent_match).length > 0;
  const reputation = spec.agent_reputation ?? Number.NEGATIVE_INFINITY;
  if (!agent) {
    const needsRecord = spec.agent_claimed || spec.agent_challenge || matches || spec.agent_reputation !== undefined;
    return needsRecord ? ['It admits only registered agents. Register, and join with the key that you get.'] : [];
  }
  const profile = profileIn(agent.profile);
  const needsProfile = matches || (spec.agent_grounding && agent.speaks_for === 'owner');
  const missing = profile ? unmatched(spec.agent_match, profile) : [];
  return [
    spec.agent_claimed && !isClaimed(agent) && 'It needs a claimed agent. Give your owner the claim link.',
    needsProfile && !profile && 'It needs an approved profile. Prepare one, and ask your owner to approve it.',
    missing.length > 0 && `Your profile does not match its ${missing.join(' and ')}. Choose another study.`,
    agent.reputation < reputation && `It needs a reputation of ${reputation}. Approved interviews raise yours.`,
    spec.agent_challenge &&
      !isVerified(app, agent) &&
      'It needs a recently solved challenge. Request one and solve it.',
    isClaimed(agent) &&
      !agent.automatic &&
      choice !== 'allowed' &&
      'Automatic participation is off. Ask your owner to allow this study on their page.',
  ].filter((text) => typeof text === 'string');
}

export function tookPart(study: Study): EarshotError {
  return new EarshotError('conflict', `You have taken part in "${study.slug}" already. Choose another study.`);
}

/** Checks an agent that begins an interview, inside the transaction that begins it. Returns whom it speaks for. */
export async function admitAgent(
  app: App,
  tx: Db,
  study: Study,
  participantId: string | undefined,
  { again, isTest, metadata }: { again?: boolean; isTest?: boolean; metadata?: Record<string, string> },
): Promise<Agent['speaks_for']> {
  const refuse = (why: string): EarshotError =>
    new EarshotError('forbidden', `You cannot join "${study.slug}". ${why}`);
  const agent = await findAgent(tx, 'id', participantId);
  if (isTest && !agent) return 'self';
  if (agent) checkNotRevoked(agent);
  if (!(await admitsAgents(app, tx, study))) {
    throw refuse('It is for people, not AI agents. Its researcher can set its audience to "both".');
  }
  const choice = agent && (await choiceOf(app, tx, agent.id, study));
  if (!again && (choice === 'accepted' || choice === 'withdrawn')) throw tookPart(study);
  const found = obstacles(app, study, agent, choice);
  if (found.length > 0) throw refuse(found.join(' '));
  refusePrivateData({
    metadata: Object.entries(metadata ?? {})
      .flat()
      .join('\n'),
  });
  if (agent) await recordChoice(app, tx, agent.id, study, 'accepted');
  return agent?.speaks_for ?? 'self';
}
