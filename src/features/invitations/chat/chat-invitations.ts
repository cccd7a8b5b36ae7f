import { z } from 'zod';
import type { App } from '../../../platform/app/app.js';
import { EarshotError } from '../../../platform/errors.js';
import { newId } from '../../../platform/ids.js';
import { enqueue, type JobKind } from '../../../platform/jobs/jobs.js';
import type { Actor } from '../../../platform/operation/actor.js';
import type { Row } from '../../../platform/store/database.js';
import { inBatches } from '../../../platform/store/database.js';
import type { InvitationState, PlatformName } from '../../../platform/store/tables/chat.js';
import { plural } from '../../../platform/text.js';
import { hourMs } from '../../../platform/time.js';
import { audit } from '../../access/audit.js';
import { chatInvitationId, whyNoPlace } from '../../interviews/admission.js';
import { type Study, studyById, studyFor } from '../../studies/find.js';
import { notifyOnce } from '../../studies/notices.js';
import { addToOutbox } from './outbox.js';

const mostInvited = 10_000;
/** An invitation is held for this long, which is longer than sending it can take. */
const holdMs = 120_000;

export type ChatInvitation = Row<'chat_invitations'>;

/** Sends one invitation of a batch and then queues itself again, so that batches take turns. */
export const inviteJob: JobKind<{ batch: string }> = { name: 'chat-invite', data: z.object({ batch: z.string() }) };

export const reminderKey = (invitationId: string): string => `reminder ${invitationId}`;

export function needOpen({ slug, status }: Study): void {
  if (status === 'open') return;
  throw new EarshotError('study_not_open', `The study "${slug}" is not open. Open it first: /earshot open ${slug}`);
}

/**
 * Queues invitations. Nobody gets two in a round, though one that could not be delivered is tried again.
 * An invitation is never tied to an interview, so it cannot show who answered.
 */
export async function inviteInChat(
  app: App,
  actor: Actor,
  slug: string,
  platform: PlatformName,
  people: string[],
  { anyHour = false } = {},
): Promise<{ queued: number; already: number }> {
  const study = await studyFor(app, actor, slug, 'studies:write');
  needOpen(study);
  const refusal = await whyNoPlace(app.db, study);
  if (refusal) throw refusal;
  const distinct = [...new Set(people)].sort();
  if (distinct.length > mostInvited) {
    const most = mostInvited.toLocaleString('en');
    throw new EarshotError('too_large', `That is over ${most} people. Invite fewer at once, or announce the study.`);
  }
  const { id: study_id, workspace_id, round } = study;
  const batch = newId('bat');
  const at_once = anyHour ? (1 as const) : (0 as const);
  const rows = distinct.map((person) => ({
    ...{ id: chatInvitationId(app, study, platform, person), created_at: app.now(), at_once },
    ...{ workspace_id, study_id, round, batch, platform, person, state: 'waiting' as const },
  }));
  return app.db.transaction().execute(async (tx) => {
    let queued = 0;
    for (const some of inBatches(rows)) {
      const added = await tx
        .insertInto('chat_invitations')
        .values(some)
        .onConflict((conflict) =>
          conflict
            .column('id')
            .doUpdateSet((eb) => ({
              batch,
              at_once,
              created_at: app.now(),
              state: 'waiting',
              person: eb.ref('excluded.person'),
              held_until: 0,
            }))
            .where('chat_invitations.state', 'in', ['failed', 'skipped']),
        )
        .returning('id')
        .execute();
      queued += added.length;
    }
    if (queued > 0) await enqueue(app, tx, inviteJob, { batch });
    await audit(app, tx, actor, 'study.invite', study.slug);
    return { queued, already: rows.length - queued };
  });
}

/** Those of these people who have an invitation to the current round, or will get one. */
export async function invitedAmong(
  app: App,
  study: Study,
  platform: PlatformName,
  people: string[],
): Promise<string[]> {
  const byId = new Map(people.map((person) => [chatInvitationId(app, study, platform, person), person]));
  const invited: string[] = [];
  for (const ids of inBatches([...byId.keys()])) {
    const live = app.db.selectFrom('chat_invitations').select('id').where('state', 'in', ['waiting', 'sent']);
    invited.push(...(await live.where('id', 'in', ids).execute()).flatMap(({ id }) => byId.get(id) ?? []));
  }
  return invited;
}

