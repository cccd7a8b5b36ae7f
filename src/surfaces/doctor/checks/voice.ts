import type { App } from '../../../platform/app/app.js';
import { explain } from '../../../platform/errors.js';
import { newId } from '../../../platform/ids.js';
import { toWav } from '../../../platform/models/speech/audio.js';
import { canRecognize, recognizerOf } from '../../../platform/models/speech/recognizer.js';
import { retirementOf } from '../../../platform/models/speech/retirements.js';
import { hearingRate } from '../../../platform/models/speech/speech.js';
import { synthesizerOf } from '../../../platform/models/speech/synthesizer.js';
import { currentStore, filesIn } from '../../../platform/recordings/files.js';
import { sweepRecordings } from '../../../platform/recordings/sweep.js';
import speechSettings from '../../../platform/settings/groups/speech.js';
import { countRows } from '../../../platform/store/health.js';
import { plural } from '../../../platform/text.js';
import type { Diagnosis } from '../diagnosis.js';

const waitMs = 10_000;

async function attempt(subject: string, work: () => Promise<string>, failed: Diagnosis['state']): Promise<Diagnosis> {
  try {
    return { subject, state: 'ok', detail: await work() };
  } catch (error) {
    const [detail = '', ...remedy] = explain(error).message.split(/(?<=\.) /);
    return { subject, state: failed, detail, fix: remedy.join(' ') };
  }
}

async function hear(app: App): Promise<string> {
  const recognizer = await recognizerOf(app);
  const silence = toWav([new Int16Array(hearingRate / 2)], hearingRate);
  await recognizer.transcribe(silence, 'audio/wav', 'en', AbortSignal.timeout(waitMs));
  return `${recognizer.name} answers.`;
}

async function speak(app: App): Promise<string> {
  const synthesizer = synthesizerOf(app);
  for await (const _audio of synthesizer.speak('Hello.', { language: 'en', signal: AbortSignal.timeout(waitMs) }))
    break;
  return `${synthesizer.name} speaks.`;
}

async function keep(app: App): Promise<string> {
  const store = currentStore(app);
  if (store === 'bucket') {
    const [files, id] = [filesIn(app, store), newId('check')];
    await files.put(id, new Uint8Array(1));
    await files.get(id).finally(() => files.remove(id));
  }
  await sweepRecordings(app);
  const count = await countRows(app.db, 'recordings');
  return `${plural(count, 'recording')}; new ones go to the ${store === 'bucket' ? 'bucket' : 'data folder'}.`;
}

function retirements(app: App): Diagnosis[] {
  const set = speechSettings(app.env);
  const chosen = [
    ['Speech recognition', set.EARSHOT_STT_URL, set.EARSHOT_STT_MODEL],
    ['Speech output', set.EARSHOT_TTS_URL, set.EARSHOT_TTS_MODEL],
  ] as const;
  return chosen.flatMap(([subject, url, model]): Diagnosis[] => {
    const retirement = url && model && retirementOf(url, model);
    return retirement ? [{ subject, state: 'warning', ...retirement }] : [];
  });
}

export default function voice(app: App): Promise<Diagnosis[]> {
  // Without a recognizer there are no calls, so nothing is amiss.
  const failed = canRecognize(app) ? 'fault' : 'off';
  return Promise.all([
    attempt('Speech recognition', () => hear(app), failed),
    attempt('Speech output', () => speak(app), failed),
    attempt('Recordings', () => keep(app), 'fault'),
    ...retirements(app),
  ]);
}
