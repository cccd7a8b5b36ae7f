import type { App } from '../../app/app.js';
import { type Provider, postForAudio } from './provider.js';
import { baseLanguage, type Synthesizer, speakingRate } from './speech.js';

export function elevenlabs(app: Pick<App, 'env'>, base: string, key: string, model: string): Synthesizer {
  const provider: Provider = {
    app,
    name: 'ElevenLabs',
    settings: 'ELEVENLABS_API_KEY, ELEVENLABS_MODEL and the voice id',
  };
  return {
    name: provider.name,
    speak(text, { voice = '', language, signal }) {
      const url = `${base}/v1/text-to-speech/${encodeURIComponent(voice)}/stream?output_format=pcm_${speakingRate}`;
      // Other models may refuse a language code; they tell the language from the text.
      const language_code = model.endsWith('_v2_5') ? baseLanguage(language) : undefined;
      const json = { text, model_id: model, language_code };
      return postForAudio(provider, url, { headers: { 'xi-api-key': key }, json, signal });
    },
  };
}
