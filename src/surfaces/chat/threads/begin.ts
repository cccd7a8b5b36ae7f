import { whyNoPlace, whyNotInvited } from '../../../features/interviews/admission.js';
import { dropTrial, joinInThread } from '../../../features/interviews/threads/join-thread.js';
import { interviewInRound } from '../../../features/interviews/threads/lookups.js';
import { lastFailureIn } from '../../../features/interviews/threads/undelivered.js';
import { takeTurn } from '../../../features/interviews/turn/turn.js';
import { askingOf } from '../../../features/invitations/chat/asking.js';
import { invitedAmong } from '../../../features/invitations/chat/chat-invitations.js';
import { invitingPost } from '../../../features/invitations/chat/open-invitations.js';
import { type Study, studiesNamed, studyIfAny } from '../../../features/studies/find.js';
import type { App } from '../../../platform/app/app.js';
import { wasHandled } from '../../../platform/app/receipts.js';
import { EarshotError } from '../../../platform/errors.js';
import { textsFor } from '../../../platform/language/texts/index.js';
import { shorten } from '../../../platform/text.js';
import { within } from '../../../platform/within.js';
import { type Button, type Card, commandButton, plain } from '../cards/card.js';
import { joinAction, spentInvitationCard } from '../cards/invitation-cards.js';
import { type Caller, identityOf } from '../platform.js';
import { timing } from '../timing.js';
import { whenThereIsTime } from './answered.js';
import { takeTurnInBackground } from './channel.js';
import { inChannelOrder } from './in-order.js';
import { studiesKnownTo } from './own-studies.js';

export interface Begun {
  interviewId: string;
  /** On Discord, the id of the thread or of the direct messages. */
  address: string;
  /** Tells the person where to look. */
  pointer: Card;
}

/** Finds a study among the workspaces that the caller belongs to. An invitation shows only the title, so that serves too. */
export async function studyToJoin(app: App, caller: Caller, name: string): Promise<Study> {
  const workspaces = await caller.platform.workspacesOf(caller.user, caller.team);
  // Buttons and Discord's suggestions give an id.
  const byId = name.startsWith('std_') ? await studyIfAny(app, name) : undefined;
  const [study, another] =
    byId && workspaces.includes(byId.workspace_id) ? [byId] : await studiesNamed(app, name, workspaces);
  if (study && another)
    throw new EarshotError(
      'conflict',
      `Several of your servers have a study "${study.slug}". Use /earshot start in one.`,
    );
  const hasTitle = ({ title, workspace_id }: Study): boolean =>
    workspaces.includes(workspace_id) && title.toLowerCase() === name.toLowerCase();
  const found = study ?? (await studiesKnownTo(app, caller)).find(hasTitle);
  if (found) return found;
  throw new EarshotError(
    'not_found',
    `There is no study "${shorten(name, 80)}". /earshot start, by itself, lists those that wait for you.`,
  );
}

export interface Beginning {
  /** The person's own message that it begins from. */
  root?: string;
  /** Names the event, which may come again. */
  receipt?: string;
  /** An addition to the consent text. */
  notice?: string;
  /** They pressed the button of an announcement, which invites a channel's full members. */
  announced?: boolean;
  /** A researcher tries their own study. */
  trial?: boolean;
  /** The message whose button they pressed. */
  clicked?: string;
}

/**
 * However someone begins, their invitation loses its button, which in an anonymous study would let them take part twice.
 * A reminder is looked for in the chat, since a record of it would tell who had not taken part.
 */
async function spendInvitation(app: App, caller: Caller, study: Study, clicked?: string): Promise<void> {
  const { platform, user } = caller;
  const post = await invitingPost(app, study, platform.name, user);
  if (post ? post === clicked : (await invitedAmong(app, study, platform.name, [user])).length === 0) return;
  whenThereIsTime(app, async () => {
    const buttons = post
      ? [{ message: post, action: joinAction(study, 'invitation') }]
      : await platform.buttonsAt(caller.direct ? caller.place : await platform.directTo(user));
    const inviting = { ...(await askingOf(app, study)), timeZone: (await caller.profile()).time_zone };
    const { takePart } = textsFor(study.spec.language).chat;
    for (const { message, action } of buttons) {
      const reminder = action === joinAction(study, 'reminder');
      if (message !== clicked && (reminder || action === joinAction(study, 'invitation')))
        await platform.edit(message, spentInvitationCard(study, { ...inviting, reminder }, takePart));
    }
  });
}

