import { z } from 'zod';
import type { App } from '../../platform/app/app.js';
import { EarshotError, parseInput } from '../../platform/errors.js';
import { type Actor, need } from '../../platform/operation/actor.js';
import type { Interview, Row } from '../../platform/store/database.js';
import { lockInterview } from '../../platform/store/database.js';
import type { Decision } from '../../platform/store/tables/agents.js';
import { audit } from '../access/audit.js';
import { moveReputation } from '../interviews/agents/agent.js';
import { noInterview } from '../interviews/interview.js';
import { type Study, studyFor } from '../studies/find.js';
import { creditReward, moneyView, rewardFor } from './ledger.js';

export const decisions = ['approved', 'rejected'] as const;

export const reviewInput = z.object({
  decision: z.enum(decisions),
  reason: z.string().trim().min(1).max(500).optional().describe('An agent and its owner see it'),
});
export const reviewView = z.object({
  interview_id: z.string(),
  decision: z.enum(decisions),
  reward: moneyView.nullable().describe('What the ledger holds for it'),
  changed: z.boolean().describe('False when it had been decided so before'),
});
export type Review = z.output<typeof reviewView>;

interface Verdict {
  decision: Decision;
  decided_by: 'rule' | 'researcher';
  reason?: string;
}

export function isReviewable({ status, is_test, state }: Interview): boolean {
  return status === 'completed' && !is_test && state !== null;
}

/** Records a decision with all that follows from it. A researcher can overturn a rejection; an approval is final. */
export function decide(app: App, actor: Actor, study: Study, id: string, verdict: Verdict): Promise<Review> {
  return app.db.transaction().execute(async (tx) => {
    const interview = await lockInterview(app, tx, id);
    if (!interview) throw noInterview();
    if (!isReviewable(interview)) {
      throw new EarshotError(
        'conflict',
        'Only a completed interview is reviewed, and no test or import. List the submissions to see which are.',
      );
    }
    const before = await tx.selectFrom('reviews').selectAll().where('id', '=', id).executeTakeFirst();
    const offered = await rewardFor(app, tx, study, interview);
    if (before && (before.decision === verdict.decision || verdict.decided_by === 'rule'))
      return { interview_id: id, decision: before.decision, reward: before.rewarded ? offered : null, changed: false };
    if (before?.decision === 'approved') {
      throw new EarshotError(
        'conflict',
        'This interview was approved, and an approval is final: it may have been paid.',
      );
    }
    const { decision, decided_by, reason = null } = verdict;
    const entry = decision === 'approved' && (await creditReward(app, tx, study, interview));
    const review = { created_at: app.now(), decision, decided_by, reason, rewarded: entry ? 1 : 0 } as const;
    await tx
      .insertInto('reviews')
      .values({ id, workspace_id: interview.workspace_id, ...review })
      .onConflict((conflict) => conflict.column('id').doUpdateSet(review))
      .execute();
    await moveReputation(tx, interview.participant_id, before ? 'overturned' : decision);
    if (decided_by === 'researcher') await audit(app, tx, actor, `interview.${decision}`, id);
    return { interview_id: id, decision, reward: entry ? offered : null, changed: true };
  });
}

export async function reviewInterview(
  app: App,
  actor: Actor,
  interviewId: string,
  input: z.input<typeof reviewInput>,
): Promise<Review> {
  need(actor, 'interviews:write');
  const verdict = parseInput(reviewInput, input, 'The review');
  const interview = await app.db
    .selectFrom('interviews')
    .select('study_id')
    .where('id', '=', interviewId)
    .where('workspace_id', '=', actor.workspaceId)
    .executeTakeFirst();
  if (!interview) throw noInterview();
  const study = await studyFor(app, actor, interview.study_id, 'interviews:write');
  return decide(app, actor, study, interviewId, { ...verdict, decided_by: 'researcher' });
}

export function reviewOf(app: App, interviewId: string): Promise<Row<'reviews'> | undefined> {
  return app.db.selectFrom('reviews').selectAll().where('id', '=', interviewId).executeTakeFirst();
}
