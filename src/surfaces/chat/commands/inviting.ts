// The commands that bring people to a study.

import { audit } from '../../../features/access/audit.js';
import { inviteInChat, needOpen } from '../../../features/invitations/chat/chat-invitations.js';
import {
  clearSchedule,
  describeSchedule,
  scheduleOf,
  setSchedule,
} from '../../../features/invitations/chat/schedules.js';
import { studyFor } from '../../../features/studies/find.js';
import { EarshotError } from '../../../platform/errors.js';
import { plural } from '../../../platform/text.js';
import { plain } from '../cards/card.js';
import { invitationCard } from '../cards/study-cards.js';
import { peopleOf, readMentions } from '../research/mentions.js';
import { researcherOf, teamOf } from '../research/researcher.js';
import { type ChatCommand, studyOption } from './command.js';

export const invite: ChatCommand = {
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
};

export const announce: ChatCommand = {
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
};

const example = 'weekly monday 09:00 Europe/Berlin @team';

export const schedule: ChatCommand = {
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
};
