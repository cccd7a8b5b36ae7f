import { z } from 'zod';
import type { Db, Row } from '../../platform/store/database.js';
import { questionTypes } from '../studies/spec/question.js';
import type { Act, Score } from './state.js';

export const interviewStatuses = [
  'consent',
  'active',
  'paused',
  'completed',
  'partial',
  'abandoned',
  'screened_out',
  'withdrawn',
] as const;

/** One message from the interviewer, as every channel gets it. */
export const replySchema = z.object({
  interview_id: z.string(),
  message_id: z.string(),
  message: z.string(),
  kind: z.string(),
  status: z.enum(interviewStatuses),
  finished: z.boolean(),
  progress: z.object({ answered: z.number(), total: z.number() }),
  question_id: z.string().nullable(),
  speaker: z.string().optional(),
  expects: z
    .object({ type: z.enum(questionTypes), options: z.array(z.string()), min: z.number(), max: z.number() })
    .optional()
    .describe('Set when a structured answer is wanted'),
  confirmation: z.string().optional().describe('Set when a yes or no would confirm a stop, an erasure or a value'),
});
export type Reply = z.output<typeof replySchema>;

/** The part of a reply that is kept in its message's `meta`. */
export const replyMeta = replySchema.pick({
  status: true,
  finished: true,
  progress: true,
  speaker: true,
  expects: true,
  confirmation: true,
});
export type ReplyMeta = z.output<typeof replyMeta>;

/** The rest of an interviewer message's `meta`. Participants never get it. */
export interface TurnNotes {
  act?: Act;
  /** Why `guided` worded it in place of a model. */
  fallback?: string;
  model?: string;
  /** The faults of the wordings that were refused before anyone saw them. */
  refused?: string[];
  handoff?: { from: string; to: string; scores: Record<string, Score> };
  /** The follow-ups that the question before could still have had. */
  depth_left?: number;
  /** How many sentences the question itself has, so that it can be put again. */
  question_sentences?: number;
  spoken?: boolean;
}

export function replyOf(
  message: Pick<Row<'messages'>, 'id' | 'interview_id' | 'text' | 'kind' | 'question_id' | 'meta'>,
): Reply {
  const { interview_id, id: message_id, text, kind, question_id } = message;
  return { interview_id, message_id, message: text, kind, question_id, ...replyMeta.parse(JSON.parse(message.meta)) };
}

/** The interviewer's latest message, leaving reminders and other notices aside. */
export async function lastReply(db: Db, interviewId: string): Promise<Reply | undefined> {
  const message = await db
    .selectFrom('messages')
    .selectAll()
    .where('interview_id', '=', interviewId)
    .where('role', '=', 'interviewer')
    .where('kind', '!=', 'notice')
    .orderBy('seq', 'desc')
    .limit(1)
    .executeTakeFirst();
  return message && replyOf(message);
}

/** The interviewer's message that an answer replies to, leaving reminders and other notices aside. */
export function askedBefore(
  db: Db,
  answer: Pick<Row<'messages'>, 'interview_id' | 'seq' | 'question_id'>,
): Promise<Row<'messages'> | undefined> {
  return (
    db
      .selectFrom('messages')
      .selectAll()
      .where('interview_id', '=', answer.interview_id)
      .where('seq', '<', answer.seq)
      .where('role', '=', 'interviewer')
      .where('kind', '!=', 'notice')
      // A late addition is filed under an earlier question than the one before it.
      .$if(answer.question_id !== null, (query) =>
        query.where((eb) => eb('question_id', 'is', null).or('question_id', '=', answer.question_id)),
      )
      .orderBy('seq', 'desc')
      .limit(1)
      .executeTakeFirst()
  );
}
