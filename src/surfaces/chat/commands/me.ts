import { createSignInLink } from '../../../features/access/sessions.js';
import { findParticipant } from '../../../features/participants/identity.js';
import { participantActor } from '../../../platform/operation/actor.js';
import { note, type Part, plain } from '../cards/card.js';
import { identityOf } from '../platform.js';
import type { ChatCommand } from './command.js';

export default {
  summary: 'Get a link to read, download or erase your own answers',
  audience: 'participant',
  options: [],
  async run(app, caller) {
    const links: Part[] = [];
    for (const workspaceId of await caller.platform.workspacesOf(caller.user, caller.team)) {
      const person = await findParticipant(app.db, workspaceId, identityOf(caller));
      if (!person) continue;
      const { url } = await createSignInLink(app, participantActor(workspaceId, person.id), { as: 'participant' });
      links.push({ style: 'link', text: 'Open your interviews', url });
    }
    if (links.length === 0) return plain('No interview is linked to you. Anonymous ones are not, once they end.');
    return { parts: [...links, note('The link signs you in once and expires soon. Do not pass it on.')] };
  },
} satisfies ChatCommand;
