import { inviteInChat } from '../../../features/invitations/chat/chat-invitations.js';
import { studyFor } from '../../../features/studies/find.js';
import { EarshotError } from '../../../platform/errors.js';
import { plural } from '../../../platform/text.js';
import { plain } from '../cards/card.js';
import { peopleOf, readMentions } from '../research/mentions.js';
import { researcherOf, teamOf } from '../research/researcher.js';
import { type ChatCommand, studyOption } from './command.js';

export default {
  summary: 'Invite people, a channel, a user group or a role by direct message',
  audience: 'researcher',
  options: [studyOption, { name: 'who', description: '@people, @groups or #channels', required: true, kind: 'rest' }],
  async run(app, caller, { option }) {
    const actor = await researcherOf(app, caller);
    const { slug } = await studyFor(app, actor, option('study'), 'studies:write');
    const { targets } = readMentions(option('who'));
    if (targets.length === 0) throw new EarshotError('invalid_input', 'That names nobody. Mention them with @ or #.');
    const people = await peopleOf(caller.platform, teamOf(caller), targets);
    const { queued, already } = await inviteInChat(app, actor, slug, caller.platform.name, people);
    const repeated =
      already > 0 ? ` ${plural(already, 'person was', 'people were')} invited to this round before.` : '';
    return plain(
      `Inviting ${plural(queued, 'person', 'people')}, one after another.${repeated}`,
      `Anyone who opted out is left alone. /earshot status ${slug} shows how far it is.`,
    );
  },
} satisfies ChatCommand;
