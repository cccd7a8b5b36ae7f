import type { App } from '../../platform/app/app.js';
import { sameSecret, sign } from '../../platform/app/secrets.js';
import { EarshotError } from '../../platform/errors.js';
import type { Actor } from '../../platform/operation/actor.js';
import type { Interview } from '../../platform/store/database.js';

export function owns(actor: Actor, interview: Interview): boolean {
  if (interview.workspace_id !== actor.workspaceId) return false;
  if (actor.interviewId) return actor.interviewId === interview.id;
  return actor.participantId ? actor.participantId === interview.participant_id : actor.id === interview.opened_by;
}

/** Lets whoever holds it continue one interview, and nothing else. */
export function interviewToken(app: App, interviewId: string): string {
  return `${interviewId}.${sign(app, 'interview', interviewId)}`;
}

/** An agent answers only with its key: a token would outlive that key, and open the pages and voice meant for people. */
export async function interviewActor(app: App, token: string): Promise<Actor> {
  const [id = ''] = token.split('.');
  const query = app.db
    .selectFrom('interviews')
    .select('workspace_id')
    .where('id', '=', id)
    .where('respondent', '=', 'person');
  const interview = sameSecret(token, interviewToken(app, id)) && (await query.executeTakeFirst());
  if (!interview)
    throw new EarshotError('unauthenticated', 'That interview token is not valid. Start the interview again.');
  return { id, workspaceId: interview.workspace_id, scopes: ['participate'], interviewId: id };
}
