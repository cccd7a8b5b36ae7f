import { undeliveredIn } from '../../../features/interviews/threads/undelivered.js';
import { countInvitations } from '../../../features/invitations/chat/chat-invitations.js';
import { describeSchedule, scheduleOf } from '../../../features/invitations/chat/schedules.js';
import { type Study, studyFor } from '../../../features/studies/find.js';
import { type StudySummary, viewOf } from '../../../features/studies/view.js';
import { plural } from '../../../platform/text.js';
import { text } from '../cards/card.js';
import { studyLine } from '../cards/study-cards.js';
import { researcherOf } from '../research/researcher.js';
import { type ChatCommand, studyOption } from './command.js';

const tally = (counts: Record<string, number>, names: Record<string, string> = {}): string =>
  Object.entries(counts)
    .filter(([, count]) => count > 0)
    .map(([name, count]) => `${count} ${names[name] ?? name.replace('_', ' ')}`)
    .join(', ') || 'none';

function interviewsLine(study: Study, { interviews }: StudySummary): string {
  if (study.privacy !== 'anonymous') return tally(interviews, { consent: 'not yet agreed', active: 'under way' });
  // A count that rose right after one invitation would show who answered, so it moves a group at a time.
  const { min_group } = study.spec;
  const finished = (interviews.completed ?? 0) + (interviews.partial ?? 0);
  const groups = finished - (finished % min_group);
  return `${groups > 0 ? `at least ${groups}` : `fewer than ${min_group}`} finished (an anonymous study counts in groups)`;
}

export default {
  summary: 'Show how a study is going',
  audience: 'researcher',
  options: [studyOption],
  async run(app, caller, { option }) {
    const study = await studyFor(app, await researcherOf(app, caller), option('study'), 'studies:read');
    const view = await viewOf(app, study);
    const schedule = await scheduleOf(app, study);
    const stuck = await undeliveredIn(app, study);
    const lines = [
      `Interviews: ${interviewsLine(study, view)}`,
      `Invitations in this round: ${tally(await countInvitations(app, study), { skipped: 'not sent (opted out, or too late)' })}`,
      ...stuck.map(({ count, failure }) => `${plural(count, 'message')} not delivered. ${failure}`),
      ...(schedule ? [describeSchedule(schedule)] : []),
    ];
    return { parts: [{ style: 'title', text: studyLine(view).text }, text(lines.join('\n'))] };
  },
} satisfies ChatCommand;