/** When a crowd presses one button, profiles come late. This waits for it, so that no colleague is taken for a guest. */
async function isFullMember({ platform, team = '', user, profile }: Caller): Promise<boolean> {
  return ((await profile()).guest ?? (await platform.member(team, user))?.guest) === false;
}

/** Begins an interview in a thread or a direct message, or asks the current question again where it already is. */
export async function beginInterview(
  app: App,
  caller: Caller,
  study: Study,
  { root, receipt, notice, announced, trial, clicked }: Beginning = {},
): Promise<Begun> {
  const { platform } = caller;
  const { spec, privacy } = study;
  const { chat } = textsFor(spec.language);
  const found = await interviewInRound(app, identityOf(caller), study);
  const earlier = found?.is_test ? undefined : found;
  if (earlier?.status === 'completed' || earlier?.status === 'screened_out')
    throw new EarshotError('interview_finished', chat.tookPart);
  if (earlier && trial)
    throw new EarshotError('conflict', 'You are taking part in this round yourself, so you cannot also try it out.');
  const { name, email, time_zone } = await caller.profile();
  const invited = (announced && spec.invited_only && !earlier && (await isFullMember(caller))) || undefined;
  // Check for a free place and an invitation first, so that no thread is opened in vain.
  const refusal = earlier ? undefined : await whyNoPlace(app.db, study, trial);
  if (refusal) throw refusal;
  if (!earlier && !trial && !invited && (await whyNotInvited(app, app.db, study, identityOf(caller))))
    throw new EarshotError('forbidden', chat.notInvited);
  if (found?.is_test) await dropTrial(app, found.id);
  const anonymous = privacy === 'anonymous';
  const threads = privacy === 'named' || spec.discord_threads;
  const { address, readers } = await platform.open({
    caller,
    title: study.title,
    threads,
    anonymous,
    existing: earlier?.address ?? undefined,
  });
  const joined = await joinInThread(app, study, receipt, {
    ...{ channel: platform.name, address, invited, isTest: trial },
    // An anonymous study that masks names needs this one until the interview ends.
    who: {
      ...identityOf(caller),
      time_zone,
      ...((!anonymous || spec.mask_names) && { name }),
      ...(!anonymous && { email }),
    },
    metadata: root && platform.name === 'slack' && address === caller.place ? { _threads: root } : undefined,
    notice: [trial && chat.trial, chat[readers], !anonymous && chat.mayFollowUp, notice].filter(Boolean).join(' '),
  });
  const interviewId = joined.outcome === 'joined' ? joined.interviewId : '';
  if (interviewId && !earlier && !trial) await spendInvitation(app, caller, study, clicked);
  if (interviewId) takeTurnInBackground(app, interviewId);
  const pointer = plain(readers === 'threadNotice' ? chat.inThread : chat.inDirect);
  if (readers === 'threadNotice') pointer.parts.push({ style: 'place', text: address });
  return { interviewId, address, pointer };
}

/** Waits for an interview's first message. If it could not be delivered, this says why and what to do about it. */
export async function whyNothingArrived(
  app: App,
  { platform }: Caller,
  study: Study,
  begun: Begun,
  again: Button,
): Promise<Card | undefined> {
  await within(timing.firstMessage, takeTurn(app, begun.interviewId)).catch(() => {});
  const failure = await lastFailureIn(app, begun.interviewId);
  if (!failure) return undefined;
  const inThread = begun.pointer.parts.some(({ style }) => style === 'place');
  return {
    ...plain(inThread ? failure : textsFor(study.spec.language).chat.closedMessages[platform.name]),
    buttons: [[again]],
  };
}

/**
 * Begins from a command or a click. Unless that was in the direct messages, it returns where to look, or why nothing
 * has arrived there and what to do about it.
 */
export async function beginAndPoint(
  app: App,
  caller: Caller,
  study: Study,
  beginning: Beginning = {},
): Promise<Card | undefined> {
  const { receipt, announced, trial } = beginning;
  const begun = await inChannelOrder(app, caller.address ? caller : { place: caller.user }, async () =>
    receipt && (await wasHandled(app, app.db, receipt)) ? undefined : beginInterview(app, caller, study, beginning),
  );
  if (!begun || caller.address) return undefined;
  const label = textsFor(study.spec.language).chat.tryAgain;
  const again = announced
    ? { label, action: joinAction(study) }
    : commandButton(label, trial ? 'try' : 'start', study.id);
  return (await whyNothingArrived(app, caller, study, begun, again)) ?? begun.pointer;
}
