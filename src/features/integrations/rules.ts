import { z } from 'zod';
import { EarshotError } from '../../platform/errors.js';
import { type Actor, need } from '../../platform/operation/actor.js';

/** Integrations span a workspace, so they are not for someone who may see only their own studies. */
export function needIntegrations(actor: Actor): void {
  need(actor, 'integrations');
  if (actor.ownStudiesOnly)
    throw new EarshotError('forbidden', 'Only workspace admins manage integrations. Ask one of them.');
}

export function noSuch(what: string): EarshotError {
  return new EarshotError('not_found', `There is no ${what} with that id. List them to see their ids.`);
}

/** An address that Earshot will send to. The guard checks where it really leads, on every connection. */
export const receiverUrl = z
  .url({ protocol: /^https?$/, error: 'expected an https:// address', abort: true })
  .max(2000)
  .refine((url) => !new URL(url).username && !new URL(url).password, 'must not hold a user name or password');

export const headerName = z
  .string()
  .toLowerCase()
  .regex(/^[a-z0-9_-]{1,100}$/, 'must be letters, digits, - or _');
