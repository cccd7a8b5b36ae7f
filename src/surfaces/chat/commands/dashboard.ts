import { createSignInLink } from '../../../features/access/sessions.js';
import { studyFor } from '../../../features/studies/find.js';
import { EarshotError } from '../../../platform/errors.js';
import { note } from '../cards/card.js';
import { dashboardRights } from '../research/dashboard-rights.js';
import { teamOf } from '../research/researcher.js';
import { type ChatCommand, studyOption } from './command.js';

export default {
  summary: 'Get a link that signs you in to the dashboard',
  audience: 'researcher',
  options: [{ ...studyOption, required: false }],
  async run(app, caller, { option }) {
    const actor = await dashboardRights(app, caller);
    const study = option('study') && (await studyFor(app, actor, option('study'), 'studies:read'));
    if (!actor.participantId) throw new EarshotError('forbidden', 'You are on no study. Ask a researcher to add you.');
    const next = study ? `/app/studies/${study.slug}` : undefined;
    const member = { platform: caller.platform.name, team: teamOf(caller), user: caller.user };
    const { url } = await createSignInLink(app, actor, { next, member });
    return {
      parts: [
        { style: 'link', text: 'Open the dashboard', url },
        note('The link signs you in once and expires soon. Do not pass it on.'),
      ],
    };
  },
} satisfies ChatCommand;
