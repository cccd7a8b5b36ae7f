import { whyNoPlace } from '../../../features/interviews/admission.js';
import { interviewInRound } from '../../../features/interviews/threads/lookups.js';
import { Undeliverable } from '../../../features/interviews/turn/send.js';
import { askingOf } from '../../../features/invitations/chat/asking.js';
import * as invitations from '../../../features/invitations/chat/chat-invitations.js';
import { followUpById, noteOvertaken } from '../../../features/invitations/chat/follow-ups.js';
import { type News, newsJob } from '../../../features/invitations/chat/news.js';
import { waitUntil } from '../../../features/invitations/chat/reachable.js';
import { roundJob } from '../../../features/invitations/chat/schedules.js';
import { hasOptedOut } from '../../../features/participants/identity.js';
import { type Study, studyById, studyIfAny } from '../../../features/studies/find.js';
import { noticeJob, notifyResearchers } from '../../../features/studies/notices.js';
import type { App } from '../../../platform/app/app.js';
import { EarshotError } from '../../../platform/errors.js';
import { enqueue, type Worker, worker } from '../../../platform/jobs/jobs.js';
import { systemActor } from '../../../platform/operation/actor.js';
import { shorten } from '../../../platform/text.js';
import { dayMs } from '../../../platform/time.js';
import { type Card, commandButton, plain, primary } from '../cards/card.js';
import { invitationCard } from '../cards/invitation-cards.js';
import { platformOf } from '../connected.js';
import { postAndNote } from '../threads/noted-posts.js';
import { audienceOf, idsOf, learnNames } from './audience.js';
import { pauseAfterSending } from './pace.js';

const afterFaultMs = 5000;

/** Sends an invitation or puts it off, and records which. `unsent` means that the platform was not called. */
async function send(app: App, invitation: invitations.ChatInvitation): Promise<'done' | 'unsent' | 'fault'> {
  const { id: key, workspace_id, person, tried_at } = invitation;
  const study = await studyById(app, invitation.study_id);
  const who = { channel: invitation.platform, external_id: person ?? '' };
  const late = study.round !== invitation.round || (await whyNoPlace(app.db, study));
  const unwanted = late || (await hasOptedOut(app, workspace_id, who));
  // Someone who has begun already needs none. It counts as sent, so that the count does not tell on them.
  if (unwanted || (await interviewInRound(app, who, study))?.is_test === 0) {
    await invitations.settleInvitation(app, key, unwanted ? 'skipped' : 'sent');
    return 'unsent';
  }
  try {
    const platform = platformOf(app, invitation.platform);
    const presence = await platform.presenceOf(who.external_id);
    const later = waitUntil(app.now(), presence, { since: invitation.created_at, anyHour: invitation.at_once === 1 });
    if (later) await invitations.deferInvitation(app, invitation, later);
    else {
      const card = invitationCard(study, {
        ...(await askingOf(app, study)),
        personal: true,
        timeZone: presence.time_zone,
      });
      await noteOvertaken(app, platform.name, who.external_id);
      await postAndNote(app, platform, await platform.directTo(who.external_id), card, {
        ...{ study, kind: 'invitation', once: { key, triedAt: tried_at ?? undefined } },
        after: (post) => invitations.noteInvitationSent(app, study, invitation, post),
      });
    }
    return 'done';
  } catch (err) {
    const lasting = err instanceof Undeliverable || app.now() - (tried_at ?? app.now()) > dayMs;
    if (!lasting) app.log.warn({ err }, 'an invitation was not sent and will be tried again');
    await invitations.settleInvitation(app, key, lasting ? 'failed' : 'waiting');
    return lasting ? 'done' : 'fault';
  }
}

/** Invitations are paced by sending one at a time, with a pause after each. */
export const inviteWorker: Worker = worker(
  invitations.inviteJob,
  async (app, { batch }) => {
    const invitation = await invitations.claimInvitation(app, batch);
    if (!invitation) return invitations.reportBatch(app, batch);
    const outcome = invitation === 'held' ? 'fault' : await send(app, invitation);
    if (outcome === 'done') await pauseAfterSending(app);
    await enqueue(
      app,
      app.db,
      invitations.inviteJob,
      { batch },
      outcome === 'fault' ? app.now() + afterFaultMs : undefined,
    );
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
      await platform.post(audience.place, invitationCard(study, await askingOf(app, study)), { once });
    } else {
      const today = await audienceOf(platform, audience.team, audience.targets);
      await learnNames(app, study, today);
      await invitations.inviteInChat(
        app,
        systemActor(study.workspace_id),
        study_id,
        platform.name,
        idsOf(today.people),
      );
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

async function tell(
  app: App,
  { user, key, at, ...job }: Pick<News, 'platform' | 'user' | 'key' | 'at'>,
  card: Card,
): Promise<void> {
  const platform = platformOf(app, job.platform);
  try {
    await noteOvertaken(app, platform.name, user);
    await platform.post(await platform.directTo(user), card, { once: { key, triedAt: at } });
  } catch (err) {
    if (!(err instanceof Undeliverable)) throw err;
    app.log.warn({ err }, 'a researcher could not be told');
  }
}

export const noticeWorker: Worker = worker(noticeJob, (app, job) => tell(app, job, plain(job.text)));

/** The message holds no answer, since it stays in the chat when the answer is erased. */
async function newsCard(app: App, { id, title }: Study, { news, follow_up = '' }: News): Promise<Card | undefined> {
  if (news !== 'followed_up') {
    const words =
      news === 'ready'
        ? `Results are ready for "${title}": enough people have finished. More may still answer.`
        : `"${title}" has closed, and its results are ready.`;
    return {
      ...plain(words),
      buttons: [[primary(commandButton('Show results', 'summary', id)), commandButton('Show progress', 'status', id)]],
    };
  }
  const followUp = await followUpById(app, follow_up);
  if (!followUp) return undefined;
  const about = `The follow-up question "${shorten(followUp.question, 150)}" in "${title}"`;
  if (followUp.state !== 'answered')
    return plain(`${about} gets no answer: its author declined, or cannot be reached.`);
  return {
    ...plain(`${about} has an answer.`),
    buttons: [[primary(commandButton('Read the answer', 'read-answer', id, follow_up))]],
  };
}

export const newsWorker: Worker = worker(newsJob, async (app, job) => {
  const study = await studyIfAny(app, job.study_id);
  const card = study && (await newsCard(app, study, job));
  if (card) await tell(app, job, card);
});
