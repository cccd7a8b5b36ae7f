import { updateStudy } from '../../../features/studies/studies.js';
import { plain } from '../cards/card.js';
import { researcherOf } from '../research/researcher.js';
import { type ChatCommand, studyOption } from './command.js';

export default {
  summary: 'Take no new participants',
  audience: 'researcher',
  options: [studyOption],
  async run(app, caller, { option }) {
    const { slug } = await updateStudy(app, await researcherOf(app, caller), option('study'), { status: 'closed' });
    return plain(`"${slug}" is closed. Interviews under way can finish; no more invitations or rounds go out.`);
  },
} satisfies ChatCommand;
