import PQueue from 'p-queue';
import { type App, perApp } from '../app/app.js';
import modelSettings from '../settings/groups/model.js';
import { type Lane, routeFor } from './choice.js';

export type { Lane };

const lanesOf = perApp((app) => {
  const limitOf = (lane: Lane): number =>
    modelSettings(app.env).EARSHOT_MODEL_CONCURRENCY ?? (routeFor(app, lane)?.selfHosted ? 2 : 256);
  return {
    all: new PQueue({ concurrency: limitOf('live') }),
    batch: new PQueue({ concurrency: Math.floor(Math.min(limitOf('live'), limitOf('batch')) / 2) }),
    load: new Map<string, number>(),
  };
});

/**
 * Runs a model call within the process's limit on calls at once. Live calls go first. Within a lane the workspaces take
 * turns, so that a busy one cannot starve a quiet one.
 */
export async function withinCallLimit<T>(
  app: App,
  workspaceId: string,
  lane: Lane,
  signal: AbortSignal,
  call: () => Promise<T>,
): Promise<T> {
  const { all, batch, load } = lanesOf(app);
  const key = `${lane}:${workspaceId}`;
  const ahead = load.get(key) ?? 0;
  load.set(key, ahead + 1);
  try {
    if (lane === 'live') return await all.add(call, { priority: -ahead, signal });
    const last = { priority: Number.MIN_SAFE_INTEGER, signal };
    return await batch.add(() => all.add(call, last), { priority: -ahead, signal });
  } finally {
    load.set(key, (load.get(key) ?? 1) - 1);
  }
}
