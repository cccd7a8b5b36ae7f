import type { Command } from 'commander';
import type { App } from '../../platform/app/app.js';
import type { Actor } from '../../platform/operation/actor.js';
import { readEnv } from '../../platform/settings/define.js';

/** Opens the store for one command, and closes it afterwards. */
export async function withApp<T>(work: (app: App, actor: Actor) => Promise<T>): Promise<T> {
  // The store is loaded only now, so that --help need not wait for it.
  const { openLocal } = await import('../../features/access/workspaces.js');
  const { app, actor } = await openLocal(readEnv());
  try {
    return await work(app, actor);
  } finally {
    await app.close();
  }
}

export const wantsJson = (command: Command): boolean => command.optsWithGlobals().json === true;
