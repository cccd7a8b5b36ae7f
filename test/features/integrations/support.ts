import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { Webhook } from 'standardwebhooks';
import { onTestFinished } from 'vitest';
import { dispatch } from '../../../src/features/integrations/outbox.js';
import { operations } from '../../../src/operations.js';
import type { App } from '../../../src/platform/app/app.js';
import type { Actor } from '../../../src/platform/operation/actor.js';
import { perform } from '../../../src/platform/operation/perform.js';
import type { Env } from '../../../src/platform/settings/define.js';
import { couriers } from '../../../src/surfaces/server/parts/integrations.js';
import type { Received } from '../../fakes/receiver.js';
import { runWaitingJobs } from '../../support/app.js';
import { bin } from '../../support/cli.js';

export const allowLoopback = { EARSHOT_WEBHOOK_ALLOW: '127.0.0.1' };
export const longWait = { timeout: 30_000, interval: 50 };
export const answers = [
  'The first week was confusing because my laptop arrived five days late.',
  'Waiting for access to the repository slowed me down the most.',
  'I would send the hardware before the first day and name one buddy.',
];

/** Calls an operation by its tool's name, and returns the result as JSON would carry it. */
export function manage({ app, actor }: { app: App; actor: Actor }) {
  return async (tool: string, input: object = {}) => {
    const operation = Object.values(operations).find((each) => each.tool?.name === tool);
    const { result } = await perform(operation, { app, actor, surface: 'library' }, { ...input });
    return JSON.parse(JSON.stringify(result));
  };
}

/** Does what a running server would do with the events and deliveries that are due. */
export async function deliverDue(app: App) {
  // `early`, since PostgreSQL's queue does not follow a test's clock.
  while ((await runWaitingJobs(app, { early: true })) > 0);
  await dispatch(app, couriers);
  await app.idle();
}

export const verified = (secret: string, { body, headers }: Received) =>
  JSON.parse(JSON.stringify(new Webhook(secret).verify(body, headers)));

export const eventsIn = (requests: Received[]) =>
  requests.map(({ body }) => JSON.parse(body)).filter(({ test }) => !test);

/** Every row of every table, to show that something is stored nowhere. */
export async function everythingStored(app: App) {
  const tables = await app.db.introspection.getTables();
  const ours = tables.filter(({ schema }) => !schema || schema === 'public');
  return JSON.stringify(
    await Promise.all(
      ours.map(({ name }) =>
        app.db
          .selectFrom(name as 'events')
          .selectAll()
          .execute(),
      ),
    ),
  );
}

/** Starts the built program, and returns a way to kill it as a crash would. */
export function startProgram(env: Env, args: string[]) {
  const child = spawn(process.execPath, [bin, ...args], { env, cwd: env.EARSHOT_HOME, stdio: 'ignore' });
  const ended = once(child, 'exit');
  const kill = async () => {
    child.kill('SIGKILL');
    await ended;
  };
  onTestFinished(kill);
  return kill;
}
