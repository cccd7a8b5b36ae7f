// Workers are processes and not threads: a thread that passes its memory limit in one large step aborts all of Node.
import { fileURLToPath } from 'node:url';
import { deserialize, getHeapStatistics } from 'node:v8';
import PQueue from 'p-queue';
import type { Pool } from 'workerpool';
import { type App, perApp } from '../app/app.js';
import { EarshotError, messageOf } from '../errors.js';
import workerSettings from '../settings/groups/workers.js';
import { type Order, type Outcome, type Piece, runTask, type Task } from './task.js';

const mostMinutes = 10;
const mostWaiting = 100;
/** How long a server keeps idle workers. Any other process ends them at once, so that it can exit. */
const lingerMs = 60_000;

interface Workers {
  pool?: Pool;
  /** The pool's own queue stops moving when a worker dies, so tasks wait here. */
  waiting: PQueue;
  tasks: number;
  serving: boolean;
  lingering?: NodeJS.Timeout;
}
const workersOf = perApp(
  ({ env }): Workers => ({
    waiting: new PQueue({ concurrency: workerSettings(env).EARSHOT_WORKERS }),
    tasks: 0,
    serving: false,
  }),
);

/** Node starts a worker only from JavaScript, so a checkout that is run from its TypeScript works in place. */
const fromSource = import.meta.url.endsWith('.ts');
const program = fileURLToPath(new URL('./worker.js', import.meta.url));
const isWorker = process.argv[1] === program;

export function addressOf(module: URL): string {
  return fromSource ? module.href.replace(/js$/, 'ts') : module.href;
}

function memoryMb({ env }: App): number {
  // The pool hands this flag down from Node's own command line, whatever else it is told.
  const flag = process.execArgv.findLast((each) => each.startsWith('--max-old-space-size='))?.split('=')[1];
  const own = Math.floor(getHeapStatistics().heap_size_limit / 2 ** 20);
  return Number(flag ?? workerSettings(env).EARSHOT_WORKER_MEMORY_MB ?? Math.min(own, 2048));
}

async function poolOf(app: App): Promise<Pool> {
  const { default: workerpool } = await import('workerpool');
  const workers = workersOf(app);
  workers.pool ??= workerpool.pool(program, {
    maxWorkers: workerSettings(app.env).EARSHOT_WORKERS,
    // In a desktop app's built-in Node, a new process would be the app itself.
    workerType: process.versions.electron ? 'thread' : 'process',
    workerThreadOpts: { execArgv: [], resourceLimits: { maxOldGenerationSizeMb: memoryMb(app) } },
    forkOpts: { execArgv: [`--max-old-space-size=${memoryMb(app)}`], serialization: 'advanced' },
    // Standard output belongs to MCP and --json, and V8's last words would bury the refusal.
    emitStdStreams: true,
  });
  return workers.pool;
}

async function endPool(workers: Workers): Promise<void> {
  const { pool } = workers;
  workers.pool = undefined;
  clearTimeout(workers.lingering);
  // The pool would wait for ever on a worker that has died already.
  await pool?.terminate(false, 2000).catch(() => {});
}

function failureOf(app: App, what: string, error: unknown): unknown {
  const said = messageOf(error);
  if (/SIGABRT|SIGTRAP|exitCode: `134`|memory limit|^Invalid (string|array) length/.test(said)) {
    return new EarshotError(
      'too_large',
      `${what} needs more than the ${memoryMb(app)} MB of memory that a worker may use. Work on less at once, or raise EARSHOT_WORKER_MEMORY_MB.`,
    );
  }
  if (error instanceof Error && error.name === 'TimeoutError') {
    return new EarshotError(
      'too_large',
      `${what} took over ${mostMinutes} minutes and was stopped. Work on less at once.`,
    );
  }
  if (!said.startsWith('Workerpool')) return error;
  app.log.error({ err: error }, 'a worker ended unexpectedly');
  return new EarshotError('unavailable', `${what} was interrupted, perhaps for lack of memory. Try again.`);
}

async function exec(app: App, order: Order): Promise<Outcome> {
  const pool = await poolOf(app);
  for (;;) {
    let whole: Buffer | undefined;
    // What the worker prints arrives here too, and is dropped.
    const on = (piece: Piece | object): void => {
      if (!('bytes' in piece)) return;
      whole ??= Buffer.allocUnsafeSlow(piece.total);
      whole.set(piece.bytes, piece.at);
    };
    try {
      await pool.exec('run', [order], { on }).timeout(mostMinutes * 60_000);
      return deserialize(whole ?? Buffer.alloc(0));
    } catch (error) {
      // A worker that died while idle is noticed, and replaced, only now.
      if (messageOf(error) !== 'Worker is terminated') throw error;
    }
  }
}

async function inPool(app: App, what: string, module: URL, input: unknown): Promise<Outcome> {
  const workers = workersOf(app);
  if (workers.tasks >= mostWaiting)
    throw new EarshotError('unavailable', 'Too many imports, exports and reports are waiting. Try again shortly.');
  const { env, home, publicUrl } = app;
  const order = { module: module.href, input, env: { ...env }, home, publicUrl, yields: workers.serving };
  clearTimeout(workers.lingering);
  workers.tasks++;
  try {
    return await workers.waiting.add(() => exec(app, { ...order, now: app.now() }));
  } catch (error) {
    throw failureOf(app, what, error);
  } finally {
    const end = (): void => app.background('ending the workers', endPool(workers));
    if (--workers.tasks === 0 && workers.serving) workers.lingering = setTimeout(end, lingerMs).unref();
    else if (workers.tasks === 0) end();
  }
}

interface Work {
  /** Begins a sentence about a failure: "This import". */
  what: string;
  /** It is known to be so little work that starting a process would take longer. */
  small?: boolean;
}

/** Runs a module's default export, a `Task`, in a worker process that has a limit on its memory and its time. */
export async function runInWorker<T extends Task>(
  app: App,
  module: URL,
  input: Parameters<T>[1],
  { what, small }: Work,
): Promise<Awaited<ReturnType<T>>> {
  type Result = Awaited<ReturnType<T>>;
  // The copies make what could not travel to a worker fail in tests too.
  if (fromSource) return structuredClone(await runTask(app, addressOf(module), structuredClone(input))) as Result;
  if (small || isWorker) return (await runTask(app, module.href, input)) as Result;
  const outcome = await inPool(app, what, module, input);
  if ('code' in outcome) throw new EarshotError(outcome.code, outcome.message);
  return outcome.result as Result;
}

/** For a server: workers give way to live turns, and stay a while for the next task. Returns the way to end them. */
export function keepWorkers(app: App): () => Promise<void> {
  const workers = workersOf(app);
  workers.serving = true;
  return async () => {
    workers.serving = false;
    if (workers.tasks === 0) await endPool(workers);
  };
}
