import { audit } from '../../../features/access/audit.js';
import { needOpen } from '../../../features/invitations/chat/chat-invitations.js';
import { studyFor } from '../../../features/studies/find.js';
import { plain } from '../cards/card.js';
import { invitationCard } from '../cards/study-cards.js';
import { researcherOf } from '../research/researcher.js';
import { type ChatCommand, studyOption } from './command.js';

export default {
  summary: 'Post a "Take part" button in this channel',
  audience: 'researcher',
  options: [studyOption],
  async run(app, caller, { option }) {
    const actor = await researcherOf(app, caller);
    const study = await studyFor(app, actor, option('study'), 'studies:write');
    needOpen(study);
    await caller.platform.post(caller.place, invitationCard(study, false));
    await audit(app, app.db, actor, 'study.announce', study.slug);
    return plain('Announced. Nobody in the channel sees who presses the button.');
  },
} satisfies ChatCommand;
