import { checkAnswer, longestAnswer } from '../../../features/interviews/interview.js';
import type { Attachment, Files } from '../../../features/interviews/threads/files.js';
import * as files from '../../../features/interviews/threads/files.js';
import { specOf } from '../../../features/studies/find.js';
import { largestNoteBytes, transcribeNote } from '../../../features/voice/notes.js';
import { keepRecording } from '../../../features/voice/recordings/keep.js';
import type { App } from '../../../platform/app/app.js';
import { unseal } from '../../../platform/app/secrets.js';
import { EarshotError } from '../../../platform/errors.js';
import { type Worker, worker } from '../../../platform/jobs/jobs.js';
import { textsFor } from '../../../platform/language/texts/index.js';
import { audioFormat } from '../../../platform/models/speech/audio.js';
import { recognizerOf } from '../../../platform/models/speech/recognizer.js';
import { note, type Part, quote, text } from '../cards/card.js';
import { platformOf } from '../connected.js';
import type { Platform } from '../platform.js';
import { takeTurnInBackground } from '../threads/channel.js';

const partOf = (id: string, index: number): string => `${id}#${index}`;
/** The ids of the answers that a message's files can become. Both platforms allow ten files. */
export const partsOf = (id: string): string[] => Array.from({ length: 10 }, (_, index) => partOf(id, index));

async function wordsIn(
  app: App,
  platform: Platform,
  file: Attachment,
  language: string,
): Promise<{ text: string; audio?: Uint8Array }> {
  if (audioFormat(file.type)) {
    // Without a recognizer this says what to set, before anything is fetched.
    await recognizerOf(app);
    const audio = await platform.download(file, largestNoteBytes);
    return { text: await transcribeNote(app, audio, file.type, language), audio };
  }
  // Both platforms turn a long paste into a text file.
  if (/^text\/(plain|markdown)/.test(file.type)) {
    const { decodeText } = await import('../../../platform/formats/text.js');
    return { text: decodeText(await platform.download(file, longestAnswer * 4), file.name) };
  }
  throw new EarshotError('invalid_input', textsFor(language).chat.unreadableFile(file.name));
}

interface Words {
  externalId: string;
  text: string;
  audio?: Uint8Array;
  type?: string;
}

/** Stores all of a message's words at once, so that no reply comes between them. Returns what the person is told. */
async function readAndStore(app: App, platform: Platform, job: Files, language: string): Promise<Part[]> {
  const { chat } = textsFor(language);
  const caption = unseal(app, job.caption);
  const words: Words[] = caption.trim() ? [{ externalId: job.id, text: caption }] : [];
  const told: Part[] = [];
  for (const [index, file] of job.files.entries()) {
    try {
      const read = await wordsIn(app, platform, file, language);
      checkAnswer(read.text);
      words.push({ ...read, type: file.type, externalId: partOf(job.id, index) });
    } catch (error) {
      if (!(error instanceof EarshotError) && app.now() - job.at < files.fileWaitMs) throw error;
      told.push(text(error instanceof EarshotError ? error.message : chat.unreadableFile(file.name)));
    }
  }
  const stored = await files.storeFileWords(app, job, words);
  if (stored === 'duplicate' || stored === 'deleted') return [];
  for (const [index, { audio, type = '', text: heard }] of words.entries()) {
    const received = stored[index];
    if (!audio || received?.outcome !== 'stored') continue;
    app.background('keeping a recording', keepRecording(app, received.messageId, audio, type));
    told.push(quote(heard), note(chat.heard));
  }
  return told;
}

async function readFiles(app: App, job: Files): Promise<void> {
  const interview = await files.beginReading(app, job);
  if (!interview) return;
  const { language } = await specOf(app, interview.guide_id);
  const platform = platformOf(app, job.platform);
  const parts = await readAndStore(app, platform, job, language).catch((error: unknown) => {
    if (error instanceof EarshotError) return [text(error.message)];
    throw error;
  });
  await platform
    .post(job.address, { parts })
    .catch((err: unknown) => app.log.warn({ err }, 'a word about a file was not sent'));
}

export const filesWorker: Worker = worker(
  files.filesJob,
  async (app, job) => {
    await readFiles(app, job);
    await files.releaseReply(app, job);
    takeTurnInBackground(app, job.interview_id);
  },
  8,
);
