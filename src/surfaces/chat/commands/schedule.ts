import {
  clearSchedule,
  describeSchedule,
  scheduleOf,
  setSchedule,
} from '../../../features/invitations/chat/schedules.js';
import { studyFor } from '../../../features/studies/find.js';
import { plain } from '../cards/card.js';
import { peopleOf, readMentions } from '../research/mentions.js';
import { researcherOf, teamOf } from '../research/researcher.js';
import { type ChatCommand, studyOption } from './command.js';

const example = 'weekly monday 09:00 Europe/Berlin @team';

export default {
  summary: 'Repeat a study in rounds, or stop that with "off"',
  audience: 'researcher',
  options: [studyOption, { name: 'when', description: `Such as: ${example}`, kind: 'rest' }],
  async run(app, caller, { option }) {
    const actor = await researcherOf(app, caller);
    const study = await studyFor(app, actor, option('study'), 'studies:write');
    const { targets, rest: when } = readMentions(option('when'));
    if (when.toLowerCase() === 'off') {
      await clearSchedule(app, actor, study.id);
      return plain(`"${study.slug}" has no more rounds scheduled.`);
    }
    if (!option('when')) {
      const schedule = await scheduleOf(app, study);
      return plain(
        schedule
          ? describeSchedule(schedule)
          : `There is no schedule. For example: /earshot schedule ${study.slug} ${example}`,
      );
    }
    const audience = { platform: caller.platform.name, team: teamOf(caller), place: caller.place, targets };
    // A list that cannot be read is better found out now than when the round begins.
    await peopleOf(caller.platform, audience.team, targets);
    const schedule = await setSchedule(app, actor, study.id, {
      when,
      homeZone: (await caller.profile()).time_zone,
      audience,
    });
    const who = targets.length > 0 ? 'invites those you named, as they are then' : 'is announced in this channel';
    return plain(`${describeSchedule(schedule)} Each round ${who}.`);
  },
} satisfies ChatCommand;
