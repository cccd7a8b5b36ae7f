import { sql } from 'kysely';
import { PgBoss } from 'pg-boss';
import { expect, onTestFinished, test, vi } from 'vitest';
import { z } from 'zod';
import { rushWait } from '../../../src/platform/jobs/fair-share.js';
import { enqueue, startWorkers, worker } from '../../../src/platform/jobs/jobs.js';
import { unsynced } from '../../../src/platform/store/unsynced.js';
import { appOn, postgresUrl, runJobs, testApp } from '../../support/app.js';

const kind = { name: 'count', data: z.object({ n: z.number() }) };

test('a job exists only if its transaction commits, waits for its time, and is tried again after a failure', async () => {
  const { app } = await testApp();
  const undone = app.db.transaction().execute(async (tx) => {
    await enqueue(app, tx, kind, { n: 0 });
    throw new Error('rolled back');
  });
  await expect(undone).rejects.toThrow('rolled back');
  await app.db.transaction().execute((tx) => enqueue(app, tx, kind, { n: 1 }, app.now() + 3_600_000));
  const run = vi.fn().mockRejectedValueOnce(new Error('once')).mockResolvedValue(undefined);
  const workers = [worker(kind, (_app, { n }) => run(n))];
  expect(await runJobs(app, workers)).toBe(0);
  for (let round = 0; round < 3; round++) await runJobs(app, workers, { early: true });
  expect(run.mock.calls).toEqual([[1], [1]]);
});

test('two processes share a queue, and each job runs once', async () => {
  const { app, env } = await testApp();
  const other = await appOn(env);
  const ran: number[] = [];
  const counting = worker(kind, async (_app, { n }) => void ran.push(n), 3);
  for (const each of [app, other.app]) onTestFinished(startWorkers(each, [counting]));
  const all = Array.from({ length: 40 }, (_, n) => n);
  for (const n of all) await enqueue(app, app.db, kind, { n });
  await vi.waitFor(async () => expect(await app.queue.waiting(app.db)).toEqual([]), 30_000);
  expect(ran.sort((a, b) => a - b)).toEqual(all);
});

test('an idle worker takes a job that another process adds, and lets the process breathe within a backlog', async () => {
  const { app, env } = await testApp();
  const order: string[] = [];
  const run = async (_app: unknown, { n }: { n: number }) => {
    if (order.push(`job ${n}`) === 1) setImmediate(() => order.push('a message'));
  };
  const claim = vi.spyOn(app.queue, 'claim');
  onTestFinished(startWorkers(app, [worker(kind, run, 1)]));
  await vi.waitFor(() => expect(claim).toHaveResolvedWith([]), 30_000);
  const other = (await appOn(env)).app;
  await other.db.transaction().execute(async (tx) => {
    for (let n = 0; n < 20; n++) await enqueue(other, tx, kind, { n }, other.now());
  });
  await vi.waitFor(() => expect(order).toHaveLength(21), 30_000);
  expect(order.indexOf('a message')).toBeLessThan(3);
});

test.skipIf(postgresUrl)('only the bookkeeping goes without waiting for the disk, even when it fails', async () => {
  const { app } = await testApp();
  const level = async (db) => (await sql<{ synchronous: number }>`pragma synchronous`.execute(db)).rows[0].synchronous;
  for (let round = 0; round < 3; round++) {
    expect(await Promise.all([unsynced('sqlite', app.db, level), level(app.db)])).toEqual([1, 2]);
    await expect(unsynced('sqlite', app.db, () => Promise.reject(new Error('failed')))).rejects.toThrow('failed');
    expect(await level(app.db)).toBe(2);
  }
});

test.runIf(postgresUrl)('a job that is inserted directly is the same as one that pg-boss sends', async () => {
  const { app } = await testApp();
  const runAt = app.now() + 60_000;
  await enqueue(app, app.db, kind, { n: 1 }, runAt);
  const boss = await new PgBoss({ connectionString: app.env.EARSHOT_DATABASE_URL, supervise: false }).start();
  await boss.send(kind.name, { n: 1 }, { startAfter: new Date(runAt) }).finally(() => boss.stop({ graceful: false }));
  const { rows } = await sql`select to_jsonb(job) - 'id' - 'created_on' as job from pgboss.job`.execute(app.db);
  expect(rows).toEqual([rows[1], rows[1]]);
});

test('in a rush, work that can wait stands back until the thread is free, and other work does not', async () => {
  const busy = [0.9, 0.9, 0.9, 0.1];
  const load = vi.spyOn(performance, 'eventLoopUtilization');
  onTestFinished(() => load.mockRestore());
  load.mockImplementation((since) => ({ idle: 0, active: 0, utilization: since ? (busy.shift() ?? 0) : 0 }));
  await rushWait(async () => false)(false);
  expect(busy).toHaveLength(3);
  await rushWait(async () => true)(false);
  expect(busy).toEqual([]);
});
