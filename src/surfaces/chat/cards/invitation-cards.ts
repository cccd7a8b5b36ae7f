// What people are sent outside an interview.

import { minutesOf } from '../../../features/interviews/engine/pacing.js';
import type { Asking } from '../../../features/invitations/chat/asking.js';
import type { FollowUp } from '../../../features/invitations/chat/follow-ups.js';
import type { Note } from '../../../features/invitations/chat/outbox.js';
import type { Study } from '../../../features/studies/find.js';
import { textsFor } from '../../../platform/language/texts/index.js';
import { shorten } from '../../../platform/text.js';
import { action, type Button, type Card, commandButton, note, primary, quote, settled, text, title } from './card.js';

export function closingOf({ spec }: Study, timeZone = 'UTC'): string | undefined {
  if (!spec.closes_at) return undefined;
  const { code } = textsFor(spec.language);
  const day = { weekday: 'long', day: 'numeric', month: 'long', year: 'numeric' } as const;
  const time = { hour: '2-digit', minute: '2-digit', timeZoneName: 'short', timeZone } as const;
  return new Date(spec.closes_at).toLocaleString(code === 'en' ? 'en-GB' : code, { ...day, ...time });
}

/** Which kind of message a button is on. One that does not say is an announcement, and invites whoever sees it. */
type From = 'invitation' | 'reminder' | 'list';

export const joinAction = ({ id }: Study, from?: From): string => action('join', id, ...(from ? [from] : []));

export function takePartButton(study: Study, from?: From): Button {
  return primary({ label: textsFor(study.spec.language).chat.takePart, action: joinAction(study, from) });
}

interface Inviting extends Pick<Asking, 'by' | 'why'> {
  /** In a direct message, and not in a channel. */
  personal?: boolean;
  reminder?: boolean;
  timeZone?: string;
}

/** A study's call for participants: who asks, why, how long it takes, when it closes and how private it is. */
export function invitationCard(study: Study, { by, why, personal, reminder, timeZone }: Inviting): Card {
  const { slug, spec } = study;
  const { chat } = textsFor(spec.language);
  const facts = [
    ...(by ? [chat.whoAsks(by)] : []),
    chat.why(why ?? chat.usualReason),
    chat.howLong(Math.round(minutesOf(spec))),
    chat.closes(closingOf(study, timeZone) ?? chat.noClosing),
    chat.privacy[spec.privacy],
  ];
  const how = personal ? [note(chat.howToReply)] : spec.invited_only ? [] : [note(chat.howToStart(slug))];
  return {
    parts: [title(spec.title), text(reminder ? chat.reminder : chat.invitation), quote(facts.join('\n')), ...how],
    buttons: [
      [
        takePartButton(study, personal ? (reminder ? 'reminder' : 'invitation') : undefined),
        ...(personal ? [commandButton(chat.optOut, 'optout')] : []),
      ],
    ],
  };
}

/** An invitation that needs no controls any more, and so no line on how to reply. */
export function spentInvitationCard(study: Study, inviting: Inviting, choice?: string): Card {
  return settled({ parts: invitationCard(study, inviting).parts.filter(({ style }) => style !== 'note') }, choice);
}

export function followUpCard({ spec }: Study, { id, said, question }: FollowUp): Card {
  const { chat, buttons } = textsFor(spec.language);
  const { intro, hidden, named, how, answer } = chat.followUp;
  return {
    parts: [
      text(intro(spec.title)),
      quote(shorten(said, 600)),
      title(question),
      note(`${spec.privacy === 'named' ? named : hidden} ${how}`),
    ],
    buttons: [[primary(commandButton(answer, 'answer', id)), commandButton(buttons.decline, 'decline', id)]],
  };
}

export function noteCard({ spec }: Study, { from, heard, plans }: Note): Card {
  const texts = textsFor(spec.language).chat.note;
  return {
    parts: [
      title(spec.title),
      text(texts.intro(from)),
      title(texts.heard),
      text(heard),
      title(texts.plans),
      text(plans),
    ],
  };
}
