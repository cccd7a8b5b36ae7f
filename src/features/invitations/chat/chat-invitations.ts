import { z } from 'zod';
import type { App } from '../../../platform/app/app.js';
import { sign } from '../../../platform/app/secrets.js';
import { EarshotError } from '../../../platform/errors.js';
import { newId } from '../../../platform/ids.js';
import { enqueue, type JobKind } from '../../../platform/jobs/jobs.js';
import type { Actor } from '../../../platform/operation/actor.js';
import type { Row } from '../../../platform/store/database.js';
import { inBatches } from '../../../platform/store/database.js';
import type { InvitationState, PlatformName } from '../../../platform/store/tables/chat.js';
import { plural } from '../../../platform/text.js';
import { audit } from '../../access/audit.js';
import { whyNoPlace } from '../../interviews/admission.js';
import { type Study, studyById, studyFor } from '../../studies/find.js';
import { notifyOnce } from '../../studies/notices.js';

const mostInvited = 10_000;
/** An invitation is held for this long, which is longer than sending it can take. */
const holdMs = 120_000;

export type ChatInvitation = Row<'chat_invitations'>;

/** Sends one invitation of a batch and then queues itself again, so that batches take turns. */
export const inviteJob: JobKind<{ batch: string }> = { name: 'chat-invite', data: z.object({ batch: z.string() }) };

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
  const rows = distinct.map((person) => ({
    ...{ id: sign(app, 'invitation', `${study_id} ${round} ${platform} ${person}`), created_at: app.now() },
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
            .doUpdateSet((eb) => ({ batch, state: 'waiting', person: eb.ref('excluded.person'), held_until: 0 }))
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

/** Holds a batch's next invitation for this server. It is returned as it was, so `tried_at` tells of an earlier try. */
export async function claimInvitation(app: App, batch: string): Promise<ChatInvitation | 'held' | undefined> {
  const next = await app.db
    .selectFrom('chat_invitations')
    .selectAll()
    .where('batch', '=', batch)
    .where('state', '=', 'waiting')
    .orderBy('held_until')
    .limit(1)
    .executeTakeFirst();
  if (!next) return undefined;
  const claimed = await app.db
    .updateTable('chat_invitations')
    .set({ held_until: app.now() + holdMs, tried_at: next.tried_at ?? app.now() })
    .where('id', '=', next.id)
    .where('state', '=', 'waiting')
    .where('held_until', '<=', app.now())
    .returning('id')
    .executeTakeFirst();
  return claimed ? next : 'held';
}

/** Records an invitation's outcome. `waiting` puts it at the back of its batch; any other removes the person's id. */
export async function settleInvitation(app: App, id: string, state: InvitationState): Promise<void> {
  await app.db
    .updateTable('chat_invitations')
    .set({ state, held_until: app.now(), ...(state !== 'waiting' && { person: null }) })
    .where('id', '=', id)
    .execute();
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
  const text = `${plural(failed, 'invitation')} to "${study.slug}" could not be delivered (closed direct messages, a bot or a deactivated account), and ${sent} went out. /earshot announce ${study.slug} reaches people in a channel.`;
  await notifyOnce(app, batch, study.id, text);
}
