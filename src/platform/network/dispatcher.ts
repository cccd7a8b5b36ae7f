import { Agent, Dispatcher, getGlobalDispatcher } from 'undici';
import type { Env } from '../settings/define.js';
import { connectorFrom, connectTo, connectToProxy, proxyHeaders, refusedBy } from './connect.js';
import { routesOf } from './routes.js';

type Dispatch = Dispatcher['dispatch'];

/** undici would end a request after 300 s without a byte, which a local model can need. Each caller has its own limit. */
const noTimeouts = { headersTimeout: 0, bodyTimeout: 0 };

/** A 407 is the proxy's answer. Passed on, it would be blamed on the service, or lose its status in `fetch`. */
const failOn407: Dispatcher.DispatcherComposeInterceptor = (dispatch) => (options, handler) =>
  dispatch(options, {
    onRequestStart: (...given) => handler.onRequestStart?.(...given),
    onResponseStart: (controller, status, ...rest) =>
      status === 407
        ? controller.abort(refusedBy(new URL(options.origin ?? ''), status, options.path))
        : handler.onResponseStart?.(controller, status, ...rest),
    onResponseData: (...given) => handler.onResponseData?.(...given),
    onResponseEnd: (...given) => handler.onResponseEnd?.(...given),
    onResponseError: (...given) => handler.onResponseError?.(...given),
  });

function byRoute(env: Env): Dispatch {
  const toServers = new Agent({ connect: connectorFrom((target) => connectTo(env, target)) });
  const toProxies = new Agent({ connect: connectorFrom((proxy) => connectToProxy(env, proxy)) }).compose(failOn407);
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
