import { setTimeout as sleep } from 'node:timers/promises';
import type { z } from 'zod';
import { type App, perApp } from '../app/app.js';
import { measuresOf } from '../app/measures.js';
import { digest } from '../ids.js';
import type { Db } from '../store/database.js';
import { type Claimed, silenceSeconds } from '../store/queue.js';
import type { Statement } from '../store/statement.js';
import { writeEach } from '../store/together.js';
import { giveWay, rushWait } from './fair-share.js';

/** A kind of job. Its data holds ids, never what someone said. */
export interface JobKind<Data extends object = object> {
  name: string;
  data: z.ZodType<Data>;
  /** Names a job, so that `dropJobWrite` can find it. No two may have one name. */
  key?(data: Data): string | undefined;
}

export interface Worker {
  name: string;
  concurrency: number;
  /** Says whether nobody is waiting for its jobs, so that they can stand back during a rush of live turns. */
  canWait?(app: App): Promise<boolean>;
  run(app: App, data: unknown): Promise<void>;
}

/** `run` may be called more than once for a job, and is tried again with backoff when it throws. */
export function worker<Data extends object>(
  kind: JobKind<Data>,
  run: (app: App, data: Data) => Promise<void>,
  concurrency = 4,
): Worker {
  return { name: kind.name, concurrency, run: (app, data) => run(app, kind.data.parse(data)) };
}

const pollMs = 1000;
/** An idle worker is woken when its queue has a job, and looks for itself only this often. */
const idleMs = 60_000;
const wakeSignals = perApp(() => new Map<string, AbortController>());
const wake = (app: App, name: string): void => wakeSignals(app).get(name)?.abort();

function idOf<Data extends object>(kind: JobKind<Data>, data: Data): string | undefined {
  const key = kind.key?.(data);
  return key && digest(`${kind.name} ${key}`).slice(0, 32);
}

/** The write that adds a job, for `writeTogether`. */
export function enqueueWrite<Data extends object>(
  app: App,
  kind: JobKind<Data>,
  data: Data,
  runAt?: number,
): Promise<Statement> {
  // Wake this process's worker once the write has had time to commit. If that is too early, polling finds the job.
  if (runAt === undefined) setTimeout(() => wake(app, kind.name), 25).unref();
  return app.queue.addWrite(kind.name, data, runAt ?? app.now(), idOf(kind, data));
}

/** The write that removes a job whose work has been done without it. */
export function dropJobWrite<Data extends object>(app: App, kind: JobKind<Data>, data: Data): Statement | undefined {
  const id = idOf(kind, data);
  return id === undefined ? undefined : app.queue.dropWrite(kind.name, id);
}

/** Adds a job inside the transaction that causes it. */
export async function enqueue<Data extends object>(
  app: App,
  tx: Db,
  kind: JobKind<Data>,
  data: Data,
  runAt?: number,
): Promise<void> {
  await writeEach(app.dialect, tx, [await enqueueWrite(app, kind, data, runAt)]);
}

async function attempt(app: App, { name, run }: Worker, job: Claimed): Promise<boolean> {
  try {
    await run(app, job.data);
    measuresOf(app).emit('job', name, 'done');
    return true;
  } catch (err) {
    app.log.warn({ err, job: name }, 'a job failed and will be tried again');
    measuresOf(app).emit('job', name, 'failed');
    await app.queue.retry(name, job.id);
    return false;
  }
}

async function work(app: App, each: Worker, stopped: AbortSignal): Promise<void> {
  const { name, concurrency } = each;
  const running = new Map<string, Promise<void>>();
  const finished: string[] = [];
  const warn = (err: unknown): void => app.log.warn({ err, job: name }, 'the job store did not answer');
  const markFinished = async (): Promise<void> => {
    if (finished.length > 0) await app.queue.done(name, finished.splice(0));
  };
  const heartbeat = setInterval(() => {
    if (running.size > 0) app.queue.touch(name, [...running.keys()]).catch(warn);
  }, silenceSeconds * 250);
  const waitOutRush = rushWait(async () => {
    if (stopped.aborted || !(await each.canWait?.(app).catch(warn))) return false;
    // Its own work must not count as a rush.
    await Promise.all(running.values());
    return true;
  });
  let backlog = false;
  while (!stopped.aborted) {
    if (each.canWait) await waitOutRush(backlog);
    // SQLite answers at once, so without this a backlog would be worked off before any message is read.
    await giveWay();
    if (stopped.aborted) break;
    const wakeSignal = new AbortController();
    wakeSignals(app).set(name, wakeSignal);
    const room = concurrency - running.size;
    await markFinished().catch(warn);
    const jobs = room > 0 ? ((await app.queue.claim(name, room, false).catch(warn)) ?? []) : [];
    backlog = jobs.length === room;
    for (const job of jobs) {
      const run = attempt(app, each, job)
        .then((ok) => void (ok && finished.push(job.id)), warn)
        .finally(() => {
          // More jobs can be waiting only if this worker was full.
          if (running.size >= concurrency) wake(app, name);
          running.delete(job.id);
        });
      running.set(job.id, run);
      await giveWay();
    }
    if (jobs.length > 0 && jobs.length === room && running.size < concurrency) continue;
    const hasJobs = running.size + finished.length > 0;
    await sleep(hasJobs ? pollMs : idleMs, undefined, { signal: wakeSignal.signal }).catch(() => {});
  }
  await Promise.all(running.values());
  clearInterval(heartbeat);
  await markFinished().catch(warn);
}

/** Runs the workers until the returned function is called. That function waits for the jobs under way. */
export function startWorkers(app: App, workers: Worker[]): () => Promise<void> {
  const stop = new AbortController();
  const loops = workers.map((each) => work(app, each, stop.signal));
  const stopLooking = every(app, pollMs, 'looking for jobs', async () => {
    for (const name of await app.queue.due()) wake(app, name);
  });
  return async () => {
    stop.abort();
    for (const { name } of workers) wake(app, name);
    await Promise.all([...loops, stopLooking()]);
  };
}

/** Repeats `chore` on every server until stopped. It must claim its rows, so that each is handled once. */
export function every(app: App, ms: number, what: string, chore: () => Promise<unknown>): () => Promise<void> {
  const stop = new AbortController();
  const loop = (async () => {
    while (!stop.signal.aborted) {
      await chore().catch((err: unknown) => app.log.warn({ err }, `${what} failed`));
      await sleep(ms, undefined, { signal: stop.signal }).catch(() => {});
    }
  })();
  return () => {
    stop.abort();
    return loop;
  };
}
