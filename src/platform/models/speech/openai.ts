import { z } from 'zod';
import type { App } from '../../app/app.js';
import { audioFormat, type Pcm, toWav } from './audio.js';
import { type Provider, postForAudio, postForJson } from './provider.js';
import { retirementOf } from './retirements.js';
import { baseLanguage, hearingRate, type Listening, type Recognizer, type Synthesizer } from './speech.js';

/** A server with OpenAI's audio endpoints, such as a local Whisper or Kokoro. */
export interface Server {
  url: string;
  key?: string;
  model: string;
}

/** Audio is sent again at each pause, since fragments are recognized badly; past this length a new stretch begins. */
const stretchSamples = 15 * hearingRate;

const headersFor = ({ key }: Server): Record<string, string> => (key ? { Authorization: `Bearer ${key}` } : {});

/** The endpoint takes only files, so an answer is transcribed at its pauses, one request at a time. */
function byPauses(
  transcribe: (audio: Pcm[], signal: AbortSignal) => Promise<string>,
  onWords: (soFar: string) => void,
): Listening {
  const closed = new AbortController();
  const open: Pcm[] = [];
  let settled = '';
  let latest = Promise.resolve('');
  async function catchUp(): Promise<string> {
    const stretch = [...open];
    const soFar = `${settled} ${await transcribe(stretch, closed.signal)}`.trim();
    if (stretch.reduce((sum, part) => sum + part.length, 0) > stretchSamples) {
      settled = soFar;
      open.splice(0, stretch.length);
    }
    onWords(soFar);
    return soFar;
  }
  let asked = 0;
  return {
    write: (audio) => void open.push(audio),
    settle() {
      const mine = ++asked;
      // If more pauses have come meanwhile, only the last is transcribed, which spares a slow server.
      latest = latest.then((known) => (mine === asked && open.length > 0 ? catchUp() : known));
      return latest;
    },
    close: () => closed.abort(),
  };
}

export function openaiRecognizer(app: Pick<App, 'env'>, server: Server): Recognizer {
  const provider: Provider = {
    app,
    retirement: retirementOf(server.url, server.model),
    name: 'The transcription server',
    settings: 'EARSHOT_STT_URL, EARSHOT_STT_KEY and EARSHOT_STT_MODEL',
  };
  const transcribe: Recognizer['transcribe'] = async (file, type, language, signal) => {
    const body = new FormData();
    // The format is told by the file's name.
    body.set('file', new Blob([file], { type }), `speech.${audioFormat(type)?.extension}`);
    body.set('model', server.model);
    body.set(server.model.startsWith('gpt-transcribe') ? 'languages[]' : 'language', baseLanguage(language));
    body.set('response_format', 'json');
    const request = { headers: headersFor(server), body, signal };
    const url = `${server.url}/audio/transcriptions`;
    const { text } = await postForJson(provider, url, request, z.object({ text: z.string() }));
    // whisper.cpp writes [BLANK_AUDIO] and the like, which nobody said.
    return text
      .replace(/\[[A-Z_ ]{1,30}\]/g, '')
      .replace(/\s+/g, ' ')
      .trim();
  };
  return {
    name: new URL(server.url).host,
    transcribe,
    listen: (language, onWords) =>
      byPauses((audio, signal) => transcribe(toWav(audio, hearingRate), 'audio/wav', language, signal), onWords),
  };
}

export function openaiSynthesizer(app: Pick<App, 'env'>, server: Server): Synthesizer {
  const provider: Provider = {
    app,
    retirement: retirementOf(server.url, server.model),
    name: 'The speech server',
    settings: 'EARSHOT_TTS_URL, EARSHOT_TTS_KEY, EARSHOT_TTS_MODEL and the voice',
  };
  return {
    name: new URL(server.url).host,
    speak: (input, { voice, signal }) =>
      postForAudio(provider, `${server.url}/audio/speech`, {
        headers: headersFor(server),
        json: { model: server.model, input, voice, response_format: 'pcm' },
        signal,
      }),
  };
}
