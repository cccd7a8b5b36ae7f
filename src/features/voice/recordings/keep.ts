import type { App } from '../../../platform/app/app.js';
import { newId } from '../../../platform/ids.js';
import { audioFormat } from '../../../platform/models/speech/audio.js';
import { currentStore, filesIn } from '../../../platform/recordings/files.js';
import { discardRecordings } from '../../../platform/recordings/sweep.js';
import { specOf, studyById } from '../../studies/find.js';

/** The consent that this person gave must have named recording, and the study must still want it. */
async function mayRecord(app: App, interview: { guide_id: string; study_id: string }): Promise<boolean> {
  return (await specOf(app, interview.guide_id)).recording && (await studyById(app, interview.study_id)).spec.recording;
}

/** Keeps the audio of an answer, in place of any before it, if its study records. Returns the recording's id if so. */
export async function keepRecording(
  app: App,
  messageId: string,
  audio: Uint8Array,
  mime: string,
): Promise<string | undefined> {
  const answer = await app.db
    .selectFrom('messages')
    .innerJoin('interviews', 'interviews.id', 'messages.interview_id')
    .select(['messages.workspace_id', 'guide_id', 'study_id'])
    .where('messages.id', '=', messageId)
    .where('kind', '!=', 'control')
    .executeTakeFirst();
  const type = audioFormat(mime)?.type;
  if (!answer || !type || !(await mayRecord(app, answer))) return undefined;
  const id = newId('rec');
  const store = currentStore(app);
  const row = { id, workspace_id: answer.workspace_id, created_at: app.now(), message_id: messageId, type, store };
  // The row comes first, so that a crash leaves no file that nothing knows of.
  await app.db.transaction().execute(async (tx) => {
    await discardRecordings(app, tx, [messageId]);
    await tx.insertInto('recordings').values(row).execute();
  });
  const files = filesIn(app, store);
  try {
    await files.put(id, audio);
  } catch (error) {
    await app.db.updateTable('recordings').set({ message_id: null }).where('id', '=', id).execute();
    throw error;
  }
  const kept = await app.db.selectFrom('recordings').select('message_id').where('id', '=', id).executeTakeFirst();
  if (kept?.message_id) return id;
  // The answer was erased while its file was being written, perhaps after the sweep had run.
  await files.remove(id);
  return undefined;
}
