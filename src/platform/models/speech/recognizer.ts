import type { App } from '../../app/app.js';
import { EarshotError } from '../../errors.js';
import speechSettings from '../../settings/groups/speech.js';
import { isOpenAi } from './retirements.js';
import type { Recognizer } from './speech.js';

const noRecognizer =
  'No speech recognizer is set up. Answer in text, or ask the administrator to set DEEPGRAM_API_KEY or EARSHOT_STT_URL.';

export function canRecognize(app: Pick<App, 'env'>): boolean {
  const set = speechSettings(app.env);
  return Boolean(set.EARSHOT_STT_URL ?? set.DEEPGRAM_API_KEY);
}

/** Your own server is preferred, so that a key left in the environment sends no audio to a provider. */
export async function recognizerOf(app: Pick<App, 'env'>): Promise<Recognizer> {
  const set = speechSettings(app.env);
  if (set.EARSHOT_STT_URL) {
    const { openaiRecognizer } = await import('./openai.js');
    const model = set.EARSHOT_STT_MODEL ?? (isOpenAi(set.EARSHOT_STT_URL) ? 'gpt-transcribe' : 'whisper-1');
    return openaiRecognizer(app, { url: set.EARSHOT_STT_URL, key: set.EARSHOT_STT_KEY, model });
  }
  if (!set.DEEPGRAM_API_KEY) throw new EarshotError('misconfigured', noRecognizer);
  const { deepgram } = await import('./deepgram.js');
  return deepgram(app, set.DEEPGRAM_API_URL, set.DEEPGRAM_API_KEY, set.DEEPGRAM_MODEL);
}
