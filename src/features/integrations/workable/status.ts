import type { App } from '../../../platform/app/app.js';
import { newId } from '../../../platform/ids.js';
import type { Listener } from '../../../platform/jobs/events.js';
import type { Db, Interview, Row } from '../../../platform/store/database.js';
import { dayMs } from '../../../platform/time.js';
import { invitationStanding } from '../../invitations/single-use-links.js';
import { queueDelivery } from '../outbox.js';

export type HiringRequest = Row<'workable_requests'>;
export type Status = HiringRequest['status'];

/** How long a candidate has to answer a request for a reference: as long as an invitation lasts. */
export const consentMs = 30 * dayMs;

/** Changes a status and queues the callback together. It does nothing if someone else changed the request first. */
export async function setStatus(app: App, tx: Db, request: HiringRequest, status: Status): Promise<boolean> {
  const { id, workspace_id, callback_url } = request;
  const changed = await tx
    .updateTable('workable_requests')
    .set({ status, link: null })
    .where('id', '=', id)
    .where('status', '=', request.status)
    .returning('id')
    .executeTakeFirst();
  if (!changed) return false;
  await queueDelivery(app, tx, {
    workspace_id,
    lane: `${workspace_id} ${new URL(callback_url).host}`,
    request_id: id,
    event_id: newId('evt'),
    type: `workable.${status}`,
    status: 'pending',
  });
  return true;
}

async function standing(app: App, request: HiringRequest): Promise<{ status: Status; interview?: Interview }> {
  if (request.candidate_id === null) return { status: 'declined' };
  if (request.invitation_id === null) {
    const late = request.status === 'pending' && app.now() > request.created_at + consentMs;
    return { status: late ? 'expired' : request.status };
  }
  const { state = 'revoked', interview, declined } = (await invitationStanding(app, request.invitation_id)) ?? {};
  // A referee's refusal must not read as the candidate's.
  const no = request.kind === 'check' ? 'expired' : 'declined';
  if (declined) return { status: no };
  if (state === 'expired' || state === 'revoked') return { status: request.status === no ? no : 'expired' };
  if (state !== 'finished') return { status: request.status, interview };
  if (!interview || interview.status === 'withdrawn') return { status: no };
  return { status: interview.status === 'abandoned' ? 'expired' : 'completed', interview };
}

/** Brings a request up to date with its invitation and interview. */
export async function refresh(app: App, request: HiringRequest): Promise<HiringRequest> {
  const { status, interview } = await standing(app, request);
  const interview_id = interview?.id ?? null;
  if (status === request.status && interview_id === request.interview_id) return request;
  await app.db.transaction().execute(async (tx) => {
    await tx.updateTable('workable_requests').set({ interview_id }).where('id', '=', request.id).execute();
    if (status !== request.status) await setStatus(app, tx, request, status);
  });
  return { ...request, status, interview_id };
}

export async function findRequest(app: App, id: string): Promise<HiringRequest | undefined> {
  const request = await app.db.selectFrom('workable_requests').selectAll().where('id', '=', id).executeTakeFirst();
  return request && refresh(app, request);
}

export const followInterview: Listener = async (app, { interview_id }) => {
  if (!interview_id) return;
  const invitations = app.db
    .selectFrom('invitations')
    .innerJoin('interviews', 'interviews.participant_id', 'invitations.participant_id')
    .select('invitations.id')
    .where('interviews.id', '=', interview_id);
  const requests = await app.db
    .selectFrom('workable_requests')
    .selectAll()
    .where((eb) => eb('interview_id', '=', interview_id).or('invitation_id', 'in', invitations))
    .execute();
  for (const request of requests) await refresh(app, request);
};

/** Catches the changes that cause no event: an invitation that was declined, revoked or ran out, or an erasure. */
export async function refreshOpen(app: App): Promise<void> {
  const open = app.db.selectFrom('workable_requests').selectAll().where('status', 'in', ['pending', 'consented']);
  for (const request of await open.execute()) await refresh(app, request);
}
