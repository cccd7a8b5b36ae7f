import { z } from 'zod';
import { defineSettings, httpUrl } from '../define.js';

const word = z.string().trim();

export default defineSettings('Speech', {
  DEEPGRAM_API_KEY: word.optional().describe('Turns on speech recognition by Deepgram.'),
  DEEPGRAM_API_URL: httpUrl.default('https://api.deepgram.com').describe('For another region, or your own Deepgram.'),
  DEEPGRAM_MODEL: word.default('nova-3').describe('A model that /v1/listen serves.'),
  EARSHOT_STT_URL: httpUrl
    .optional()
    .describe('An OpenAI-compatible transcription server, with /v1. It is used instead of Deepgram.'),
  EARSHOT_STT_KEY: word.optional().describe('The key for that server, if it wants one.'),
  EARSHOT_STT_MODEL: word
    .optional()
    .describe('The transcription model on that server. Default: gpt-transcribe at OpenAI, and whisper-1 elsewhere.'),
  ELEVENLABS_API_KEY: word.optional().describe('Turns on speech by ElevenLabs. Without a provider, eSpeak NG speaks.'),
  ELEVENLABS_API_URL: httpUrl.default('https://api.elevenlabs.io').describe('For another region.'),
  ELEVENLABS_MODEL: word.default('eleven_flash_v2_5').describe('The speech model.'),
  ELEVENLABS_VOICE_ID: word.optional().describe("The interviewer's voice, from your account. Needed with the key."),
  ELEVENLABS_SECOND_VOICE_ID: word.optional().describe("The guest's voice in episodes. Default: eSpeak NG."),
  EARSHOT_TTS_URL: httpUrl
    .optional()
    .describe('An OpenAI-compatible speech server, with /v1. It is used instead of ElevenLabs.'),
  EARSHOT_TTS_KEY: word.optional().describe('The key for that server, if it wants one.'),
  EARSHOT_TTS_MODEL: word
    .default('tts-1')
    .describe('The speech model on that server. OpenAI itself serves it only until 2027-01-06.'),
  EARSHOT_TTS_VOICE: word.optional().describe("The interviewer's voice on that server. Needed with its address."),
  EARSHOT_TTS_SECOND_VOICE: word.optional().describe("The guest's voice in episodes. Default: eSpeak NG."),
  EARSHOT_ESPEAK: word.default('espeak-ng').describe('The eSpeak NG program.'),
  EARSHOT_TURN_MODEL: word
    .optional()
    .describe('A fast Claude model, such as claude-haiku-5-5, that helps to judge when someone has finished speaking.'),
});
