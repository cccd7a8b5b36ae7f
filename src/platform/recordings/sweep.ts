import type { App } from '../app/app.js';
import { type Db, inBatches } from '../store/database.js';
import { filesIn } from './files.js';

/** Deletes the files whose messages are gone, and those of studies that have become anonymous. Each row is deleted last. */
export async function sweepRecordings(app: App): Promise<void> {
  const due = await app.db
    .selectFrom('recordings')
    .leftJoin('messages', 'messages.id', 'recordings.message_id')
    .leftJoin('interviews', 'interviews.id', 'messages.interview_id')
    .leftJoin('studies', 'studies.id', 'interviews.study_id')
    .select(['recordings.id', 'store'])
    .where((eb) => eb('message_id', 'is', null).or('privacy', '=', 'anonymous'))
    .execute();
  const failures = new Map<string, unknown>();
  for (const { id, store } of due) {
    // A store that is down is left for the next sweep, and does not hold up the other.
    if (failures.has(store)) continue;
    try {
      await filesIn(app, store).remove(id);
      await app.db.deleteFrom('recordings').where('id', '=', id).execute();
    } catch (error) {
      failures.set(store, error);
    }
  }
  for (const error of failures.values()) throw error;
}

/**
 * Call it in the transaction that deletes messages, before they go. Their files are deleted as soon as it commits,
 * by this process, so that no server need be running.
 */
export async function discardRecordings(app: App, tx: Db, messageIds: string[]): Promise<void> {
  let held: string | undefined;
  for (const ids of inBatches(messageIds)) {
    const cut = tx.updateTable('recordings').set({ message_id: null }).where('message_id', 'in', ids);
    held = (await cut.returning('id').executeTakeFirst())?.id ?? held;
  }
  if (!held) return;
  // Waits for the transaction: on SQLite for its connection, on PostgreSQL for its lock on that row.
  const row = app.db.selectFrom('recordings').select('id').where('id', '=', held);
  const ended = (app.dialect === 'postgres' ? row.forUpdate() : row).execute();
  app.background(
    'deleting recordings',
    ended.then(() => sweepRecordings(app)),
  );
}
