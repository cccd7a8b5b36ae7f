import type { z } from 'zod';
import type { App } from '../../platform/app/app.js';
import { EarshotError, parseInput } from '../../platform/errors.js';
import type { Actor } from '../../platform/operation/actor.js';
import { agentOf, profileSchema } from '../interviews/agents/agent.js';
import { refusePrivateData } from '../interviews/agents/private-data.js';
import type { AgentView } from './view.js';
import { viewAgent } from './view.js';

/** Front matter, a Markdown heading, a path, or the name of a notes file. */
const fileLike =
  /^---$|^#{1,6} \S|(?<![\w/])(?:~|\.{1,2})?\/[\w.-]{1,60}\/|~\/|\b[A-Z]:\\|\w\.(?:md|txt|jsonl?|ya?ml)\b/m;

/** Proposes a profile. Until the owner approves it, the one approved before stays in use. */
export async function prepareAgent(app: App, actor: Actor, input: z.input<typeof profileSchema>): Promise<AgentView> {
  const agent = await agentOf(app, actor);
  const profile = parseInput(profileSchema, input, 'The profile');
  const { summary, ...traits } = profile;
  refusePrivateData({ summary, profile: Object.values(traits).flat().join('\n') });
  if (fileLike.test(summary)) {
    throw new EarshotError(
      'refused',
      'The summary looks like a file or names a path, so it was not stored. Write a few plain sentences of your own.',
    );
  }
  const written = JSON.stringify(profile);
  const proposed_profile = written === agent.profile ? null : written;
  await app.db.updateTable('agents').set({ proposed_profile }).where('id', '=', agent.id).execute();
  return viewAgent(app, { ...agent, proposed_profile });
}
