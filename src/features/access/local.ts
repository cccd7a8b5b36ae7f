import type { App } from '../../platform/app/app.js';
import { openApp } from '../../platform/app/app.js';
import type { Actor } from '../../platform/operation/actor.js';
import type { Env } from '../../platform/settings/define.js';
import { localActor } from './workspaces.js';

/** Opens the store as whoever runs the installation: the CLI, MCP on stdio and the library. */
export async function openLocal(env: Env): Promise<{ app: App; actor: Actor }> {
  const app = await openApp(env);
  try {
    return { app, actor: await localActor(app) };
  } catch (error) {
    await app.close();
    throw error;
  }
}
