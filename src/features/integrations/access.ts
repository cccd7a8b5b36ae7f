import { EarshotError } from '../../platform/errors.js';
import { type Actor, need } from '../../platform/operation/actor.js';

/** Integrations span a workspace, so they are not for someone who may see only their own studies. */
export function needIntegrations(actor: Actor): void {
  need(actor, 'integrations');
  if (actor.ownStudiesOnly) {
    throw new EarshotError('forbidden', 'Only workspace admins manage integrations. Ask one of them.');
  }
}

export function noSuch(what: string): EarshotError {
  return new EarshotError('not_found', `There is no ${what} with that id. List them to see their ids.`);
}
