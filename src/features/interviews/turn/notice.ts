import type { App } from '../../../platform/app/app.js';
import { newId } from '../../../platform/ids.js';
import { enqueue } from '../../../platform/jobs/jobs.js';
import type { Db } from '../../../platform/store/database.js';
import { inTransaction, lockInterview } from '../../../platform/store/database.js';
import { lastReply, replyMeta } from '../reply.js';
import { turnJob } from './lease.js';

/** Queues a reminder or other notice for an interview's thread. It is no move, and changes no state. */
export function postNotice(app: App, db: Db, interviewId: string, text: string): Promise<void> {
  return inTransaction(db, (tx) => queueNotice(app, tx, interviewId, text));
}

async function queueNotice(app: App, tx: Db, interviewId: string, text: string): Promise<void> {
  const interview = await lockInterview(app, tx, interviewId);
  const last = await lastReply(tx, interviewId);
  if (!interview?.address || !last) return;
  const row = {
    id: newId('msg'),
    workspace_id: interview.workspace_id,
    created_at: app.now(),
    interview_id: interviewId,
  };
  const version = interview.version + 1;
  const meta = JSON.stringify({ ...replyMeta.parse(last), expects: undefined, confirmation: undefined });
  await tx.updateTable('interviews').set({ version }).where('id', '=', interviewId).execute();
  await tx
    .insertInto('messages')
    .values({
      ...row,
      seq: version,
      role: 'interviewer',
      kind: 'notice',
      text,
      channel: interview.channel,
      meta,
      produced_by: 'earshot',
    })
    .execute();
  await tx.insertInto('deliveries').values(row).execute();
  await enqueue(app, tx, turnJob, { id: interviewId });
}
