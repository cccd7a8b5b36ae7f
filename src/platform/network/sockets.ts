import http, { type ClientRequestArgs } from 'node:http';
import https from 'node:https';
import type { Socket } from 'node:net';
import { Agent, type Dispatcher } from 'undici';
import type { App } from '../app/app.js';
import type { Env } from '../settings/define.js';
import { connectorFrom, connectTo } from './connect.js';
import { hostOf, portOf, routesOf } from './routes.js';

type SocketOptions = Pick<ClientRequestArgs, 'createConnection'>;

/** The options with which `ws` reaches this address by the route that the settings give. */
export function socketOptions({ env }: Pick<App, 'env'>, url: string): SocketOptions {
  if (!routesOf(env).custom) return {};
  const createConnection = (_options: unknown, done: (error: Error | null, socket: Socket) => void): undefined => {
    connectTo(env, new URL(url)).then(
      (socket) => done(null, socket),
      // Node passes no socket along with an error, although its types ask for one.
      (error: Error) => done(error, undefined as never),
    );
  };
  return { createConnection };
}

/** For one of undici's WebSockets. It lets go of its connection at the upgrade, so `end` is the only way to cut that. */
export function socketDispatcher({ env }: Pick<App, 'env'>): { dispatcher: Dispatcher; end(): void } {
  const sockets: Socket[] = [];
  const connect = connectorFrom(async (target) => {
    const socket = await connectTo(env, target);
    sockets.push(socket);
    return socket;
  });
  const dispatcher = new Agent({ connect });
  return {
    dispatcher,
    end() {
      dispatcher.destroy().catch(() => {});
      for (const socket of sockets) socket.destroy();
    },
  };
}

/** The servers that an SDK opens WebSockets to, and the settings that apply to them. */
const claims = new Set<{ env: Env; servers: Set<string> }>();
let restorers: (() => void)[] = [];

const serverOf = (protocol: string, host: unknown, port: unknown): string => `${protocol}//${host} ${port}`;

/** Wraps a module's `request`, which `ws` calls with one object. Returns the way to undo that. */
function intercept(module: Pick<typeof http, 'request'>, protocol: 'ws:' | 'wss:'): () => void {
  const original = module.request;
  const wrapped = new Proxy(original, {
    apply(request, self, [options, ...rest]) {
      const isSocket = options?.headers?.Upgrade === 'websocket' && !options.agent;
      const server = isSocket && serverOf(protocol, options.host, options.port);
      const claim = server ? [...claims].find(({ servers }) => servers.has(server)) : undefined;
      if (!claim) return Reflect.apply(request, self, [options, ...rest]);
      const host = options.host.includes(':') ? `[${options.host}]` : options.host;
      const routed = { ...options, ...socketOptions(claim, `${protocol}//${host}:${options.port}`) };
      return Reflect.apply(request, self, [routed, ...rest]);
    },
  });
  module.request = wrapped;
  return () => {
    // Another library may have wrapped it since. Ours then stays underneath, and passes everything on.
    if (module.request === wrapped) module.request = original;
  };
}

/**
 * Routes the WebSockets of an SDK that takes no agent, as Discord's do not. This is Earshot's only change to the whole
 * process: it is made only with a proxy or an extra authority, touches only handshakes with the servers that were added,
 * and is undone by `release`.
 */
export function routeSockets({ env }: Pick<App, 'env'>): { add(url: string): void; release(): void } {
  const claim = { env, servers: new Set<string>() };
  if (routesOf(env).custom) {
    if (claims.size === 0) restorers = [intercept(http, 'ws:'), intercept(https, 'wss:')];
    claims.add(claim);
  }
  return {
    add(address) {
      const url = URL.parse(address);
      if (url) claim.servers.add(serverOf(url.protocol, hostOf(url), portOf(url)));
    },
    release() {
      if (claims.delete(claim) && claims.size === 0) for (const restore of restorers) restore();
    },
  };
}
