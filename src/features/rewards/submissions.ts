import { z } from 'zod';
import type { App } from '../../platform/app/app.js';
import type { Listener } from '../../platform/jobs/events.js';
import { type Actor, systemActor } from '../../platform/operation/actor.js';
import { pageInput, pageOf, readCursor, toPage } from '../../platform/paging.js';
import type { Interview } from '../../platform/store/database.js';
import { conversationOf, exchangesIn, exchangeView } from '../interviews/agents/exchanges.js';
import { interviewToJudge, scoreInterview } from '../interviews/quality/scorecard.js';
import { viewInterviews } from '../interviews/transcripts/transcripts.js';
import { type Study, studyById, studyFor } from '../studies/find.js';
import { readableInterviews, studyToRead } from '../studies/minimum-group.js';
import { moneyView, rewardFor } from './ledger.js';
import { decide, decisions, isReviewable } from './review.js';

export const submissionStates = ['pending', ...decisions] as const;

export const submissionFilter = pageInput.extend({ state: z.enum(submissionStates).default('pending') });
const submissionView = z.object({
  interview_id: z.string(),
  participant: z.string(),
  respondent: z.enum(['person', 'agent']),
  trust: z.number(),
  trust_reasons: z.array(z.string()),
  state: z.enum(submissionStates),
  decided_by: z.enum(['rule', 'researcher']).nullable(),
  reason: z.string().nullable(),
  reward: moneyView.nullable().describe('What an approval earns, or earned'),
});
export const submissionList = pageOf(submissionView);
export const submissionDetail = submissionView.extend({ answers: z.array(exchangeView) });
export const agentReasonsView = z.object({
  items: z.array(z.object({ choice: z.enum(['declined', 'withdrawn']), reason: z.string(), agents: z.number() })),
});
export type Submission = z.output<typeof submissionView>;

async function trustOf(app: App, id: string): Promise<Pick<Submission, 'trust' | 'trust_reasons'>> {
  const { trust } = await scoreInterview(app, app.db, id);
  return { trust: trust.score, trust_reasons: trust.reasons.map(({ detail }) => detail) };
}

async function viewSubmission(app: App, study: Study, interview: Interview, participant: string): Promise<Submission> {
  const { id, respondent } = interview;
  const review = await app.db.selectFrom('reviews').selectAll().where('id', '=', id).executeTakeFirst();
  return {
    interview_id: id,
    participant,
    respondent,
    ...(await trustOf(app, id)),
    state: review?.decision ?? 'pending',
    decided_by: review?.decided_by ?? null,
    reason: review?.reason ?? null,
    reward: review?.decision === 'approved' && !review.rewarded ? null : await rewardFor(app, app.db, study, interview),
  };
}

/** Lists completed interviews for review: all of those by agents, and those by people who can earn a reward. */
export async function listSubmissions(
  app: App,
  actor: Actor,
  slug: string,
  filter: z.input<typeof submissionFilter> = {},
): Promise<z.output<typeof submissionList>> {
  const study = await studyToRead(app, actor, slug);
  const { state, limit, cursor } = submissionFilter.parse(filter);
  let query = readableInterviews(app.db, study)
    .leftJoin('reviews', 'reviews.id', 'interviews.id')
    .selectAll('interviews')
    .where('status', '=', 'completed')
    .where('is_test', '=', 0)
    .where('state', 'is not', null)
    .where('interviews.id', '>', cursor ? readCursor(cursor, z.string()) : '');
  query = state === 'pending' ? query.where('decision', 'is', null) : query.where('decision', '=', state);
  if (state === 'pending') {
    const paying = await payingGuides(app, study);
    query = query.where((eb) => eb('respondent', '=', 'agent').or('guide_id', 'in', ['', ...paying]));
  }
  const rows = await query
    .orderBy('interviews.id')
    .limit(limit + 1)
    .execute();
  const { items, next_cursor } = toPage(rows, limit, ({ id }) => id);
  const names = await viewInterviews(app.db, study, items);
  const viewing = items.map((interview, at) => viewSubmission(app, study, interview, names[at]?.participant ?? ''));
  return { items: await Promise.all(viewing), next_cursor };
}

/** A submission with each answer's memory and task record. */
export async function getSubmission(app: App, actor: Actor, id: string): Promise<z.output<typeof submissionDetail>> {
  const { interview, study } = await interviewToJudge(app, actor, id);
  const [view] = await viewInterviews(app.db, study, [interview]);
  const submission = await viewSubmission(app, study, interview, view?.participant ?? '');
  return { ...submission, answers: exchangesIn(await conversationOf(app, id)) };
}

/** Why agents declined a study or withdrew from it: the hundred commonest reasons. */
export async function listAgentReasons(
  app: App,
  actor: Actor,
  slug: string,
): Promise<z.output<typeof agentReasonsView>> {
  const study = await studyFor(app, actor, slug, 'interviews:read');
  const items = await app.db
    .selectFrom('agent_choices')
    .select(({ fn }) => ['choice', 'reason', fn.countAll<number>().as('agents')])
    .where('study_id', '=', study.id)
    .where('reason', 'is not', null)
    .groupBy(['choice', 'reason'])
    .orderBy('agents', 'desc')
    .orderBy('reason')
    .limit(100)
    .execute();
  return agentReasonsView.parse({ items });
}

/** Decides by the trust score. A person is never refused their reward by a rule: a low score waits for a researcher. */
export const reviewByRule: Listener = async (app, { type, interview_id, study_id }) => {
  if (type !== 'interview.completed' || !interview_id || !study_id) return;
  const study = await studyById(app, study_id);
  if (study.spec.review !== 'auto') return;
  const interview = await app.db.selectFrom('interviews').selectAll().where('id', '=', interview_id).executeTakeFirst();
  if (!interview || !isReviewable(interview)) return;
  const isAgent = interview.respondent === 'agent';
  if (!isAgent && !(await rewardFor(app, app.db, study, interview))) return;
  const { trust, trust_reasons } = await trustOf(app, interview_id);
  const passes = trust >= study.spec.review_trust;
  if (!passes && !isAgent) return;
  await decide(app, systemActor(study.workspace_id), study, interview_id, {
    decision: passes ? 'approved' : 'rejected',
    decided_by: 'rule',
    reason: passes
      ? undefined
      : [`Its trust score is ${trust}, below ${study.spec.review_trust}.`, ...trust_reasons].join(' '),
  });
};

/** The versions of a study under which an interview earns a reward. */
async function payingGuides(app: App, study: Study): Promise<string[]> {
  const guides = await app.db.selectFrom('guides').select(['id', 'spec']).where('study_id', '=', study.id).execute();
  return guides.filter(({ spec }) => study.spec.reward ?? JSON.parse(spec).reward).map(({ id }) => id);
}
