import { updateStudy } from '../../../features/studies/studies.js';
import { plain } from '../cards/card.js';
import { researcherOf } from '../research/researcher.js';
import { type ChatCommand, studyOption } from './command.js';

export default {
  summary: 'Open a draft or a closed study',
  audience: 'researcher',
  options: [studyOption],
  async run(app, caller, { option }) {
    const { slug } = await updateStudy(app, await researcherOf(app, caller), option('study'), { status: 'open' });
    return plain(`"${slug}" is open.`);
  },
} satisfies ChatCommand;
