import { paint, table } from '../../platform/terminal/print.js';
import { plural, shorten } from '../../platform/text.js';
import { describeScorecards } from '../interviews/quality/terminal.js';
import type { GuideCheck } from './check.js';
import type { Rehearsal } from './rehearse.js';

export function describeCheck({ questions, minutes, issues, notes }: GuideCheck): string {
  const verdict =
    issues.length > 0 ? plural(issues.length, 'issue') : 'no leading, double-barrelled or closed questions';
  return [
    `${plural(questions, 'question')}, about ${plural(minutes, 'minute')}, ${verdict}.`,
    ...issues.map(
      ({ question_id, issue, text, advice }) =>
        `\n${question_id} ${paint('yellow', issue.replace('_', '-'))}: ${shorten(text, 160)}\n   ${paint('dim', advice)}`,
    ),
    ...notes.map((note) => `\n${note}`),
  ].join('\n');
}

export function describeRehearsal({ study, check, interviews = [], transcripts = [] }: Partial<Rehearsal>): string {
  const conversations = transcripts.map(({ participant, messages }) => {
    const lines = messages.map(({ role, text }) => (role === 'participant' ? paint('cyan', `> ${text}`) : text));
    return [paint('bold', `${participant} (fictional)`), ...lines].join('\n');
  });
  return [
    ...conversations,
    check && describeCheck(check),
    describeScorecards(interviews),
    'These are test interviews with fictional participants. They stay out of findings, quotas and rewards.',
    table(
      interviews.map(({ participant, minutes, interview_id }) => [
        participant,
        `${minutes} min`,
        `earshot transcript ${study} ${interview_id}`,
      ]),
    ),
  ].join('\n\n');
}
