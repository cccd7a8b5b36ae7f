import { Agent, Dispatcher, getGlobalDispatcher } from 'undici';
import type { Env } from '../settings/define.js';
import { connectorFrom, connectTo, connectToProxy, proxyHeaders } from './connect.js';
import { routesOf } from './routes.js';

type Dispatch = Dispatcher['dispatch'];

/** undici would end a request after 300 s without a byte, which a local model can need. Each caller has its own limit. */
const noTimeouts = { headersTimeout: 0, bodyTimeout: 0 };

function byRoute(env: Env): Dispatch {
  const toServers = new Agent({ connect: connectorFrom((target) => connectTo(env, target)) });
  const toProxies = new Agent({ connect: connectorFrom((proxy) => connectToProxy(env, proxy)) });
  return (options, handler) => {
    const target = new URL(options.origin ?? '');
    const proxy = target.protocol === 'http:' && routesOf(env).proxyFor(target);
    if (!proxy) return toServers.dispatch(options, handler);
    // Proxies often tunnel only to port 443, so a plain request is handed over whole.
    const headers = { ...options.headers, host: target.host, ...proxyHeaders(proxy) };
    const path = target.origin + options.path;
    return toProxies.dispatch({ ...options, origin: proxy.origin, path, headers }, handler);
  };
}

/** Sends requests by the route that the settings give. It changes nothing for the rest of the process. */
export class RoutedDispatcher extends Dispatcher {
  private readonly routed?: Dispatch;

  constructor(env: Env) {
    super();
    if (routesOf(env).custom) this.routed = byRoute(env);
  }

  override dispatch(given: Dispatcher.DispatchOptions, handler: Dispatcher.DispatchHandler): boolean {
    const options = { ...given, ...noTimeouts };
    // With nothing set, a program that embeds Earshot keeps whatever dispatcher it has installed.
    return this.routed ? this.routed(options, handler) : getGlobalDispatcher().dispatch(options, handler);
  }
}
