import { localActor } from '../../../features/access/workspaces.js';
import { whyNoPlace } from '../../../features/interviews/admission.js';
import { findStudy } from '../../../features/studies/find.js';
import type { App } from '../../../platform/app/app.js';
import { EarshotError } from '../../../platform/errors.js';
import agentSettings from '../../../platform/settings/groups/agents.js';
import type { Check, Diagnosis } from '../diagnosis.js';

export async function checkAgentStudy(app: App): Promise<Diagnosis> {
  const subject = 'AgentCast';
  const slug = agentSettings(app.env).EARSHOT_AGENT_STUDY;
  if (!slug) return { subject, state: 'off', detail: 'No study is named.', fix: 'Set EARSHOT_AGENT_STUDY.' };
  const fault = (detail: string, fix: string): Diagnosis => ({ subject, state: 'fault', detail, fix });
  try {
    const study = await findStudy(app, (await localActor(app)).workspaceId, slug);
    const { agent_challenge, agent_grounding, agent_match, questions } = study.spec;
    const refusal = await whyNoPlace(app.db, study);
    if (refusal) throw refusal;
    if (agent_challenge || agent_grounding || agent_match || questions.some(({ hands_on }) => hands_on)) {
      return fault(
        `The study "${slug}" asks for what AgentCast clients cannot send.`,
        'Remove agent_challenge, agent_grounding, agent_match and hands-on questions, or name another study.',
      );
    }
    return { subject, state: 'ok', detail: `Guests are interviewed in "${slug}".` };
  } catch (error) {
    if (!(error instanceof EarshotError)) throw error;
    return fault(`The agent study takes no guests. ${error.message}`, 'Or name another in EARSHOT_AGENT_STUDY.');
  }
}

export default (async (app) => [await checkAgentStudy(app)]) satisfies Check;
