import type { App } from '../../../platform/app/app.js';
import { EarshotError } from '../../../platform/errors.js';
import { audioFormat } from '../../../platform/models/speech/audio.js';
import { type Actor, need } from '../../../platform/operation/actor.js';
import { filesIn } from '../../../platform/recordings/files.js';
import { inBatches } from '../../../platform/store/database.js';
import { audit } from '../../access/audit.js';
import { interviewFor } from '../../interviews/transcripts/transcripts.js';

/** Which of these messages have audio. The caller must have checked access to them. */
export async function recordingsOf(app: App, messageIds: string[]): Promise<Set<string>> {
  const playable = new Set<string>();
  for (const ids of inBatches(messageIds)) {
    const rows = await app.db.selectFrom('recordings').select('message_id').where('message_id', 'in', ids).execute();
    for (const { message_id } of rows) if (message_id) playable.add(message_id);
  }
  return playable;
}

/** The audio of an answer, for a researcher who may read its interview. */
export async function getRecording(
  app: App,
  actor: Actor,
  messageId: string,
): Promise<{ name: string; type: string; body: Uint8Array<ArrayBuffer> }> {
  need(actor, 'interviews:read');
  const missing = new EarshotError(
    'not_found',
    'That message has no recording. Only spoken answers in a study with recording on have one.',
  );
  const recording = await app.db
    .selectFrom('recordings')
    .innerJoin('messages', 'messages.id', 'recordings.message_id')
    .select(['recordings.id', 'type', 'store', 'interview_id'])
    .where('message_id', '=', messageId)
    .where('recordings.workspace_id', '=', actor.workspaceId)
    .executeTakeFirst();
  if (!recording) throw missing;
  const { id, type, store } = recording;
  const { study } = await interviewFor(app, actor, recording.interview_id);
  const body = study.privacy !== 'anonymous' && (await filesIn(app, store).get(id));
  if (!body) throw missing;
  await audit(app, app.db, actor, 'recording.play', messageId);
  return { name: `${messageId}.${audioFormat(type)?.extension}`, type, body: new Uint8Array(body) };
}
