import type { Db } from '../../../platform/store/database.js';
import type { Row } from '../../../platform/store/tables/core.js';

/** The interviewer's message that an answer replies to, leaving reminders and other notices aside. */
export function askedBefore(
  db: Db,
  answer: Pick<Row<'messages'>, 'interview_id' | 'seq'>,
): Promise<Row<'messages'> | undefined> {
  return db
    .selectFrom('messages')
    .selectAll()
    .where('interview_id', '=', answer.interview_id)
    .where('seq', '<', answer.seq)
    .where('role', '=', 'interviewer')
    .where('kind', '!=', 'notice')
    .orderBy('seq', 'desc')
    .limit(1)
    .executeTakeFirst();
}
