import type { App } from '../app/app.js';
import modelSettings from '../settings/groups/model.js';
import { hasModel } from './ask.js';
import type { Lane } from './lanes.js';

/** The model that serves a lane: `live` for interviewing, and `batch` for analysis. */
export interface ModelChoice {
  name: string;
  /** Where participants' words go: this machine, a server that the organisation runs, or a named provider. */
  place: 'this_machine' | 'own_server' | 'provider';
  /** The provider's name, or the server's host. */
  where: string;
  /** How many tokens a prompt and its reply may have together. */
  contextTokens: number;
}

/** Returns undefined when no model is set up. */
export function modelFor(app: Pick<App, 'env'>, _lane: Lane): ModelChoice | undefined {
  if (!hasModel(app)) return undefined;
  return { name: modelSettings(app.env).EARSHOT_MODEL, place: 'provider', where: 'Anthropic', contextTokens: 200_000 };
}
