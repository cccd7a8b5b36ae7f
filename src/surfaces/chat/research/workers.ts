import { setTimeout as sleep } from 'node:timers/promises';
import { whyNoPlace } from '../../../features/interviews/admission.js';
import { Undeliverable } from '../../../features/interviews/turn/send.js';
import * as invitations from '../../../features/invitations/chat/chat-invitations.js';
import { roundJob } from '../../../features/invitations/chat/schedules.js';
import { hasOptedOut } from '../../../features/participants/identity.js';
import { studyById, studyIfAny } from '../../../features/studies/find.js';
import { noticeJob, notifyResearchers } from '../../../features/studies/notices.js';
import type { App } from '../../../platform/app/app.js';
import { EarshotError } from '../../../platform/errors.js';
import { enqueue, type Worker, worker } from '../../../platform/jobs/jobs.js';
import { systemActor } from '../../../platform/operation/actor.js';
import chatSettings from '../../../platform/settings/groups/chat.js';
import type { InvitationState } from '../../../platform/store/tables/chat.js';
import { dayMs } from '../../../platform/time.js';
import { plain } from '../cards/card.js';
import { invitationCard } from '../cards/study-cards.js';
import { platformOf } from '../connected.js';
import { peopleOf } from './mentions.js';

const afterFaultMs = 5000;

async function send(app: App, invitation: invitations.ChatInvitation): Promise<InvitationState> {
  const { id: key, workspace_id, person, tried_at } = invitation;
  const study = await studyById(app, invitation.study_id);
  const who = { channel: invitation.platform, external_id: person ?? '' };
  const late = study.round !== invitation.round || (await whyNoPlace(app.db, study));
  if (late || (await hasOptedOut(app, workspace_id, who))) return 'skipped';
  try {
    const platform = platformOf(app, invitation.platform);
    const once = { key, triedAt: tried_at ?? undefined };
    await platform.post(await platform.directTo(who.external_id), invitationCard(study, true), { once });
    return 'sent';
  } catch (err) {
    if (err instanceof Undeliverable) return 'failed';
    app.log.warn({ err }, 'an invitation was not sent and will be tried again');
    return app.now() - (tried_at ?? app.now()) > dayMs ? 'failed' : 'waiting';
  }
}

/** Invitations are paced by sending one at a time, with a pause after each. */
export const inviteWorker: Worker = worker(
  invitations.inviteJob,
  async (app, { batch }) => {
    const invitation = await invitations.claimInvitation(app, batch);
    if (!invitation) return invitations.reportBatch(app, batch);
    const state = invitation === 'held' ? 'waiting' : await send(app, invitation);
    if (invitation !== 'held') await invitations.settleInvitation(app, invitation.id, state);
    if (state === 'waiting') return enqueue(app, app.db, invitations.inviteJob, { batch }, app.now() + afterFaultMs);
    if (state !== 'skipped') await sleep(60_000 / chatSettings(app.env).EARSHOT_INVITES_PER_MINUTE);
    await enqueue(app, app.db, invitations.inviteJob, { batch });
  },
  1,
);

/** Invites a new round's audience as it is today, or announces the round. */
export const roundWorker: Worker = worker(roundJob, async (app, { study_id, due_at, audience }) => {
  const study = await studyIfAny(app, study_id);
  if (!study) return;
  const platform = platformOf(app, audience.platform);
  try {
    if (audience.targets.length === 0) {
      const once = { key: `${study_id} ${due_at}`, triedAt: due_at };
      await platform.post(audience.place, invitationCard(study, false), { once });
    } else {
      const people = await peopleOf(platform, audience.team, audience.targets);
      await invitations.inviteInChat(app, systemActor(study.workspace_id), study_id, platform.name, people);
    }
  } catch (error) {
    if (!(error instanceof EarshotError || error instanceof Undeliverable)) throw error;
    await notifyResearchers(
      app,
      app.db,
      study_id,
      `Nobody was invited to round ${study.round} of "${study.slug}". ${error.message}`,
    );
  }
});

export const noticeWorker: Worker = worker(noticeJob, async (app, { user, text, key, at, ...job }) => {
  const platform = platformOf(app, job.platform);
  try {
    await platform.post(await platform.directTo(user), plain(text), { once: { key, triedAt: at } });
  } catch (err) {
    if (!(err instanceof Undeliverable)) throw err;
    app.log.warn({ err }, 'a researcher could not be told');
  }
});
