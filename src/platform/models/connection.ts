import { type App, perApp } from '../app/app.js';
import { codeOf, EarshotError } from '../errors.js';
import { type Lane, type ModelRoute, routeFor } from './choice.js';
import type { Extra, ModelClient } from './client.js';
import { keylessWarning } from './notice.js';

/** A lane's client, and what this process has learned of the server behind it. */
export interface Connection {
  route: ModelRoute;
  client: ModelClient;
  /** Whether the server has ever answered. If not, its address is more likely wrong than the server is down. */
  reached: boolean;
  /** By model, the extras that the server has refused. */
  refused: Map<string, Extra[]>;
  /** The models that seem never to be shown a native schema. */
  needSchema: Set<string>;
}

// Loaded on first use: most starts never call a model, and two of these need a package that is not installed by default.
const providers = {
  anthropic: () => import('./providers/anthropic.js'),
  bedrock: () => import('./providers/bedrock.js'),
  vertex: () => import('./providers/vertex.js'),
  openai: () => import('./providers/openai.js'),
};

async function open(app: App, lane: Lane): Promise<Connection> {
  const route = routeFor(app, lane);
  if (!route) throw new EarshotError('misconfigured', 'No model is set up. "earshot doctor" shows how to add one.');
  const { connect } = await providers[route.provider]().catch((error: unknown) => {
    if (codeOf(error) !== 'ERR_MODULE_NOT_FOUND' || !['bedrock', 'vertex'].includes(route.provider)) throw error;
    const packages = `@anthropic-ai/${route.provider}-sdk${route.provider === 'vertex' ? ' google-auth-library@10' : ''}`;
    throw new EarshotError(
      'misconfigured',
      `${route.where} needs more than the default install. Run "npm install ${packages}" where Earshot is installed (with -g if it is global).`,
    );
  });
  return { route, client: connect(app, route), reached: false, refused: new Map(), needSchema: new Set() };
}

const connections = perApp((app): Partial<Record<Lane, Promise<Connection>>> => {
  const warning = keylessWarning(app.env);
  if (warning) app.log.warn(warning);
  return {};
});

export function connectionFor(app: App, lane: Lane): Promise<Connection> {
  const opened = connections(app);
  opened[lane] ??= open(app, lane);
  return opened[lane];
}
