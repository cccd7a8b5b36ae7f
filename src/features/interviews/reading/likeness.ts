import { Worker } from 'node:worker_threads';
import type { App } from '../../../platform/app/app.js';
import interviewerSettings from '../../../platform/settings/groups/interviewer.js';
import type { Likeness } from './classifier.js';

/** With more than this waiting, a reply would be seconds late, so the message is read by patterns alone. */
const mostWaiting = 100;
const patienceMs = 15_000;
/** The encoder holds a few hundred megabytes, which an idle process gives back. */
const idleMs = 10 * 60_000;

const waiting = new Map<number, (likeness?: Likeness[]) => void>();
let running: { thread: Worker; idle: NodeJS.Timeout } | undefined;
let lastId = 0;

function start(app: Pick<App, 'log'>): NonNullable<typeof running> {
  // Flags such as --input-type, which the embedding program may run with, are refused in a thread.
  const thread = new Worker(new URL('./thread.js', import.meta.url), { execArgv: [] });
  const idle = setTimeout(() => void thread.terminate(), idleMs).unref();
  thread.on('message', ({ id, likeness }: { id: number; likeness: Likeness[] }) => waiting.get(id)?.(likeness));
  thread.on('error', (err) => app.log.error({ err }, 'the encoder failed, so messages are read by patterns alone'));
  thread.on('exit', () => {
    clearTimeout(idle);
    running = undefined;
    for (const settle of waiting.values()) settle();
  });
  thread.unref();
  return { thread, idle };
}

/** Classifies texts off the main thread. Undefined if that is turned off, overloaded or broken. */
export async function likenessOf(app: Pick<App, 'env' | 'log'>, texts: string[]): Promise<Likeness[] | undefined> {
  if (texts.length === 0 || interviewerSettings(app.env).EARSHOT_READING === 'patterns') return undefined;
  // Node starts a thread only from JavaScript, so a checkout that is run from its TypeScript encodes in place.
  if (import.meta.url.endsWith('.ts')) return (await import('./classifier.js')).likenessHere(texts);
  if (waiting.size >= mostWaiting) {
    app.log.warn('the encoder is overloaded, so a message was read by patterns alone');
    return undefined;
  }
  running ??= start(app);
  running.idle.refresh();
  const id = ++lastId;
  running.thread.postMessage({ id, texts });
  return new Promise((resolve) => {
    // This timer also keeps the process alive until the thread has answered.
    const timer = setTimeout(() => waiting.get(id)?.(), patienceMs);
    waiting.set(id, (likeness) => {
      clearTimeout(timer);
      waiting.delete(id);
      resolve(likeness);
    });
  });
}
