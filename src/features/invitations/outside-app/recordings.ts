import { extname } from 'node:path';
import { z } from 'zod';
import type { App } from '../../../platform/app/app.js';
import { audioFormat } from '../../../platform/models/speech/audio.js';
import { currentStore, filesIn } from '../../../platform/recordings/files.js';
import type { Db } from '../../../platform/store/database.js';
import type { Study } from '../../studies/find.js';

export const recordingReference = z.string().trim().max(1000);

/** Notes where an outside app put its recording. A repeated completion may bring the place, or correct it. */
export async function keepReference(tx: Db, study: Study, interviewId: string, given?: string | null): Promise<void> {
  // A voice identifies its speaker, so an anonymous study keeps no recording.
  if (study.privacy === 'anonymous') return;
  const messages = tx.selectFrom('messages').select('id').where('interview_id', '=', interviewId);
  const first = await messages.where('channel', '=', 'app').where('seq', '=', 0).executeTakeFirst();
  if (!first) return;
  const reference = given || null;
  await tx
    .insertInto('outside_recordings')
    .values({ workspace_id: study.workspace_id, message_id: first.id, reference })
    .onConflict((conflict) =>
      reference ? conflict.column('message_id').doUpdateSet({ reference }) : conflict.doNothing(),
    )
    .execute();
}

export interface OutsideRecording {
  reference: string | null;
  /** Missing while the recording is pending. */
  audio?: { type: string; body: Uint8Array<ArrayBuffer> };
}

/**
 * The recording of an interview, for a caller who has checked access. Earshot looks only in its own store, under the
 * path that follows the reference's bucket. It never fetches the address that it was given.
 */
export async function outsideRecording(
  app: App,
  study: Study,
  interviewId: string,
): Promise<OutsideRecording | undefined> {
  const row = await app.db
    .selectFrom('outside_recordings')
    .innerJoin('messages', 'messages.id', 'message_id')
    .select('reference')
    .where('interview_id', '=', interviewId)
    .executeTakeFirst();
  if (!row || study.privacy === 'anonymous') return undefined;
  const key = row.reference?.replace(/^(gs|s3):\/\/[^/]+\//, '') ?? '';
  // Earshot's own recordings have no extension, so none of them can be named here.
  const format =
    key.split('/').every((part) => /^\w[\w.-]*$/.test(part)) && audioFormat(`audio/${extname(key).slice(1)}`);
  const body = format && (await filesIn(app, currentStore(app)).get(key));
  return { ...row, audio: format && body ? { type: format.type, body: new Uint8Array(body) } : undefined };
}
