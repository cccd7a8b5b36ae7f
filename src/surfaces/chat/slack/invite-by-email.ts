import type { EmailOutcome } from '../../../features/integrations/triggers/invite.js';
import { inviteInChat } from '../../../features/invitations/chat/chat-invitations.js';
import { hasOptedOut } from '../../../features/participants/identity.js';
import { studyFor } from '../../../features/studies/find.js';
import type { App } from '../../../platform/app/app.js';
import type { Actor } from '../../../platform/operation/actor.js';
import { isConfigured } from '../connected.js';

/** Finds a person in the workspace's Slack by their address and invites them there. Safe to repeat. */
export async function inviteByEmail(
  app: App,
  actor: Actor,
  { study, email }: { study: string; email: string },
): Promise<EmailOutcome> {
  await studyFor(app, actor, study, 'studies:write');
  const noSlack: EmailOutcome = { outcome: 'not_found', detail: 'This workspace is not connected to Slack.' };
  if (!isConfigured(app, 'slack')) return noSlack;
  const found = await (await import('./people.js')).findByEmail(app, email.trim().toLowerCase());
  if ('why' in found) return { outcome: 'not_found', detail: found.why };
  if (found.workspaceId !== actor.workspaceId) return noSlack;
  if (await hasOptedOut(app, actor.workspaceId, { channel: 'slack', external_id: found.user }))
    return { outcome: 'opted_out', detail: 'This person has opted out of invitations.' };
  const { queued } = await inviteInChat(app, actor, study, 'slack', [found.user]);
  return queued > 0
    ? { outcome: 'invited', detail: 'Invited in Slack.' }
    : { outcome: 'already_invited', detail: 'This person was invited to this round in Slack already.' };
}
