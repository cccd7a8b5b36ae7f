import { newId } from '../ids.js';
import type { Db } from './database.js';
import { longestRetrySeconds, type Queue, retryLimit, silenceSeconds } from './queue.js';
import { statement } from './statement.js';
import { insertInto } from './together.js';
import { unsynced } from './unsynced.js';

const addJob = insertInto('jobs');
const dropJob = statement((db, { id }: { id: string }, condition) =>
  db.deleteFrom('jobs').where('id', '=', id).where(condition),
);

/** Claiming a job moves its time forward, so a dead worker's job simply falls due again. */
export function sqliteQueue(db: Db, now: () => number): Queue {
  const held = (): number => now() + silenceSeconds * 1000;
  return {
    addWrite: async (queue, data, run_at, id = newId('job')) =>
      addJob({ id, queue, data: JSON.stringify(data), run_at }),
    dropWrite: (_queue, id) => dropJob({ id }),
    async due() {
      const rows = await db.selectFrom('jobs').select('queue').distinct().where('run_at', '<=', now()).execute();
      return rows.map(({ queue }) => queue);
    },
    async claim(queue, most, early) {
      const due = db
        .selectFrom('jobs')
        .select('id')
        .where('queue', '=', queue)
        .$if(!early, (query) => query.where('run_at', '<=', now()))
        .orderBy('run_at')
        .limit(most);
      // Look before writing: an idle poll should not take the write lock from other processes.
      if (!(await due.executeTakeFirst())) return [];
      const rows = await unsynced('sqlite', db, (on) =>
        on
          .updateTable('jobs')
          .set((eb) => ({ run_at: held(), attempts: eb('attempts', '+', 1) }))
          .where('id', 'in', due)
          .returning(['id', 'data'])
          .execute(),
      );
      return rows.map(({ id, data }) => ({ id, data: JSON.parse(data) }));
    },
    async touch(_queue, ids) {
      await db.updateTable('jobs').set({ run_at: held() }).where('id', 'in', ids).execute();
    },
    async done(_queue, ids) {
      await unsynced('sqlite', db, (on) => on.deleteFrom('jobs').where('id', 'in', ids).execute());
    },
    async retry(queue, id) {
      const job = await db.selectFrom('jobs').select('attempts').where('id', '=', id).executeTakeFirst();
      if (!job || job.attempts > retryLimit) return this.done(queue, [id]);
      const waitMs = Math.min(2 ** job.attempts, longestRetrySeconds) * (500 + Math.random() * 500);
      await db
        .updateTable('jobs')
        .set({ run_at: now() + Math.round(waitMs) })
        .where('id', '=', id)
        .execute();
    },
    async waiting(snapshot) {
      const rows = await snapshot.selectFrom('jobs').selectAll().execute();
      return rows.map(({ queue, data, run_at }) => ({ name: queue, data: JSON.parse(data), runAt: run_at }));
    },
    async close() {},
  };
}
