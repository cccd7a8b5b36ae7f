import { ensureParticipant } from '../../../features/participants/identity.js';
import { studyFor } from '../../../features/studies/find.js';
import { addResearcher } from '../../../features/studies/studies.js';
import { EarshotError } from '../../../platform/errors.js';
import { plural } from '../../../platform/text.js';
import { plain } from '../cards/card.js';
import { identityOf } from '../platform.js';
import { readMentions } from '../research/mentions.js';
import { researcherOf } from '../research/researcher.js';
import { type ChatCommand, studyOption } from './command.js';

export default {
  summary: 'Let colleagues work on a study and see its results',
  audience: 'researcher',
  options: [studyOption, { name: 'who', description: '@people', required: true, kind: 'rest' }],
  async run(app, caller, { option }) {
    const actor = await researcherOf(app, caller);
    const { slug } = await studyFor(app, actor, option('study'), 'studies:write');
    const { targets } = readMentions(option('who'));
    if (targets.length === 0 || targets.some(({ kind }) => kind !== 'person')) {
      throw new EarshotError('invalid_input', 'Researchers are added by name. Mention each with @.');
    }
    for (const { id: user } of targets) {
      const person = await ensureParticipant(app, app.db, actor.workspaceId, identityOf({ ...caller, user }));
      await addResearcher(app, actor, slug, person.id);
    }
    return plain(`Added ${plural(targets.length, 'researcher')} to "${slug}".`);
  },
} satisfies ChatCommand;
