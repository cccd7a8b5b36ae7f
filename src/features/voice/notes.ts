import type { App } from '../../platform/app/app.js';
import { EarshotError } from '../../platform/errors.js';
import { audioFormat } from '../../platform/models/speech/audio.js';
import { recognizerOf } from '../../platform/models/speech/recognizer.js';

/** The most that OpenAI-compatible servers take. */
export const largestNoteBytes = 25_000_000;

/** The words in a voice note. Call it only once the person has consented. */
export async function transcribeNote(app: App, audio: Uint8Array, mime: string, language: string): Promise<string> {
  const recognizer = await recognizerOf(app);
  const format = audioFormat(mime);
  if (!format)
    throw new EarshotError('invalid_input', 'That is not a kind of audio that I can read. Record a clip, or type.');
  if (audio.length > largestNoteBytes)
    throw new EarshotError('too_large', `The clip is over ${largestNoteBytes / 1e6} MB. Send shorter ones, or type.`);
  const text = audio.length > 0 ? await recognizer.transcribe(audio, format.type, language) : '';
  if (!text) throw new EarshotError('invalid_input', 'I heard no words in that clip. Record it again, or type.');
  return text;
}
