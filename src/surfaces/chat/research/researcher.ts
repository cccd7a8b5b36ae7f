import { workspaceOfTeam } from '../../../features/access/teams.js';
import { ensureParticipant, findParticipant } from '../../../features/participants/identity.js';
import type { App } from '../../../platform/app/app.js';
import { EarshotError } from '../../../platform/errors.js';
import type { Actor, Scope } from '../../../platform/operation/actor.js';
import chatSettings from '../../../platform/settings/groups/chat.js';
import { type Caller, identityOf } from '../platform.js';

const researchScopes: Scope[] = [
  'studies:read',
  'studies:write',
  'interviews:read',
  'interviews:write',
  'analysis:read',
  'analysis:write',
];

/** The part of a caller that decides their rights. */
export type Asker = Pick<Caller, 'platform' | 'team' | 'user' | 'profile'>;

export function teamOf({ team }: Asker): string {
  if (team) return team;
  throw new EarshotError('invalid_input', 'This works only in a server. Give the command in one of its channels.');
}

/** An admin works on every study of the workspace, and anyone else on their own. Only looking stores nothing about them. */
export async function researcherOf(app: App, caller: Asker, { creating = false } = {}): Promise<Actor> {
  const workspaceId = await workspaceOfTeam(app, { platform: caller.platform.name, team: teamOf(caller) });
  const { admin, name, email, time_zone } = await caller.profile();
  const who = { ...identityOf(caller), name, email, time_zone };
  const person = await (admin || creating
    ? ensureParticipant(app, app.db, workspaceId, who)
    : findParticipant(app.db, workspaceId, who));
  const id = person?.id ?? 'visitor';
  return { id, workspaceId, scopes: researchScopes, participantId: person?.id, ownStudiesOnly: !admin };
}

export async function mayCreate(app: App, caller: Asker): Promise<boolean> {
  const { admin, guest, roles = [] } = await caller.profile();
  const allowed = chatSettings(app.env)[caller.platform.name === 'slack' ? 'SLACK_CREATORS' : 'DISCORD_CREATORS'];
  const isListed = (entry: string): boolean =>
    entry.toLowerCase() === 'everyone' ? guest === false : entry === caller.user || roles.includes(entry);
  return admin || allowed.some(isListed);
}

/** The researcher behind a command that makes a study. */
export async function creatorOf(app: App, caller: Caller): Promise<Actor> {
  teamOf(caller);
  if (await mayCreate(app, caller)) return researcherOf(app, caller, { creating: true });
  const setting = `${caller.platform.name.toUpperCase()}_CREATORS`;
  throw new EarshotError('forbidden', `You may not create studies here. Ask an admin to, or to add you to ${setting}.`);
}
