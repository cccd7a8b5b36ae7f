import type { App } from '../../platform/app/app.js';
import { EarshotError } from '../../platform/errors.js';
import { type Actor, participantActor } from '../../platform/operation/actor.js';
import type { Db, Interview } from '../../platform/store/database.js';
import type { InterviewStatus } from '../../platform/store/tables/core.js';
import type { Session } from '../access/sessions.js';
import { peopleWithEmail } from '../participants/identity.js';
import { type Study, studyById } from '../studies/find.js';
import { eraseParticipant } from './erasure.js';

export interface HistoryEntry {
  title: string;
  started_at: number;
  source: string;
  status: InterviewStatus;
  ended: boolean;
}

/** Only an interview by a link's guest can be claimed, and only once. A known person has a history already. */
export async function canClaim(db: Db, study: Study, { participant_id }: Interview): Promise<boolean> {
  if (study.privacy === 'anonymous' || participant_id === null) return false;
  const guest = await db
    .selectFrom('identities')
    .leftJoin('claims', 'claims.guest_id', 'identities.participant_id')
    .select('claims.guest_id')
    .where('identities.participant_id', '=', participant_id)
    .where('channel', '=', 'web')
    .executeTakeFirst();
  return guest?.guest_id === null;
}

/** Adds an interview to a person's history. The caller has checked that it is theirs. Researchers see nothing new. */
export async function claimInterview(
  app: App,
  { workspaceId, participantId }: Actor,
  interview: Interview,
): Promise<void> {
  const guest_id = interview.participant_id;
  if (!participantId || !guest_id || !(await canClaim(app.db, await studyById(app, interview.study_id), interview)))
    throw new EarshotError('refused', 'This interview is anonymous or in a history already, so it cannot be claimed.');
  await app.db
    .insertInto('claims')
    .values({ workspace_id: workspaceId, guest_id, participant_id: participantId })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
}

/** When someone else goes on with an interview, its claimant must not be able to erase their answers. */
export async function dropOthersClaim(tx: Db, { participant_id }: Interview, person?: Actor): Promise<void> {
  await tx
    .deleteFrom('claims')
    .where('guest_id', '=', participant_id ?? '')
    .where('participant_id', '!=', person?.participantId ?? '')
    .execute();
}

/** Every participant who is this person: by their session, by an address that they proved, and by their claims. */
async function participantIdsOf(db: Db, { actor, email }: Session): Promise<string[]> {
  const byEmail = email ? await peopleWithEmail(db, actor.workspaceId, email) : [];
  const known = [actor.participantId ?? '', ...byEmail.map(({ id }) => id)];
  const claimed = await db.selectFrom('claims').select('guest_id').where('participant_id', 'in', known).execute();
  return [...new Set([...claimed.map(({ guest_id }) => guest_id), ...known])];
}

function sourceOf(channel: string, metadata: Record<string, string>): string {
  if (metadata.source) return metadata.source;
  if (metadata.PROLIFIC_PID) return 'Prolific';
  return channel === 'mcp' || channel === 'api'
    ? channel.toUpperCase()
    : channel.replace(/^./, (first) => first.toUpperCase());
}

export async function historyOf(app: App, session: Session): Promise<HistoryEntry[]> {
  const rows = await app.db
    .selectFrom('interviews')
    .innerJoin('studies', 'studies.id', 'interviews.study_id')
    .select(['title', 'interviews.created_at', 'interviews.status', 'channel', 'metadata', 'ended_at'])
    .where('participant_id', 'in', await participantIdsOf(app.db, session))
    .where('privacy', '!=', 'anonymous')
    .where('interviews.status', '!=', 'consent')
    .orderBy('interviews.created_at', 'desc')
    .execute();
  return rows.map(({ title, created_at, status, channel, metadata, ended_at }) => ({
    title,
    started_at: created_at,
    source: sourceOf(channel, JSON.parse(metadata)),
    status,
    ended: ended_at !== null,
  }));
}

/** Claimed guests are erased first, so that after a failure midway the person can still sign in and try again. */
export async function eraseMyData(app: App, session: Session): Promise<void> {
  for (const id of await participantIdsOf(app.db, session))
    await eraseParticipant(app, participantActor(session.actor.workspaceId, id), id);
}
