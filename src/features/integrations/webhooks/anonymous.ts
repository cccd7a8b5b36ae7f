import type { App } from '../../../platform/app/app.js';
import { inBatches } from '../../../platform/store/database.js';
import { startOfDay } from '../../../platform/time.js';
import { type Study, studyById } from '../../studies/find.js';
import { readableInterviews } from '../../studies/minimum-group.js';

/** The events that carry an interview's results. */
export const resultTypes = ['interview.completed', 'interview.partial', 'interview.scored'];

/** An anonymous study holds results back for a group. Its other events about a person show only when, and are dropped. */
export function admit({ privacy }: Study, type: string): 'pending' | 'held' | 'dropped' {
  if (privacy !== 'anonymous' || /^(study|analysis)\./.test(type)) return 'pending';
  return resultTypes.includes(type) ? 'held' : 'dropped';
}

async function release(app: App, lane: string, study: Study): Promise<void> {
  const held = await app.db
    .selectFrom('outbox')
    .innerJoin('interviews', 'interviews.id', 'outbox.interview_id')
    .select(['outbox.id', 'outbox.interview_id', 'interviews.round', 'interviews.respondent', 'interviews.is_test'])
    .where('outbox.status', '=', 'held')
    .where('outbox.lane', '=', lane)
    .where('outbox.created_at', '<', startOfDay(app.now()))
    .where('interviews.id', 'in', readableInterviews(app.db, study).select('interviews.id'))
    .execute();
  // Agents and rehearsals are marked in payloads, so they cannot fill up a group that hides a person.
  const isPerson = (row: (typeof held)[number]): boolean => row.respondent === 'person' && !row.is_test;
  const enough = new Set(held.filter(isPerson).map((row) => row.interview_id)).size >= study.spec.min_group;
  // The last few of a round would otherwise wait for ever.
  const ready = held.filter((row) => enough || !isPerson(row) || study.status === 'closed' || row.round < study.round);
  const now = app.now();
  await app.db.transaction().execute(async (tx) => {
    for (const ids of inBatches(ready.map(({ id }) => id))) {
      // With one time for all, they go out in the order of their random ids.
      await tx
        .updateTable('outbox')
        .set({ status: 'pending', batched: 1, created_at: now, due_at: now })
        .where('id', 'in', ids)
        .where('status', '=', 'held')
        .execute();
    }
  });
}

/** Sends an anonymous study's interviews in groups of its minimum size, and never on the day that one ended. */
export async function releaseHeld(app: App): Promise<void> {
  const groups = await app.db
    .selectFrom('outbox')
    .select(['lane', 'study_id'])
    .distinct()
    .where('status', '=', 'held')
    .where('created_at', '<', startOfDay(app.now()))
    .execute();
  for (const { lane, study_id } of groups) if (study_id) await release(app, lane, await studyById(app, study_id));
}
