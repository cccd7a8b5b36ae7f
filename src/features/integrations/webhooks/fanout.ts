import type { z } from 'zod';
import type { App } from '../../../platform/app/app.js';
import type { Listener, StudyEvent } from '../../../platform/jobs/events.js';
import { startOfDay } from '../../../platform/time.js';
import { scoreInterview } from '../../interviews/quality/scorecard.js';
import { type Study, studyById } from '../../studies/find.js';
import { queueDelivery } from '../outbox.js';
import { admit, resultTypes } from './anonymous.js';
import { filterSchema } from './endpoints.js';

async function passes(
  app: App,
  filters: z.output<typeof filterSchema>,
  study: Study,
  event: StudyEvent,
): Promise<boolean> {
  const { events = [], tags = [], min_trust = 0, max_trust = 100 } = filters;
  if (events.length > 0 && !events.includes(event.type)) return false;
  if (tags.length > 0 && !tags.some((tag) => study.spec.tags.includes(tag))) return false;
  // A withdrawal has no score, but the receiver may hold a copy that it must erase.
  const scored = event.type.startsWith('interview.') && event.type !== 'interview.withdrawn';
  if (!scored || (min_trust === 0 && max_trust === 100)) return true;
  if (!event.interview_id || !resultTypes.includes(event.type)) return false;
  const { score } = (await scoreInterview(app, app.db, event.interview_id)).trust;
  return score >= min_trust && score <= max_trust;
}

/** With no webhook to tell, events can wait out a rush of live turns. */
export async function hasNoWebhook(app: App): Promise<boolean> {
  return !(await app.db.selectFrom('webhooks').select('id').where('status', '=', 'active').limit(1).executeTakeFirst());
}

/** Queues an event for each webhook that wants it. Hearing an event twice queues it once. */
export const fanOut: Listener = async (app, event) => {
  const { id: event_id, type, workspace_id, study_id, interview_id } = event;
  const endpoints = await app.db
    .selectFrom('webhooks')
    .select(['id', 'filters', 'created_at'])
    .where('workspace_id', '=', workspace_id)
    .where('status', '!=', 'unconfirmed')
    .where((eb) => eb('study_id', 'is', null).or('study_id', '=', study_id))
    .execute();
  if (endpoints.length === 0 || study_id === null) return;
  const study = await studyById(app, study_id);
  const status = admit(study, type);
  const erased =
    interview_id &&
    !(await app.db.selectFrom('interviews').select('id').where('id', '=', interview_id).executeTakeFirst());
  if (status === 'dropped' || erased) return;
  for (const endpoint of endpoints) {
    // Skip an event from before the webhook existed. An unlinked event has only its day, and counts on that day.
    const early = event.created_at < endpoint.created_at && event.created_at !== startOfDay(endpoint.created_at);
    if (early || !(await passes(app, filterSchema.parse(JSON.parse(endpoint.filters)), study, event))) continue;
    const created_at = status === 'held' ? startOfDay(app.now()) : event.created_at;
    await queueDelivery(app, app.db, {
      workspace_id,
      created_at,
      due_at: created_at,
      lane: endpoint.id,
      webhook_id: endpoint.id,
      event_id,
      type,
      study_id,
      interview_id,
      data: JSON.stringify(event.data),
      status,
    });
  }
};
