import { Undeliverable } from '../../../features/interviews/turn/send.js';
import type { Target } from '../../../features/invitations/chat/schedules.js';
import { type App, perApp } from '../../../platform/app/app.js';
import { within } from '../../../platform/within.js';
import type { Profile } from '../platform.js';
import { apiOf, slackErrorOf } from './api.js';

/** A profile is cached only briefly, since it decides who is an admin. */
const freshMs = 60_000;
/** An interview begins without a profile that takes longer. */
const longestWaitMs = 1500;
const profilesOf = perApp(() => new Map<string, { at: number; profile: Profile }>());

/** Returns undefined for an account that is deactivated. */
export async function fetchProfile(app: App, id: string): Promise<Profile | undefined> {
  const api = apiOf(app);
  const { user = {} } = await api.call('users', (slack) => slack.users.info({ user: id }));
  if (user.deleted) return undefined;
  // Through a shared channel, an admin of another team can reach the app.
  // In Enterprise Grid a member's `team_id` is only one of their workspaces.
  const teams = [user.team_id, ...(user.enterprise_user?.teams ?? [])];
  const stranger = user.team_id !== undefined && !teams.includes((await api.installation()).team);
  const profile = {
    name: user.real_name ?? user.name,
    email: user.profile?.email,
    time_zone: user.tz,
    admin: !stranger && (user.is_admin || user.is_owner),
    guest: stranger || user.is_restricted === true,
  };
  const profiles = profilesOf(app);
  if (profiles.size >= 5000) profiles.clear();
  profiles.set(id, { at: app.now(), profile });
  return profile;
}

export async function profileOf(app: App, id: string): Promise<Profile> {
  const known = profilesOf(app).get(id);
  if (known && app.now() - known.at < freshMs) return known.profile;
  return (await within(longestWaitMs, fetchProfile(app, id)).catch(() => undefined)) ?? {};
}

export async function membersOf(app: App, { kind, id }: Target): Promise<string[]> {
  const api = apiOf(app);
  if (kind === 'group')
    return (await api.call('groups', (slack) => slack.usergroups.users.list({ usergroup: id }))).users ?? [];
  const members: string[] = [];
  let cursor: string | undefined;
  do {
    const page = await api.call('members', (slack) =>
      slack.conversations.members({ channel: id, limit: 1000, cursor }),
    );
    members.push(...(page.members ?? []));
    cursor = page.response_metadata?.next_cursor;
  } while (cursor);
  const { botUser } = await api.installation();
  return members.filter((member) => member !== botUser);
}

export async function findByEmail(
  app: App,
  email: string,
): Promise<{ user: string; workspaceId: string } | { why: string }> {
  const api = apiOf(app);
  const nobody = { why: 'Nobody in Slack has that e-mail address.' };
  try {
    const { user } = await api.call('email', (slack) => slack.users.lookupByEmail({ email }));
    return user?.id && !user.deleted ? { user: user.id, workspaceId: await api.workspace() } : nobody;
  } catch (error) {
    if (error instanceof Undeliverable) return { why: error.message };
    if (slackErrorOf(error) === 'users_not_found') return nobody;
    throw error;
  }
}
