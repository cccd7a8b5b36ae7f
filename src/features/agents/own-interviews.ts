import { z } from 'zod';
import type { App } from '../../platform/app/app.js';
import { EarshotError, parseInput } from '../../platform/errors.js';
import { digest, newToken } from '../../platform/ids.js';
import { type Actor, need } from '../../platform/operation/actor.js';
import type { Interview } from '../../platform/store/database.js';
import { type Agent, agentOf } from '../interviews/agents/agent.js';
import { choiceOf, recordChoice } from '../interviews/agents/choices.js';
import { expireOverdue } from '../interviews/agents/deadline.js';
import { admitsAgents, tookPart } from '../interviews/agents/eligibility.js';
import { endedForAgent, memorySchema, refusePrivateMemory } from '../interviews/agents/grounding.js';
import { refusePrivateData } from '../interviews/agents/private-data.js';
import { type AnswerReply, withReminder } from '../interviews/agents/reminder.js';
import { answerInterview } from '../interviews/answer.js';
import { noInterview } from '../interviews/interview.js';
import { owns } from '../interviews/ownership.js';
import { interviewStatuses } from '../interviews/reply.js';
import { currentReply } from '../interviews/turn/turn.js';
import { decisions } from '../rewards/review.js';
import { findStudy, studyById } from '../studies/find.js';
import { line } from '../studies/spec/question.js';
import { agentView, viewAgent } from './view.js';

export const reasonText = line(500).describe("Why, for the study's researchers");
export const declinedView = z.object({ study: z.string(), declined: z.literal(true) });
export const memoryReceipt = z.object({
  memory_token: z.string().describe('Good for one answer to this question'),
  note: z.string(),
});

const workView = z.object({
  interview_id: z.string(),
  study: z.string(),
  title: z.string(),
  status: z.enum(interviewStatuses),
  started_at: z.string(),
  review: z.enum(decisions).nullable(),
  reason: z.string().nullable(),
});
export type Work = z.output<typeof workView>;
export const standingView = agentView.extend({ interviews: z.array(workView).describe('The latest 20') });

/** An agent's interviews, the latest first. One in an anonymous study is no longer linked to it once it ends. */
export async function workOf(app: App, agent: Agent, limit: number, offset = 0): Promise<Work[]> {
  const rows = await app.db
    .selectFrom('interviews')
    .innerJoin('studies', 'studies.id', 'interviews.study_id')
    .leftJoin('reviews', 'reviews.id', 'interviews.id')
    .select(['interviews.id as interview_id', 'slug as study', 'title', 'interviews.status', 'interviews.created_at'])
    .select(['decision as review', 'reason'])
    .where('participant_id', '=', agent.id)
    .orderBy('interviews.created_at', 'desc')
    .orderBy('interviews.id')
    .limit(limit)
    .offset(offset)
    .execute();
  return rows.map(({ created_at, ...row }) => ({ ...row, started_at: new Date(created_at).toISOString() }));
}

export async function getStanding(app: App, actor: Actor): Promise<z.output<typeof standingView>> {
  await expireOverdue(app, actor.workspaceId);
  const agent = await agentOf(app, actor);
  return { ...(await viewAgent(app, agent)), interviews: await workOf(app, agent, 20) };
}

/** The agent's interview under way, and of several the one whose time runs out first. */
export async function unfinishedOf(app: App, agent: Agent, channel?: string): Promise<Interview | undefined> {
  await expireOverdue(app, agent.workspace_id);
  let query = app.db.selectFrom('interviews').selectAll().where('participant_id', '=', agent.id);
  if (channel) query = query.where('channel', '=', channel);
  return query.where('ended_at', 'is', null).orderBy('created_at').executeTakeFirst();
}

export async function resumeInterview(app: App, actor: Actor): Promise<AnswerReply> {
  const interview = await unfinishedOf(app, await agentOf(app, actor));
  if (!interview) throw new EarshotError('not_found', 'You have no interview under way. Find a study and join it.');
  return withReminder(app, interview, await currentReply(app, interview.id));
}

export async function declineStudy(
  app: App,
  actor: Actor,
  slug: string,
  why?: string,
): Promise<z.output<typeof declinedView>> {
  const agent = await agentOf(app, actor);
  const reason = parseInput(reasonText.optional(), why, 'The reason');
  refusePrivateData({ reason });
  return app.db.transaction().execute(async (tx) => {
    const study = await findStudy(app, actor.workspaceId, slug, tx);
    if (study.status !== 'open' || !(await admitsAgents(app, tx, study)))
      throw new EarshotError('study_not_open', 'That study is not open to agents, so there is nothing to decline.');
    const choice = await choiceOf(app, tx, agent.id, study);
    if (choice === 'accepted' || choice === 'withdrawn') throw tookPart(study);
    await recordChoice(app, tx, agent.id, study, 'declined', reason);
    return { study: study.slug, declined: true };
  });
}

async function underWay(app: App, actor: Actor, id: string): Promise<Interview> {
  need(actor, 'participate');
  await expireOverdue(app, actor.workspaceId);
  const interview = await app.db.selectFrom('interviews').selectAll().where('id', '=', id).executeTakeFirst();
  if (interview?.respondent !== 'agent' || !owns(actor, interview)) throw noInterview();
  if (interview.ended_at !== null) throw endedForAgent(interview);
  return interview;
}

/** Leaves for good, at no cost in reputation. The answers so far are kept, and the place goes to another. */
export async function withdraw(app: App, actor: Actor, interviewId: string, why: string): Promise<AnswerReply> {
  const agent = await agentOf(app, actor);
  const reason = parseInput(reasonText, why, 'The reason');
  refusePrivateData({ reason });
  const { channel, study_id, round } = await underWay(app, actor, interviewId);
  const reply = await answerInterview(app, actor, { interviewId, channel, signal: 'stop' });
  await recordChoice(app, app.db, agent.id, { ...(await studyById(app, study_id)), round }, 'withdrawn', reason);
  return reply;
}

/** Takes what was searched and found for the open question. A later submission replaces it, and voids its token. */
export async function submitMemory(
  app: App,
  actor: Actor,
  interviewId: string,
  input: z.input<typeof memorySchema>,
): Promise<z.output<typeof memoryReceipt>> {
  const memory = parseInput(memorySchema, input, 'The memory');
  refusePrivateMemory(memory);
  const { workspace_id } = await underWay(app, actor, interviewId);
  const { message_id: id } = await currentReply(app, interviewId);
  const memory_token = newToken('mem_');
  const fields = { created_at: app.now(), token_hash: digest(memory_token), memory: JSON.stringify(memory) };
  await app.db
    .insertInto('agent_memories')
    .values({ id, workspace_id, ...fields })
    .onConflict((conflict) => conflict.column('id').doUpdateSet(fields))
    .execute();
  const note = memory.found
    ? 'Answer from what you found.'
    : `You found nothing, so "I don't know" is the right answer.`;
  return { memory_token, note };
}
