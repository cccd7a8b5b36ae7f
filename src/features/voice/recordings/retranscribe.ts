import { z } from 'zod';
import type { App } from '../../../platform/app/app.js';
import { enqueue, type JobKind, type Worker, worker } from '../../../platform/jobs/jobs.js';
import { type Pcm, toWav } from '../../../platform/models/speech/audio.js';
import { canRecognize, recognizerOf } from '../../../platform/models/speech/recognizer.js';
import { hearingRate } from '../../../platform/models/speech/speech.js';
import { filesIn } from '../../../platform/recordings/files.js';
import { editAnswer } from '../../interviews/transcripts/revise.js';
import { specOf } from '../../studies/find.js';
import { keepRecording } from './keep.js';

const job: JobKind<{ id: string }> = { name: 'retranscribe', data: z.object({ id: z.string() }) };
/** Wait before transcribing again, since an edit during the answer's own turn would restart its reply. */
const delayMs = 30_000;

/** Keeps an answer from a call, if its study records, and has it transcribed again as a whole. */
export async function keepCallAnswer(app: App, messageId: string, audio: Pcm[]): Promise<void> {
  const id = await keepRecording(app, messageId, toWav(audio, hearingRate), 'audio/wav');
  if (id) await enqueue(app, app.db, job, { id }, app.now() + delayMs);
}

export const retranscribeWorker: Worker = worker(job, async (app, { id }) => {
  const query = app.db
    .selectFrom('recordings')
    .innerJoin('messages', 'messages.id', 'recordings.message_id')
    .innerJoin('interviews', 'interviews.id', 'messages.interview_id')
    .select(['messages.id', 'text', 'type', 'store', 'guide_id'])
    .where('recordings.id', '=', id)
    // A structured answer has been acted on, so its words must go on matching its value.
    .where('kind', '=', 'answer');
  const answer = await query.executeTakeFirst();
  const audio = answer && canRecognize(app) && (await filesIn(app, answer.store).get(id));
  if (!answer || !audio) return;
  const { language } = await specOf(app, answer.guide_id);
  const text = await (await recognizerOf(app)).transcribe(audio, answer.type, language);
  // A much shorter text has lost part of the answer.
  if (text === answer.text || text.length < answer.text.length / 2) return;
  if ((await query.executeTakeFirst())?.text === answer.text) await editAnswer(app, answer.id, text);
});
