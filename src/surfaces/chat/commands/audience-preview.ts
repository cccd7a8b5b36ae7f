// Who an invitation would reach, and the buttons that confirm it.

import { z } from 'zod';
import { askingOf, type Target, targetSchema } from '../../../features/invitations/chat/asking.js';
import { invitedAmong } from '../../../features/invitations/chat/chat-invitations.js';
import { keepDraft } from '../../../features/invitations/chat/drafts.js';
import { optedOutAmong } from '../../../features/invitations/chat/open-invitations.js';
import { waitUntil } from '../../../features/invitations/chat/reachable.js';
import type { Study } from '../../../features/studies/find.js';
import type { App } from '../../../platform/app/app.js';
import { plural } from '../../../platform/text.js';
import { type Button, type Card, commandButton, note, primary, text, title } from '../cards/card.js';
import { spentInvitationCard } from '../cards/invitation-cards.js';
import type { Caller, Member } from '../platform.js';
import { type Audience, describeGuests, idsOf } from '../research/audience.js';
import { ownerOf } from '../research/researcher.js';

export const draftSchema = z.object({ targets: z.array(targetSchema), people: z.array(z.string()) });
export type Draft = z.output<typeof draftSchema>;

export const people = (count: number): string => plural(count, 'person', 'people');

/** How many of them the invitation would wait for if it were sent now, and for how many the study would close first. */
export function waitingAmong(
  app: App,
  { spec }: Study,
  members: Member[],
): Record<'away' | 'offHours' | 'tooLate', number> {
  const closes = spec.closes_at ? Date.parse(spec.closes_at) : Number.POSITIVE_INFINITY;
  const present = members.filter(({ awayUntil = 0 }) => awayUntil <= app.now());
  const zones = [...new Set(present.map(({ time_zone }) => time_zone))];
  const morning = new Map(zones.map((time_zone) => [time_zone, waitUntil(app.now(), { time_zone })]));
  const waits = present.flatMap(({ time_zone }) => morning.get(time_zone) ?? []);
  return {
    away: members.length - present.length,
    offHours: waits.length,
    tooLate: waits.filter((until) => until >= closes).length,
  };
}

export function waitingLines({ away, offHours, tooLate }: ReturnType<typeof waitingAmong>): string[] {
  return [
    offHours > 0 && `${plural(offHours, 'invitation waits', 'invitations wait')} for working hours.`,
    tooLate > 0 && `The study closes before then for ${people(tooLate)}. Send now, or choose a later closing date.`,
    away > 0 &&
      `${plural(away, 'invitation waits', 'invitations wait')} for someone who is away: a week at most, if their status has no end.`,
  ].filter((line) => line !== false);
}

export async function confirmButton(
  app: App,
  caller: Caller,
  { id }: Study,
  label: string,
  draft: Draft,
  ...more: string[]
): Promise<Button> {
  return commandButton(label, 'confirm', id, await keepDraft(app, ownerOf(caller), draft), ...more);
}

export async function audienceCard(
  app: App,
  caller: Caller,
  study: Study,
  targets: Target[],
  audience: Audience,
): Promise<Card> {
  const { name: platform } = caller.platform;
  const everyone = idsOf([...audience.people, ...audience.leftOut]);
  const before = new Set(await invitedAmong(app, study, platform, everyone));
  const optedOut = new Set(
    (await optedOutAmong(app, study.workspace_id, platform, everyone)).filter((id) => !before.has(id)),
  );
  const isNew = ({ id }: Member): boolean => !before.has(id) && !optedOut.has(id);
  const [fresh, guests] = [audience.people.filter(isNew), audience.leftOut.filter(isNew)];
  const leftOut = [
    describeGuests(guests),
    before.size > 0 && `${people(before.size)} already invited to this round`,
    optedOut.size > 0 && `${people(optedOut.size)} who opted out of invitations`,
  ].filter(Boolean);
  const picked = describeGuests(fresh.filter(({ guest }) => guest));
  const waiting = waitingAmong(app, study, fresh);
  const { name, time_zone: timeZone } = await caller.profile();
  const { by = name, why } = await askingOf(app, study);
  const least = Math.max(study.spec.min_group, 3);
  const lines = [
    picked && `That includes ${picked}, whom you picked.`,
    leftOut.length > 0 && `Left out: ${leftOut.join('; ')}.`,
    ...waitingLines(waiting),
    fresh.length + before.size < least && `Results show only once ${least} people have finished.`,
  ].filter((line): line is string => !!line);
  const choice = (label: string, members: Member[], ...more: string[]): Promise<Button> =>
    confirmButton(app, caller, study, label, { targets, people: idsOf(members) }, ...more);
  const buttons = [
    fresh.length > 0 && primary(await choice(`Invite ${people(fresh.length)}`, fresh)),
    guests.length > 0 &&
      (await choice(`Invite ${fresh.length + guests.length}, with guests and outsiders`, [...fresh, ...guests])),
    waiting.offHours > 0 && (await choice(`Invite ${fresh.length} now, at any hour`, fresh, 'now')),
    commandButton('Choose again', 'invite', study.id),
  ];
  const example = spentInvitationCard(study, { by, why, timeZone }).parts;
  return {
    parts: [
      title(`That is ${people(fresh.length)}`),
      ...lines.map(text),
      note('Nothing has been sent yet. Each gets this as a direct message:'),
      ...example,
    ],
    buttons: [buttons.filter((button) => button !== false)],
  };
}
