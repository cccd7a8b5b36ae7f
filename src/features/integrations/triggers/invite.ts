import type { Updateable } from 'kysely';
import { z } from 'zod';
import type { App } from '../../../platform/app/app.js';
import { seal, sign } from '../../../platform/app/secrets.js';
import { EarshotError, explain } from '../../../platform/errors.js';
import { enqueue, type JobKind, type Worker, worker } from '../../../platform/jobs/jobs.js';
import { canMail } from '../../../platform/network/mail.js';
import type { Actor } from '../../../platform/operation/actor.js';
import { systemActor } from '../../../platform/operation/actor.js';
import type { Db, Row, Tables } from '../../../platform/store/database.js';
import { hourMs } from '../../../platform/time.js';
import { whyNoPlace } from '../../interviews/admission.js';
import { mailInvitation } from '../../invitations/invite.js';
import { insertInvitation } from '../../invitations/single-use-links.js';
import { peopleWithEmail } from '../../participants/identity.js';
import { type Study, studyById } from '../../studies/find.js';
import { Refusal } from '../payouts/vendor.js';
import { logMs } from '../time.js';
import { type Directory, directories, emailOf, type Reference, referenceSchema } from './look-up.js';

type Run = Row<'trigger_runs'>;

/** With a reference, the job finds the address and then queues itself again without one. */
export const inviteJob: JobKind<{ id: string; reference?: Reference }> = {
  name: 'trigger-invite',
  data: z.object({ id: z.string(), reference: referenceSchema.optional() }),
};

/** For this long a failing Slack or vendor is tried again. Without Slack, the person then gets a link instead. */
const retryForMs = 6 * hourMs;
const reasons = {
  already_invited: 'This person has already been invited to this round of the study.',
  opted_out: 'This person has opted out of invitations.',
};

async function record(db: Db, { id }: Run, change: Updateable<Tables['trigger_runs']>): Promise<void> {
  await db.updateTable('trigger_runs').set(change).where('id', '=', id).execute();
}

/** The link is stored first and mailed afterwards, so a failing mail server loses nobody. */
async function inviteByLink(
  app: App,
  run: Run,
  study: Study,
  email: string,
  invitee_key: string,
  why: string,
): Promise<void> {
  const invitation = await app.db.transaction().execute(async (tx) => {
    const made = await insertInvitation(app, tx, systemActor(run.workspace_id), study, { email });
    const detail = `${why} Pass this link on to them.`;
    await record(tx, run, { status: 'link', invitee_key, detail, link: seal(app, made.url) });
    return made;
  });
  if (!canMail(app)) return;
  const change = await mailInvitation(app, study, email, invitation).then(
    () => ({ status: 'mailed' as const, detail: `${why} The link went by e-mail.`, email: null, link: null }),
    (error: unknown) => ({ detail: `${why} ${explain(error).message} Pass this link on to them.` }),
  );
  await record(app.db, run, change);
}

/** Invites a person in chat, if they can be found there by their address. The chat surface provides it. */
export type InviteByEmail = (app: App, actor: Actor, who: { study: string; email: string }) => Promise<EmailOutcome>;

async function invite(app: App, run: Run, study: Study, email: string, inviteByEmail: InviteByEmail): Promise<void> {
  const nobody = (detail: string): Promise<void> => {
    app.log.warn({ trigger: run.trigger_id, reason: detail }, 'a trigger could invite nobody');
    return record(app.db, run, { status: 'nobody', detail, email: null });
  };
  const refusal = await whyNoPlace(app.db, study);
  if (refusal) return nobody(refusal.message);
  const people = await peopleWithEmail(app.db, run.workspace_id, email);
  if (people.some((person) => person.opted_out)) return nobody(reasons.opted_out);
  const invitee_key = sign(app, 'trigger', JSON.stringify([study.id, study.round, email]));
  const earlier = app.db.selectFrom('trigger_runs').select('id').where('invitee_key', '=', invitee_key);
  if (await earlier.executeTakeFirst()) return nobody(reasons.already_invited);

  const { outcome, detail } = await inviteByEmail(app, systemActor(run.workspace_id), { study: study.id, email }).catch(
    async (error: unknown) => {
      const detail = explain(error).message;
      if (app.now() > run.due_at + retryForMs) return { outcome: 'not_found' as const, detail };
      await record(app.db, run, { detail: `${detail} Earshot tries again.` });
      throw error;
    },
  );
  if (outcome === 'not_found') return inviteByLink(app, run, study, email, invitee_key, detail);
  if (outcome !== 'invited') return nobody(reasons[outcome]);
  return record(app.db, run, { status: 'invited', invitee_key, detail: 'Invited in Slack.', email: null });
}

/** The vendor's own words are left out, since they may tell how a check came out. */
function whyNotAnswered({ name, settings }: Directory, error: unknown): string {
  if (!(error instanceof Refusal)) return explain(error).message;
  const remedy = error.status === 429 ? '' : ` Check ${settings.join(' and ')}, and that the key may read people.`;
  return `${name} answered ${error.status}.${remedy}`;
}

async function lookUp(app: App, run: Run, directory: Directory, reference: Reference): Promise<void> {
  let detail = `${directory.name} has no e-mail address for this ${reference.kind}.`;
  const email = await emailOf(app, directory, reference).catch(async (error: unknown) => {
    if (error instanceof Refusal && error.status === 404) return undefined;
    detail = whyNotAnswered(directory, error);
    if (app.now() > run.created_at + retryForMs) return undefined;
    await record(app.db, run, { detail: `${detail} Earshot tries again.` });
    throw new EarshotError('upstream_failed', detail);
  });
  if (!email) return record(app.db, run, { status: 'nobody', detail });
  await app.db.transaction().execute(async (tx) => {
    await record(tx, run, { email, detail: null });
    await enqueue(app, tx, inviteJob, { id: run.id }, run.due_at > app.now() ? run.due_at : undefined);
  });
}

export const triggerWorker = (inviteByEmail: InviteByEmail): Worker =>
  worker(inviteJob, async (app, { id, reference }) => {
    const run = await app.db
      .selectFrom('trigger_runs')
      .innerJoin('triggers', 'triggers.id', 'trigger_runs.trigger_id')
      .selectAll('trigger_runs')
      .select(['triggers.study_id', 'triggers.source'])
      .where('trigger_runs.id', '=', id)
      .executeTakeFirst();
    if (run?.status !== 'waiting') return;
    const directory = directories[run.source];
    if (reference && directory && !run.email) await lookUp(app, run, directory, reference);
    if (!reference && run.email) await invite(app, run, await studyById(app, run.study_id), run.email, inviteByEmail);
  });

/** Removes the address and link from old entries. Those that invited someone keep their keys, so a repeat is still known. */
export async function pruneRuns(app: App): Promise<void> {
  const before = app.now() - logMs;
  await app.db.deleteFrom('trigger_runs').where('status', '=', 'ignored').where('due_at', '<', before).execute();
  await app.db
    .updateTable('trigger_runs')
    .set({ email: null, link: null, detail: 'A link was issued, and has expired.' })
    .where('link', 'is not', null)
    .where('due_at', '<', before)
    .execute();
}

export interface EmailOutcome {
  outcome: 'invited' | 'already_invited' | 'opted_out' | 'not_found';
  detail: string;
}
