import type { App } from '../../../platform/app/app.js';
import type { Report, Unit } from '../../analysis/results/schemas.js';
import { groupBy } from '../../coding/counting.js';
import {
  type InterviewView,
  type MessageView,
  viewInterviews,
  viewMessage,
} from '../../interviews/transcripts/transcripts.js';
import type { Study } from '../../studies/find.js';
import { readableInterviews } from '../../studies/minimum-group.js';

export type FullTranscript = InterviewView & { messages: MessageView[] };

/** All that an export is made from. */
export interface Corpus {
  study: Study;
  transcripts: FullTranscript[];
  report: Report | null;
}

/** Every transcript that a researcher may read, except test interviews. The caller must have called `studyToRead`. */
export async function readTranscripts(app: App, study: Study): Promise<FullTranscript[]> {
  const readable = readableInterviews(app.db, study).where('is_test', '=', 0);
  // Ids are random, so in an anonymous study the order says nothing.
  const interviews = await readable
    .selectAll()
    .orderBy(study.privacy === 'anonymous' ? 'round' : 'created_at')
    .orderBy('id')
    .execute();
  const rows = await app.db
    .selectFrom('messages')
    .selectAll()
    .where('interview_id', 'in', readable.select('interviews.id'))
    .where('kind', '!=', 'control')
    .orderBy('seq')
    .execute();
  const messages = groupBy(rows, (row) => row.interview_id);
  return (await viewInterviews(app.db, study, interviews)).map((view) => ({
    ...view,
    messages: messages.get(view.id)?.map(viewMessage) ?? [],
  }));
}

/** Who said a message, as every export labels it. */
export function labelOf({ participant, respondent }: InterviewView, { role, speaker }: MessageView): string {
  if (role === 'interviewer') return 'Interviewer';
  return `${participant}${speaker ? `, ${speaker}` : ''}${respondent === 'agent' ? ' (AI agent)' : ''}`;
}

export function unitsByMessage(report: Report | null): Map<string, Unit[]> {
  return groupBy(report?.units ?? [], (unit) => unit.message_id);
}
