import { on } from 'node:events';
import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import PQueue from 'p-queue';
import { EarshotError } from '../../../../platform/errors.js';
import { endpointOf } from '../../../../platform/models/encoder.js';
import { inBatches } from '../../../../platform/store/database.js';
import { groupBy } from '../../../coding/counting.js';
import { withRun } from '../../../coding/stored-runs.js';
import { type Corpus, quotableIn } from '../../corpus/corpus.js';
import { type Coder, withoutWording } from '../../results/coder.js';
import { saveCategories, saveUnits } from '../../results/drafts.js';
import type { Job, Progress, Result } from './passages.js';
import type { Message } from './thread.js';

/** One at a time in a process, since each takes a core and a few hundred megabytes. */
const threads = new PQueue({ concurrency: 1 });

async function work(job: Job, progress: Progress, signal?: AbortSignal): Promise<Result> {
  // Node starts a thread only from JavaScript, so a checkout that is run from its TypeScript codes in place.
  if (import.meta.url.endsWith('.ts')) return (await import('./pipeline.js')).code(job, progress);
  const thread = new Worker(new URL('./thread.js', import.meta.url), { workerData: job });
  try {
    for await (const [message] of on(thread, 'message', { signal, close: ['exit'] }) as AsyncIterable<[Message]>) {
      if ('result' in message) return message.result;
      if ('code' in message) throw new EarshotError(message.code, message.message);
      progress(message.phase, message.percent);
    }
    throw new Error('the analysis thread ended without a result');
  } finally {
    await thread.terminate();
  }
}

export function inThread(job: Job, progress: Progress = () => {}, signal?: AbortSignal): Promise<Result> {
  if (threads.pending > 0) progress('Waiting for another analysis', 0);
  return threads.add(() => work(job, progress, signal), { signal });
}

export function answersOf({ sources }: Corpus): Job['answers'] {
  return sources.flatMap(({ person, respondent, answers }) =>
    answers.flatMap(({ id, evidence: text, asked, quotable }) =>
      quotable ? { id, text, asked, person, respondent } : [],
    ),
  );
}

export const codeLocally: Coder = async ({ app, run, options, corpus, signal, progress, yields }) => {
  const { study, language } = corpus;
  const job: Job = {
    answers: answersOf(corpus),
    language,
    guide: [study.title, ...study.spec.questions.map(({ text }) => text)],
    options,
    endpoint: endpointOf(app.env),
    yields,
  };
  const { units, ...outcome } = await inThread(job, progress, signal);
  progress('Saving', 92);
  await withRun(app, run, async (tx) => {
    // Remove what an earlier attempt saved before its process died.
    for (const table of ['units', 'categories'] as const)
      await tx.deleteFrom(table).where('analysis_id', '=', run.id).execute();
    await saveCategories(tx, run, withoutWording(outcome.categories));
  });
  const byAnswer = groupBy(units, (unit) => unit.message_id);
  for (const answers of inBatches(quotableIn(corpus), 80)) {
    await withRun(app, run, (tx) =>
      saveUnits(
        tx,
        run,
        answers,
        answers.flatMap(({ id }) => byAnswer.get(id) ?? []),
      ),
    );
    await yieldToEventLoop();
  }
  return outcome;
};
