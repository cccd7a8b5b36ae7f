// Sends the reminders, closing notes and follow-up questions whose time has come.

import { whyNoPlace } from '../../../features/interviews/admission.js';
import { interviewInRound } from '../../../features/interviews/threads/lookups.js';
import { Undeliverable } from '../../../features/interviews/turn/send.js';
import { askingOf } from '../../../features/invitations/chat/asking.js';
import {
  closeFollowUp,
  followUpById,
  noteFollowUpSent,
  noteOvertaken,
} from '../../../features/invitations/chat/follow-ups.js';
import { claimFromOutbox, type Queued, settleInOutbox } from '../../../features/invitations/chat/outbox.js';
import { waitUntil } from '../../../features/invitations/chat/reachable.js';
import { hasOptedOut } from '../../../features/participants/identity.js';
import { type Study, studyById } from '../../../features/studies/find.js';
import { type App, perApp } from '../../../platform/app/app.js';
import type { PostKind } from '../../../platform/store/tables/audience.js';
import { dayMs } from '../../../platform/time.js';
import type { Card } from '../cards/card.js';
import { followUpCard, invitationCard, noteCard, spentInvitationCard } from '../cards/invitation-cards.js';
import { platformOf } from '../connected.js';
import type { Platform } from '../platform.js';
import { whenThereIsTime } from '../threads/answered.js';
import { postAndNote } from '../threads/noted-posts.js';
import { pauseAfterSending } from './pace.js';

interface Letter {
  card(timeZone?: string): Card;
  kind?: PostKind;
  sent?(post: string | undefined, timeZone?: string): unknown;
  givenUp?(): Promise<unknown>;
}

/** What a queued message says, or undefined if there is no longer a reason to send it. */
async function letterOf(app: App, study: Study, { platform, content }: Queued): Promise<Letter | undefined> {
  if (content.kind === 'note') return { card: () => noteCard(study, content.note) };
  if (content.kind === 'follow_up') {
    const followUp = await followUpById(app, content.follow_up);
    if (followUp?.state !== 'waiting') return undefined;
    return {
      card: () => followUpCard(study, followUp),
      kind: 'follow_up',
      sent: (post) => noteFollowUpSent(app, followUp.id, post),
      givenUp: () => closeFollowUp(app, followUp),
    };
  }
  const own = await interviewInRound(app, { channel: platform, external_id: content.user }, study);
  const begun = own && !own.is_test && own.status !== 'consent';
  if (begun || study.round !== content.round || (await whyNoPlace(app.db, study))) return undefined;
  const inviting = { ...(await askingOf(app, study)), personal: true };
  const { post } = content;
  return {
    card: (timeZone) => invitationCard(study, { ...inviting, timeZone, reminder: true }),
    kind: 'invitation',
    sent: (_post, timeZone) =>
      post &&
      whenThereIsTime(app, () =>
        platformOf(app, platform).edit(post, spentInvitationCard(study, { ...inviting, timeZone })),
      ),
  };
}

/** Returns when to try again, if the person cannot be written to yet. */
async function send(app: App, queued: Queued): Promise<number | undefined> {
  const { id: key, workspace_id, tried_at, content } = queued;
  const study = await studyById(app, queued.study_id);
  const letter = await letterOf(app, study, queued);
  if (!letter) return undefined;
  const giveUp = async (): Promise<undefined> => void (await letter.givenUp?.());
  if (await hasOptedOut(app, workspace_id, { channel: queued.platform, external_id: content.user })) return giveUp();
  try {
    const platform = platformOf(app, queued.platform);
    const presence = await platform.presenceOf(content.user);
    const later = waitUntil(app.now(), presence, { since: queued.since });
    if (later) return later;
    await noteOvertaken(app, platform.name, content.user);
    await postAndNote(app, platform, await platform.directTo(content.user), letter.card(presence.time_zone), {
      ...{ study, kind: letter.kind, once: { key, triedAt: tried_at ?? undefined } },
      after: (post) => letter.sent?.(post, presence.time_zone),
    });
    return undefined;
  } catch (error) {
    if (error instanceof Undeliverable || app.now() - (tried_at ?? app.now()) > dayMs) return giveUp();
    throw error;
  } finally {
    await pauseAfterSending(app);
  }
}

const senderOf = perApp(() => ({ stopped: false, last: Promise.resolve() }));

/** Sends what is due. A message that fails keeps its hold, and is tried again when that ends. */
export function sendOutbox(app: App): Promise<void> {
  const sender = senderOf(app);
  async function work(): Promise<void> {
    while (!sender.stopped) {
      const queued = await claimFromOutbox(app);
      if (!queued) return;
      await send(app, queued).then(
        (later) => settleInOutbox(app, queued, later),
        (err: unknown) => app.log.warn({ err }, `a ${queued.content.kind} was not sent and will be tried again`),
      );
    }
  }
  sender.last = sender.last.then(work, work);
  return sender.last;
}

export function sendOutboxSoon(app: App): void {
  app.background('sending direct messages', sendOutbox(app));
}

/** While it is stopped, only the message under way is finished. */
export function setOutboxStopped(app: App, stopped: boolean): void {
  senderOf(app).stopped = stopped;
}

/** Tells a researcher why their message may not arrive today. Only Slack knows people's hours. */
export const mayWait = ({ name }: Platform): string =>
  name === 'slack' ? ' It waits for working hours, and while someone is away.' : '';
