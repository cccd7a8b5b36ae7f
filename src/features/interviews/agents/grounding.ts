import { z } from 'zod';
import type { App } from '../../../platform/app/app.js';
import { EarshotError } from '../../../platform/errors.js';
import { digest } from '../../../platform/ids.js';
import type { Db, Interview } from '../../../platform/store/database.js';
import { lockInterview } from '../../../platform/store/database.js';
import { specOf } from '../../studies/find.js';
import type { Spec } from '../../studies/spec/spec.js';
import { checkAnswer, noInterview, stateOf } from '../interview.js';
import { lastReply } from '../reply.js';
import type { Incoming } from '../turn/meaning.js';
import { type StoreResult, storeMessage } from '../turn/store.js';
import { expire, isOverdue } from './deadline.js';
import { refusePrivateData } from './private-data.js';

export const memorySchema = z.object({
  searched: z.string().trim().min(10, 'say where you looked and for what, in 10 characters or more').max(1000),
  found: z.string().trim().max(4000).optional().describe('Omit if nothing'),
});
const taskSchema = z.object({
  outcome: z.enum(['done', 'failed', 'not_possible']),
  did: z.string().trim().min(10, 'say what you did or why you could not, in 10 characters or more').max(4000),
});
export const groundingShape = {
  memory: memorySchema.optional().describe('AI agents: your memory search'),
  memory_token: z.string().max(100).optional(),
  task: taskSchema.optional().describe('AI agents: a hands-on task'),
};
/** What is kept with an agent's answer, in its message's `meta`. */
export const groundsSchema = z.object({ memory: memorySchema.optional(), task: taskSchema.optional() });
export type Memory = z.output<typeof memorySchema>;
export type Grounds = z.output<typeof groundsSchema>;
export type Grounding = Grounds & { memory_token?: string };

export function refusePrivateMemory(memory?: Memory): void {
  refusePrivateData({ 'memory search': memory?.searched, memory: memory?.found });
}

/** Whether a task record is due. A hands-on question needs one with its first answer, but not with its follow-ups. */
export function awaitsTask(spec: Spec, interview: Interview): boolean {
  const { current, questions } = stateOf(interview);
  return spec.questions.some(({ id, hands_on }) => hands_on && id === current && questions[id]?.status === 'asked');
}

async function useToken(tx: Db, interviewId: string, token: string): Promise<Memory> {
  const asked = await lastReply(tx, interviewId);
  const used = await tx
    .deleteFrom('agent_memories')
    .where('id', '=', asked?.message_id ?? '')
    .where('token_hash', '=', digest(token))
    .returning('memory')
    .executeTakeFirst();
  if (used) return JSON.parse(used.memory);
  throw new EarshotError(
    'refused',
    'That memory token is used, or is not the latest for this question. Submit your memory for this question.',
  );
}

async function groundsOf(app: App, tx: Db, interview: Interview, given: Grounding): Promise<Grounds> {
  const spec = await specOf(app, interview.guide_id, tx);
  const memory = given.memory_token === undefined ? given.memory : await useToken(tx, interview.id, given.memory_token);
  if (spec.agent_grounding && !memory) {
    throw new EarshotError(
      'refused',
      'This study needs a memory submission with each answer. Search your memory, then send memory: {searched, found} or a memory_token. Finding nothing is fine.',
    );
  }
  if (!given.task && awaitsTask(spec, interview)) {
    throw new EarshotError(
      'refused',
      'This question is a hands-on task. Send task: {outcome, did} with what you really did; the outcome is done, failed or not_possible.',
    );
  }
  return { memory, task: given.task };
}

/** Stores an agent's message under the rules for agents. A refusal stores nothing and spends no token. */
export async function storeAgentMessage(
  app: App,
  read: Interview,
  incoming: Incoming,
  grounding: Grounding = {},
): Promise<StoreResult> {
  if (incoming.text) checkAnswer(incoming.text);
  refusePrivateData({ answer: incoming.text, 'task record': grounding.task?.did });
  refusePrivateMemory(grounding.memory);
  if (isOverdue(app, read)) await expire(app, read.id);
  return app.db.transaction().execute(async (tx) => {
    const interview = await lockInterview(app, tx, read.id);
    if (!interview) throw noInterview();
    const received = await storeMessage(app, tx, read.id, { ...incoming, reopen: false }).catch((error: unknown) => {
      throw error instanceof EarshotError && error.code === 'interview_finished' ? endedForAgent(interview) : error;
    });
    if (received.outcome !== 'stored') return received;
    const { messageId } = received;
    // Only now is it known whether the words were an answer: "skip" and "stop" need no grounds.
    const { kind, meta } = await tx
      .selectFrom('messages')
      .select(['kind', 'meta'])
      .where('id', '=', messageId)
      .executeTakeFirstOrThrow();
    const grounds = kind === 'control' ? {} : await groundsOf(app, tx, interview, grounding);
    if (grounds.memory || grounds.task) {
      const grounded = JSON.stringify({ ...JSON.parse(meta), ...grounds });
      await tx.updateTable('messages').set({ meta: grounded }).where('id', '=', messageId).execute();
    }
    return received;
  });
}

/** Unlike a person, an agent cannot take an ended interview up again, since its place has gone to another. */
export function endedForAgent({ status }: Interview): EarshotError {
  const cause = status === 'partial' || status === 'abandoned' ? ': it was left, or its 24 hours ran out' : '';
  return new EarshotError('interview_finished', `This interview has finished${cause}. It takes no more answers.`);
}