/** Holds a batch's next invitation for this server. It is returned as it was, so `tried_at` tells of an earlier try. */
export async function claimInvitation(app: App, batch: string): Promise<ChatInvitation | 'held' | undefined> {
  const next = await app.db
    .selectFrom('chat_invitations')
    .selectAll()
    .where('batch', '=', batch)
    .where('state', '=', 'waiting')
    .where('not_before', 'is', null)
    .orderBy('held_until')
    .limit(1)
    .executeTakeFirst();
  if (!next) return undefined;
  const claimed = await app.db
    .updateTable('chat_invitations')
    .set({ held_until: app.now() + holdMs, tried_at: next.tried_at ?? app.now() })
    .where('id', '=', next.id)
    .where('state', '=', 'waiting')
    .where('not_before', 'is', null)
    .where('held_until', '<=', app.now())
    .returning('id')
    .executeTakeFirst();
  return claimed ? next : 'held';
}

/** Records an invitation's outcome. `waiting` puts it at the back of its batch; any other removes the person's id. */
export async function settleInvitation(app: App, id: string, state: InvitationState, db = app.db): Promise<void> {
  await db
    .updateTable('chat_invitations')
    .set({ state, held_until: app.now(), ...(state !== 'waiting' && { person: null }) })
    .where('id', '=', id)
    .execute();
}

/** Records that an invitation has arrived as the message `post`, and sets its one reminder. */
export function noteInvitationSent(app: App, study: Study, invitation: ChatInvitation, post?: string): Promise<void> {
  const { id, platform, round, person } = invitation;
  const content = { kind: 'reminder' as const, user: person ?? '', round, post };
  const due_at = Math.round(app.now() + study.spec.remind_after_hours * hourMs);
  return app.db.transaction().execute(async (tx) => {
    await settleInvitation(app, id, 'sent', tx);
    await addToOutbox(app, tx, study, [{ key: reminderKey(id), platform, content, due_at }]);
  });
}

/** Takes an invitation that was not tried out of its batch until a time. */
export async function deferInvitation(app: App, { id, tried_at }: ChatInvitation, not_before: number): Promise<void> {
  await app.db
    .updateTable('chat_invitations')
    .set({ not_before, tried_at, held_until: 0 })
    .where('id', '=', id)
    .execute();
}

/** Puts the deferred invitations whose time has come back into their batches. */
export async function wakeInvitations(app: App): Promise<void> {
  const due = app.db.selectFrom('chat_invitations').select('id').where('not_before', '<=', app.now());
  if (!(await due.limit(1).executeTakeFirst())) return;
  await app.db.transaction().execute(async (tx) => {
    const woken = await tx
      .updateTable('chat_invitations')
      .set({ not_before: null })
      .where('not_before', '<=', app.now())
      .returning('batch')
      .execute();
    for (const batch of new Set(woken.map((row) => row.batch))) await enqueue(app, tx, inviteJob, { batch });
  });
}

/** Lets a study's waiting invitations go out at any hour. They still wait for someone who is away. */
export async function hurryInvitations(app: App, actor: Actor, slug: string): Promise<void> {
  const { id } = await studyFor(app, actor, slug, 'studies:write');
  const waiting = app.db.updateTable('chat_invitations').where('study_id', '=', id).where('state', '=', 'waiting');
  await waiting.set({ at_once: 1 }).execute();
  await waiting.where('not_before', 'is not', null).set({ not_before: 0 }).execute();
  await wakeInvitations(app);
}

/** Counts for a study's current round, or for one batch. */
export async function countInvitations(
  app: App,
  { id, round }: Study,
  batch?: string,
): Promise<Record<InvitationState, number>> {
  const rows = await app.db
    .selectFrom('chat_invitations')
    .select((eb) => ['state', eb.fn.countAll<number>().as('count')])
    .where('study_id', '=', id)
    .where((eb) => (batch ? eb('batch', '=', batch) : eb('round', '=', round)))
    .groupBy('state')
    .execute();
  return { waiting: 0, sent: 0, failed: 0, skipped: 0, ...Object.fromEntries(rows.map((r) => [r.state, r.count])) };
}

export async function reportBatch(app: App, batch: string): Promise<void> {
  const one = await app.db
    .selectFrom('chat_invitations')
    .select('study_id')
    .where('batch', '=', batch)
    .limit(1)
    .executeTakeFirst();
  if (!one) return;
  const study = await studyById(app, one.study_id);
  const { sent, failed } = await countInvitations(app, study, batch);
  if (failed === 0) return;
  const text = `${plural(failed, 'invitation')} to "${study.slug}" could not be delivered (closed direct messages, a bot or a deactivated account), and ${sent} went out. /earshot announce reaches people in a channel, and tells them how to open their direct messages.`;
  await notifyOnce(app, `${batch} ${failed}`, study.id, text);
}
