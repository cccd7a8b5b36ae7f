import type { App } from '../../platform/app/app.js';
import { systemActor } from '../../platform/operation/actor.js';
import { dayMs } from '../../platform/time.js';
import { audit } from '../access/audit.js';
import { specOf } from '../studies/find.js';
import { eraseInterviews } from './erasure.js';

/** A batch is small, so that live turns never wait long for the write lock. */
const batch = 25;

/** Erases the interviews that ended longer ago than their study's `retention_days`, and says how many. */
export async function enforceRetention(app: App): Promise<number> {
  let erased = 0;
  for (const study of await app.db.selectFrom('studies').select(['id', 'slug', 'workspace_id', 'guide_id']).execute()) {
    const days = (await specOf(app, study.guide_id)).retention_days;
    if (!days) continue;
    for (let count = batch; count === batch; erased += count) {
      count = await app.db.transaction().execute(async (tx) => {
        const due = await tx
          .selectFrom('interviews')
          .select('id')
          .where('study_id', '=', study.id)
          .where('ended_at', '<', app.now() - days * dayMs)
          .limit(batch)
          .$if(app.dialect === 'postgres', (query) => query.forUpdate().skipLocked())
          .execute();
        if (due.length === 0) return 0;
        await eraseInterviews(
          app,
          tx,
          due.map(({ id }) => id),
        );
        await audit(app, tx, systemActor(study.workspace_id), 'retention.erase', study.slug);
        return due.length;
      });
    }
  }
  return erased;
}
