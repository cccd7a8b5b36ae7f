import type { Db } from '../../../platform/store/database.js';

/** Withdrawing costs nothing, so that an agent never gains by bluffing on. */
const points = { approved: 5, rejected: -10, overturned: 15, timed_out: -5 };

/** Does nothing for a person, or for an interview that is no longer linked to anyone. */
export async function moveReputation(tx: Db, participantId: string | null, cause: keyof typeof points): Promise<void> {
  await tx
    .updateTable('agents')
    .set((eb) => ({ reputation: eb('reputation', '+', points[cause]) }))
    .where('id', '=', participantId)
    .execute();
}
