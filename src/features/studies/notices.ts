import { z } from 'zod';
import type { App } from '../../platform/app/app.js';
import { firstTime } from '../../platform/app/receipts.js';
import { newId } from '../../platform/ids.js';
import type { JobKind } from '../../platform/jobs/jobs.js';
import { enqueue } from '../../platform/jobs/jobs.js';
import type { Db } from '../../platform/store/database.js';
import { platformNames } from '../../platform/store/tables/chat.js';

const noticeData = z.object({
  platform: z.enum(platformNames),
  user: z.string(),
  text: z.string(),
  key: z.string(),
  at: z.number(),
});

export const noticeJob: JobKind<z.output<typeof noticeData>> = { name: 'chat-notice', data: noticeData };

/** Queues a direct message to each of a study's researchers who is in chat, and counts them. Never pass it an answer. */
export async function notifyResearchers(app: App, db: Db, studyId: string, text: string): Promise<number> {
  const researchers = await db
    .selectFrom('study_researchers')
    .innerJoin('identities', 'identities.participant_id', 'study_researchers.participant_id')
    .select(['channel as platform', 'external_id as user'])
    .where('study_id', '=', studyId)
    .where('channel', 'in', platformNames)
    .execute();
  for (const each of researchers) {
    await enqueue(app, db, noticeJob, noticeData.parse({ ...each, text, key: newId('ntc'), at: app.now() }));
  }
  return researchers.length;
}

/** Tells the researchers once, however often the same cause is reported. */
export function notifyOnce(app: App, cause: string, studyId: string, text: string): Promise<void> {
  return app.db.transaction().execute(async (tx) => {
    if (await firstTime(app, tx, cause)) await notifyResearchers(app, tx, studyId, text);
  });
}
