import type { SelectQueryBuilder } from 'kysely';
import { z } from 'zod';
import type { App } from '../../platform/app/app.js';
import { newId } from '../../platform/ids.js';
import { emit } from '../../platform/jobs/events.js';
import { type Actor, can, need } from '../../platform/operation/actor.js';
import { pageInput, pageOf } from '../../platform/paging.js';
import type { Db, Row, Tables } from '../../platform/store/database.js';
import { fetchPage } from '../../platform/store/paging.js';
import { startOfDay } from '../../platform/time.js';
import { type Study, specOf, studiesOf, studyFor } from '../studies/find.js';
import type { Money } from '../studies/spec/agent-rules.js';

function dayOf(at: number, timeZone: string | null): string {
  try {
    return new Date(at).toLocaleDateString('sv', { timeZone: timeZone ?? 'UTC' });
  } catch {
    // The zone came from a chat platform, and this runtime does not know it.
    return dayOf(at, null);
  }
}

/** What an interview earns: what was offered when it began, or else what is offered now. */
export async function rewardFor(app: App, db: Db, study: Study, interview: Row<'interviews'>): Promise<Money | null> {
  if (interview.is_test || interview.participant_id === null || study.privacy === 'anonymous') return null;
  return (await specOf(app, interview.guide_id, db)).reward ?? study.spec.reward ?? null;
}

/**
 * Credits an approved interview, and returns the entry if one was added. A participant earns once in a round of a
 * study, so neither a repeated approval nor erasing the interview and giving it again pays twice.
 */
export async function creditReward(
  app: App,
  tx: Db,
  study: Study,
  interview: Row<'interviews'>,
): Promise<Row<'rewards'> | undefined> {
  const money = await rewardFor(app, tx, study, interview);
  if (!money) return undefined;
  const { workspace_id, study_id, participant_id, respondent, round } = interview;
  const { time_zone } = await tx
    .selectFrom('participants')
    .select('time_zone')
    .where('id', '=', participant_id)
    .executeTakeFirstOrThrow();
  const entry = await tx
    .insertInto('rewards')
    .values({
      id: newId('rwd'),
      workspace_id,
      // Approval by rule follows the last answer at once, so the time would tie the payee to a pseudonym.
      created_at: study.privacy === 'named' ? app.now() : startOfDay(app.now()),
      participant_id,
      respondent,
      study_id,
      study: study.slug,
      round,
      ...money,
      worked_on: dayOf(interview.ended_at ?? app.now(), time_zone),
      active_ms: Math.round(JSON.parse(interview.state ?? '{}').active_ms ?? 0),
    })
    .onConflict((conflict) => conflict.doNothing())
    .returningAll()
    .executeTakeFirst();
  if (!entry) return undefined;
  await emit(app, tx, {
    type: 'reward.approved',
    workspace_id,
    study_id,
    // Only a named study's event has the interview's id, since beside a payee's name it would reveal who they are.
    interview_id: study.privacy === 'named' ? interview.id : null,
    data: { reward_id: entry.id, respondent, ...money },
  });
  return entry;
}

export type Payable = Row<'rewards'> & { payee_name: string | null; payee_email: string | null };

/** Entries with who is to be paid: the person, or an agent's owner. For payouts only, behind the `integrations` scope. */
export function rewardsWithPayees(db: Db, workspaceId: string): SelectQueryBuilder<Tables, 'rewards', Payable> {
  const entries = db
    .selectFrom('rewards')
    .leftJoin('participants as person', (join) =>
      join.onRef('person.id', '=', 'rewards.participant_id').on('person.kind', '=', 'person'),
    )
    .leftJoin('agents', 'agents.id', 'rewards.participant_id')
    .where('rewards.workspace_id', '=', workspaceId)
    .selectAll('rewards')
    .select(({ fn }) => [
      fn.coalesce('person.name', 'agents.owner_name').as('payee_name'),
      fn.coalesce('person.email', 'agents.owner_email').as('payee_email'),
    ]);
  return db.selectFrom(entries.as('rewards')).selectAll('rewards');
}

export const moneyView = z.object({ amount: z.number().describe('In minor units'), currency: z.string() });
const rewardView = moneyView.extend({
  id: z.string(),
  study: z.string(),
  respondent: z.enum(['person', 'agent']),
  created_at: z.string(),
});
export const ledgerFilter = pageInput.extend({ study: z.string().optional() });
export const ledgerView = pageOf(rewardView).extend({ totals: z.array(moneyView).describe('Over all pages') });

export function totalsOf(entries: SelectQueryBuilder<Tables, 'rewards', object>): Promise<Money[]> {
  return entries
    .select(({ fn }) => ['currency', fn.sum<number>('amount').as('amount')])
    .groupBy('currency')
    .orderBy('currency')
    .execute();
}

/** The ledger, newest first. It names nobody. */
export async function listRewards(
  app: App,
  actor: Actor,
  filter: z.input<typeof ledgerFilter> = {},
): Promise<z.output<typeof ledgerView>> {
  const scope = can(actor, 'integrations') ? 'integrations' : 'interviews:read';
  need(actor, scope);
  const { study, ...page } = ledgerFilter.parse(filter);
  let entries = app.db.selectFrom('rewards').where('workspace_id', '=', actor.workspaceId);
  if (study) entries = entries.where('study_id', '=', (await studyFor(app, actor, study, scope)).id);
  if (actor.ownStudiesOnly) entries = entries.where('study_id', 'in', studiesOf(app.db, actor).select('studies.id'));
  const query = entries.select(['id', 'study', 'respondent', 'amount', 'currency', 'created_at']);
  const { items, next_cursor } = await fetchPage(query, page, 'created_at', 'desc');
  return {
    items: items.map((row) => ({ ...row, created_at: new Date(row.created_at).toISOString() })),
    next_cursor,
    totals: await totalsOf(entries),
  };
}
