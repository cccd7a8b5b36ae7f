import { randomBytes } from 'node:crypto';
import type { Db, Row } from '../../platform/store/database.js';

export function randomPseudonym(): string {
  return `P-${randomBytes(3).toString('hex').toUpperCase()}`;
}

/** Takes the next pseudonym. In an anonymous study it is random, since the order of arrival could name someone. */
export async function nextPseudonym(db: Db, studyId: string): Promise<string> {
  const { joined, privacy } = await db
    .updateTable('studies')
    .set((eb) => ({ joined: eb('joined', '+', 1) }))
    .where('id', '=', studyId)
    .returning(['joined', 'privacy'])
    .executeTakeFirstOrThrow();
  return privacy === 'anonymous' ? randomPseudonym() : `P${joined}`;
}

/**
 * Replaces an interview's random pseudonym with its number, on its first turn. This is not done when it joins, since a
 * crowd would then queue for the study's row, each holding a connection.
 */
export async function numberInterview(db: Db, { id, study_id, pseudonym }: Row<'interviews'>): Promise<void> {
  if (!pseudonym.startsWith('P-')) return;
  await db
    .updateTable('interviews')
    .set({ pseudonym: await nextPseudonym(db, study_id) })
    .where('id', '=', id)
    .execute();
}
