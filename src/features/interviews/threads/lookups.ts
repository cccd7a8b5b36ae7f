// Finds interviews and messages by what a chat platform calls them: a user's id, a thread's address, a message's id.

import type { SelectQueryBuilder } from 'kysely';
import type { App } from '../../../platform/app/app.js';
import type { Db, Interview, Row } from '../../../platform/store/database.js';
import { rowsOf, statement } from '../../../platform/store/statement.js';
import type { Tables } from '../../../platform/store/tables/core.js';
import type { Identity } from '../../participants/identity.js';
import type { Study } from '../../studies/find.js';

function interviewsBy(db: Db, who: Identity): SelectQueryBuilder<Tables, 'identities' | 'interviews', Interview> {
  return db
    .selectFrom('identities')
    .innerJoin('interviews', 'interviews.participant_id', 'identities.participant_id')
    .selectAll('interviews')
    .where('identities.channel', '=', who.channel)
    .where('identities.external_id', '=', who.external_id);
}

const readOwn = statement((db, who: Identity) => interviewsBy(db, who).where('interviews.channel', '=', who.channel));

/** A person's own interviews on one platform. Every chat message goes through this, so none can reach another's. */
export function interviewsOf(app: App, { channel, external_id }: Identity): Promise<Interview[]> {
  return rowsOf(app.dialect, app.db, readOwn({ channel, external_id }));
}

/** A person's interview in the study's current round, on whichever channel it is held. */
export function interviewInRound(app: App, who: Identity, study: Study): Promise<Interview | undefined> {
  return interviewsBy(app.db, who).where('study_id', '=', study.id).where('round', '=', study.round).executeTakeFirst();
}

/** Of these interviews, the one in which the interviewer spoke last. */
export async function lastToAsk(app: App, interviews: Interview[]): Promise<Interview | undefined> {
  if (interviews.length < 2) return interviews[0];
  const last = await lastAsking(app, interviews);
  return interviews.find(({ id }) => id === last?.interview_id);
}

export function lastAsking(
  app: App,
  interviews: Interview[],
): Promise<Pick<Row<'messages'>, 'interview_id' | 'created_at'> | undefined> {
  const ids = interviews.map(({ id }) => id);
  return app.db
    .selectFrom('messages')
    .select(['interview_id', 'created_at'])
    .where('interview_id', 'in', ids)
    .where('role', '=', 'interviewer')
    .orderBy('created_at', 'desc')
    .limit(1)
    .executeTakeFirst();
}

/** Of these interviews, one with a message on its way. It may have arrived, although its id is not yet known. */
export async function sendingIn(app: App, interviews: Interview[]): Promise<Interview | undefined> {
  const ids = interviews.map(({ id }) => id);
  const unsent = app.db.selectFrom('deliveries').select('interview_id').where('failure', 'is', null);
  const first = ids.length > 0 ? await unsent.where('interview_id', 'in', ids).executeTakeFirst() : undefined;
  return interviews.find(({ id }) => id === first?.interview_id);
}

/** The threads on a platform that can still get an answer and were active since a time, the most recent first. */
export function openThreads(app: App, channel: string, since: number): Promise<Thread[]> {
  return app.db
    .selectFrom('interviews')
    .select(['id', 'address', 'created_at', 'metadata'])
    .where('channel', '=', channel)
    .where('address', 'is not', null)
    .$narrowType<{ address: string }>()
    .where('active_at', '>', since)
    .where('status', 'in', ['consent', 'active', 'paused', 'partial', 'abandoned'])
    .orderBy('active_at', 'desc')
    .execute();
}

export interface Thread {
  id: string;
  address: string;
  created_at: number;
  metadata: string;
}

export async function holdsInterview(app: App, address: string): Promise<boolean> {
  const interviews = app.db.selectFrom('interviews').select('id').where('address', '=', address);
  return (await interviews.executeTakeFirst()) !== undefined;
}

export function messageById(app: App, id: string): Promise<Row<'messages'> | undefined> {
  return app.db.selectFrom('messages').selectAll().where('id', '=', id).executeTakeFirst();
}

export function messagesWithIds(app: App, channel: string, externalIds: string[]): Promise<Row<'messages'>[]> {
  const messages = app.db.selectFrom('messages').selectAll().where('channel', '=', channel);
  return messages.where('external_id', 'in', externalIds).execute();
}
