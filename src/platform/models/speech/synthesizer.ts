import { perApp } from '../../app/app.js';
import { EarshotError } from '../../errors.js';
import speechSettings from '../../settings/groups/speech.js';
import { elevenlabs } from './elevenlabs.js';
import { espeak } from './espeak.js';
import { openaiSynthesizer } from './openai.js';
import type { Synthesizer } from './speech.js';

/** No voice is built in: providers retire theirs, and each account and server has its own. */
function withVoices(
  provider: Synthesizer,
  spare: Synthesizer,
  setting: string,
  first?: string,
  other?: string,
): Synthesizer {
  if (!first) {
    throw new EarshotError(
      'misconfigured',
      `No voice is chosen for ${provider.name}. Set ${setting} to one of its voices.`,
    );
  }
  return {
    name: provider.name,
    speak(text, delivery) {
      const voice = delivery.voice ?? (delivery.second ? other : first);
      return (voice ? provider : spare).speak(text, { ...delivery, voice });
    },
  };
}

/** Your own server if there is one, else ElevenLabs, else eSpeak NG. */
export const synthesizerOf = perApp((app): Synthesizer => {
  const set = speechSettings(app.env);
  const system = espeak(set.EARSHOT_ESPEAK);
  if (set.EARSHOT_TTS_URL) {
    const own = openaiSynthesizer(app, {
      url: set.EARSHOT_TTS_URL,
      key: set.EARSHOT_TTS_KEY,
      model: set.EARSHOT_TTS_MODEL,
    });
    return withVoices(own, system, 'EARSHOT_TTS_VOICE', set.EARSHOT_TTS_VOICE, set.EARSHOT_TTS_SECOND_VOICE);
  }
  if (!set.ELEVENLABS_API_KEY) return system;
  const hosted = elevenlabs(app, set.ELEVENLABS_API_URL, set.ELEVENLABS_API_KEY, set.ELEVENLABS_MODEL);
  return withVoices(hosted, system, 'ELEVENLABS_VOICE_ID', set.ELEVENLABS_VOICE_ID, set.ELEVENLABS_SECOND_VOICE_ID);
});
