import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { EarshotError } from '../../errors.js';
import { samplesIn, wavHeaderBytes } from './audio.js';
import { resampler } from './resample.js';
import { baseLanguage, type Synthesizer, speakingRate } from './speech.js';

const espeakRate = 22_050;

/** The system's eSpeak NG. It is run as a program, since its licence (GPL) keeps it out of this package. */
export function espeak(program: string): Synthesizer {
  return {
    name: 'eSpeak NG',
    async *speak(text, { language, second, signal }) {
      const base = baseLanguage(language);
      const voice = `${base === 'en' ? 'en-us' : base}${second ? '+f3' : ''}`;
      const child = spawn(program, ['--stdout', '--stdin', '-b', '1', '-s', '165', '-v', voice], {
        stdio: ['pipe', 'pipe', 'ignore'],
        signal,
      });
      const exit = once(child, 'close').then(
        ([code]) => code,
        () => 'missing',
      );
      // Double brackets and control characters would be read as phonemes and commands.
      child.stdin.on('error', () => {}).end(text.replace(/[[\]\p{Cc}]/gu, ' '));
      const convert = resampler(espeakRate, speakingRate);
      try {
        for await (const audio of samplesIn(child.stdout, wavHeaderBytes)) yield convert(audio);
        const code = await exit;
        signal?.throwIfAborted();
        if (code === 0) return;
        const cause = code === 'missing' ? 'is not installed' : `cannot speak the language "${language}"`;
        throw new EarshotError(
          'misconfigured',
          `eSpeak NG ${cause}. Install espeak-ng with its voices, or set ELEVENLABS_API_KEY or EARSHOT_TTS_URL.`,
        );
      } finally {
        child.kill();
      }
    },
  };
}
