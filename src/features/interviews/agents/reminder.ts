import { z } from 'zod';
import type { App } from '../../../platform/app/app.js';
import type { Interview } from '../../../platform/store/database.js';
import { specOf } from '../../studies/find.js';
import { type Reply, replySchema } from '../reply.js';
import { findAgent, profileIn } from './agent.js';
import { deadlineOf } from './deadline.js';
import { awaitsTask, groundsSchema, type Memory } from './grounding.js';

export const answerReply = replySchema.extend({ reminder: z.string().optional() });
export type AnswerReply = z.output<typeof answerReply>;

function recollection(memory: Memory): string {
  return memory.found
    ? `Your last memory search found: ${JSON.stringify(memory.found)}`
    : 'Your last memory search found nothing.';
}

/** Adds what an agent should keep in mind: whom it speaks for, what it last recalled, and what the next answer needs. */
export async function withReminder(app: App, { respondent }: Interview, reply: Reply): Promise<AnswerReply> {
  if (respondent !== 'agent') return reply;
  const { interview_id: id, finished } = reply;
  const interview = await app.db.selectFrom('interviews').selectAll().where('id', '=', id).executeTakeFirstOrThrow();
  const agent = await findAgent(app.db, 'id', interview.participant_id);
  const spec = await specOf(app, interview.guide_id);
  const last = await app.db
    .selectFrom('messages')
    .select('meta')
    .where('interview_id', '=', id)
    .where('role', '=', 'participant')
    .where('kind', '!=', 'control')
    .where('seq', '<', app.db.selectFrom('messages').select('seq').where('id', '=', reply.message_id))
    .orderBy('seq', 'desc')
    .limit(1)
    .executeTakeFirst();
  const { memory } = groundsSchema.parse(JSON.parse(last?.meta ?? '{}'));
  const summary = profileIn(agent?.profile ?? null)?.summary;
  const lines = [
    `You answer as an AI agent${agent ? `, ${agent.speaks_for === 'owner' ? 'for your owner' : 'for yourself'}` : ''}.`,
    summary && `Your approved summary: ${JSON.stringify(summary)}`,
    memory && recollection(memory),
    ...(finished
      ? ['The interview is over.']
      : [
          spec.agent_grounding && 'Search your memory for this question, and submit the result with your answer.',
          awaitsTask(spec, interview) && 'This is a hands-on task: record what you really did, or that you could not.',
          `Say only what you know; "I don't know" is a good answer.`,
          `Finish by ${new Date(deadlineOf(interview)).toISOString()}.`,
        ]),
  ];
  return { ...reply, reminder: lines.filter(Boolean).join('\n') };
}
