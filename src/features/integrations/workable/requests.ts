import { z } from 'zod';
import type { App } from '../../../platform/app/app.js';
import { sameSecret, seal, sign, unseal } from '../../../platform/app/secrets.js';
import { EarshotError } from '../../../platform/errors.js';
import { newId } from '../../../platform/ids.js';
import { enqueue, type JobKind, type Worker, worker } from '../../../platform/jobs/jobs.js';
import { textsFor } from '../../../platform/language/texts/index.js';
import { canMail, sendMail } from '../../../platform/network/mail.js';
import { systemActor } from '../../../platform/operation/actor.js';
import type { Db } from '../../../platform/store/database.js';
import { shorten } from '../../../platform/text.js';
import { whyNoPlace } from '../../interviews/admission.js';
import { mailInvitation } from '../../invitations/invite.js';
import { insertInvitation } from '../../invitations/single-use-links.js';
import { ensureParticipant, type Participant, peopleWithEmail } from '../../participants/identity.js';
import { type Study, studyById } from '../../studies/find.js';
import { iso } from '../time.js';
import { findRequest, type HiringRequest, setStatus } from './status.js';

export interface Person {
  name: string;
  email: string;
}
type Page = 'consent' | 'reports';

const mailJob: JobKind<{ id: string }> = { name: 'workable-mail', data: z.object({ id: z.string() }) };

/** An address that needs no sign-in, and that only this installation can make. */
export function signedUrl(app: App, page: Page, id: string): string {
  return `${app.publicUrl}/hiring/${page}/${id}/${sign(app, `workable-${page}`, id)}`;
}

export async function signedRequest(app: App, page: Page, id: string, signature: string): Promise<HiringRequest> {
  const request = sameSecret(signature, sign(app, `workable-${page}`, id)) && (await findRequest(app, id));
  if (!request) throw new EarshotError('not_found', 'This link is not valid. Check that you copied all of it.');
  return request;
}

export function personById(db: Db, id: string | null): Promise<Participant | undefined> {
  return db.selectFrom('participants').selectAll().where('id', '=', id).executeTakeFirst();
}

/** Always adds a new person, since each has one interview in a study and a referee may speak for several candidates. */
async function addPerson(app: App, tx: Db, workspaceId: string, person: Person): Promise<Participant> {
  if ((await peopleWithEmail(tx, workspaceId, person.email)).some((known) => known.opted_out))
    throw new EarshotError('refused', 'This person has opted out of invitations');
  return ensureParticipant(app, tx, workspaceId, { channel: 'workable', external_id: newId('wkp'), ...person });
}

async function sendLink(app: App, tx: Db, id: string, url: string, invitation_id?: string): Promise<void> {
  await tx
    .updateTable('workable_requests')
    .set({ link: seal(app, url), invitation_id })
    .where('id', '=', id)
    .execute();
  await enqueue(app, tx, mailJob, { id });
}

async function invite(app: App, tx: Db, study: Study, id: string, person: Participant, notice: string): Promise<void> {
  const input = { participant_id: person.id, notice };
  const invitation = await insertInvitation(app, tx, systemActor(study.workspace_id), study, input);
  await sendLink(app, tx, id, invitation.url, invitation.id);
}

/** Workable has one callback address for each interview or check, so a second call with it is a retry or a conflict. */
export async function createRequest(
  app: App,
  study: Study,
  order: Pick<HiringRequest, 'kind' | 'job_title' | 'callback_url'>,
  person: Person,
): Promise<string> {
  const { workspace_id } = study;
  const job_title = shorten(order.job_title, 200);
  return app.db.transaction().execute(async (tx) => {
    const id = newId('wkr');
    const request = await tx
      .insertInto('workable_requests')
      .values({ ...order, job_title, id, workspace_id, created_at: app.now(), study_id: study.id, status: 'pending' })
      .onConflict((conflict) => conflict.columns(['workspace_id', 'callback_url']).doUpdateSet({ workspace_id }))
      .returningAll()
      .executeTakeFirstOrThrow();
    if (request.id !== id) {
      const same =
        request.study_id === study.id && (await personById(tx, request.candidate_id))?.email === person.email;
      if (same && request.status === 'pending') return request.id;
      throw new EarshotError('conflict', 'Entity is already updated');
    }
    const refusal = await whyNoPlace(tx, study);
    if (refusal) throw refusal;
    const candidate = await addPerson(app, tx, workspace_id, person);
    await tx.updateTable('workable_requests').set({ candidate_id: candidate.id }).where('id', '=', id).execute();
    if (order.kind === 'check') await sendLink(app, tx, id, signedUrl(app, 'consent', id));
    else await invite(app, tx, study, id, candidate, textsFor(study.spec.language).hiring.notice(job_title));
    return id;
  });
}

/** The candidate's answer to a request for a reference: a referee, or no. Only the first answer counts. */
export async function answerCheck(app: App, request: HiringRequest, referee: Person | undefined): Promise<void> {
  if (request.status !== 'pending') return;
  const study = await studyById(app, request.study_id);
  await app.db.transaction().execute(async (tx) => {
    if (!(await setStatus(app, tx, request, referee ? 'consented' : 'declined')) || !referee) return;
    const name = (await personById(tx, request.candidate_id))?.name ?? '';
    const notice = textsFor(study.spec.language).hiring.refereeNotice(name, request.job_title);
    await invite(app, tx, study, request.id, await addPerson(app, tx, study.workspace_id, referee), notice);
  });
}

/** Without a mail server the link stays in the list of requests, for someone to pass on. */
export const mailWorker: Worker = worker(mailJob, async (app, { id }) => {
  const request = await findRequest(app, id);
  if (!request?.link || !canMail(app)) return;
  const study = await studyById(app, request.study_id);
  const url = unseal(app, request.link);
  const invitations = app.db.selectFrom('invitations').selectAll();
  const invitation = await invitations.where('id', '=', request.invitation_id).executeTakeFirst();
  const to = (await personById(app.db, invitation ? invitation.participant_id : request.candidate_id))?.email;
  if (!to) return;
  const { title, ask } = textsFor(study.spec.language).hiring;
  if (invitation)
    await mailInvitation(app, study, to, { id: invitation.id, url, expires_at: iso(invitation.expires_at) });
  else await sendMail(app, { to, subject: title(request.job_title), text: `${ask}\n\n${url}\n` });
  await app.db
    .updateTable('workable_requests')
    .set({ link: null })
    .where('id', '=', id)
    .where('link', '=', request.link)
    .execute();
});
