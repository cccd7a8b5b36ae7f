import { request } from 'node:http';
import { isIP, type LookupFunction, type Socket } from 'node:net';
import { unescape as percentDecoded } from 'node:querystring';
import { buildConnector } from 'undici';
import { codeOf } from '../errors.js';
import type { Env } from '../settings/define.js';
import { trustOf } from './authorities.js';
import { networkFaultIn, ProxyFault } from './faults.js';
import { authorityOf, hostOf, isSecure, perEnv, portOf, routesOf } from './routes.js';

const tunnelMs = 15_000;

const connectorOf = perEnv((env) => buildConnector({ ...trustOf(env) }));

/** Connects to the target, or speaks to it over a tunnel. Either way the certificate must be for the target's name. */
function open(connector: buildConnector.connector, target: URL, tunnel?: Socket): Promise<Socket> {
  if (tunnel && !isSecure(target)) return Promise.resolve(tunnel);
  const protocol = isSecure(target) ? 'https:' : 'http:';
  const hostname = target.hostname.replace(/^\[|\]$/g, '');
  const options = { protocol, host: target.host, hostname, port: `${portOf(target)}`, httpSocket: tunnel };
  return new Promise((resolve, reject) =>
    connector(options, (error, socket) => {
      if (!error) return resolve(socket);
      tunnel?.destroy();
      reject(error);
    }),
  );
}

export async function connectToProxy(env: Env, proxy: URL): Promise<Socket> {
  return open(connectorOf(env), proxy).catch((cause: unknown) => {
    const remedy = networkFaultIn(cause) ?? 'Check HTTPS_PROXY and HTTP_PROXY.';
    throw new ProxyFault(proxy, `cannot be reached (${codeOf(cause)})`, remedy);
  });
}

export function proxyHeaders({ username, password }: URL): Record<string, string> {
  if (!username && !password) return {};
  const credentials = Buffer.from(`${percentDecoded(username)}:${percentDecoded(password)}`);
  return { 'proxy-authorization': `Basic ${credentials.toString('base64')}` };
}

export function refusedBy(proxy: URL, status: number | undefined, target: string): ProxyFault {
  if (status === 407) {
    const remedy = 'Put them in HTTPS_PROXY and HTTP_PROXY, as in http://user:password@proxy:3128.';
    return new ProxyFault(proxy, 'wants a user name and password, or refused those given', remedy);
  }
  const remedy = 'Have that host allowed there, or list it in NO_PROXY.';
  return new ProxyFault(proxy, `did not connect to ${target} (${status ?? 'no answer'})`, remedy);
}

async function tunnelTo(env: Env, proxy: URL, path: string): Promise<Socket> {
  const toProxy = await connectToProxy(env, proxy);
  return new Promise((resolve, reject) => {
    const refuse = (status?: number): void => {
      clearTimeout(silence);
      toProxy.destroy();
      reject(refusedBy(proxy, status, path));
    };
    const silence = setTimeout(refuse, tunnelMs);
    const headers = { host: path, connection: 'keep-alive', ...proxyHeaders(proxy) };
    request({ method: 'CONNECT', path, headers, createConnection: () => toProxy })
      .on('error', () => refuse())
      .on('connect', ({ statusCode = 0 }, _socket, early) => {
        if (statusCode < 200 || statusCode > 299) return refuse(statusCode);
        clearTimeout(silence);
        if (early.length > 0) toProxy.unshift(early);
        resolve(toProxy);
      })
      .end();
  });
}

/** A socket to the server of an http, https, ws or wss address, by the route that the settings give it. */
export async function connectTo(env: Env, target: URL): Promise<Socket> {
  const proxy = routesOf(env).proxyFor(target);
  const connector = connectorOf(env);
  return open(connector, target, proxy && (await tunnelTo(env, proxy, authorityOf(hostOf(target), portOf(target)))));
}

/** Like `connectTo`, but only to these addresses: neither this machine nor the proxy looks the name up again. */
export async function connectPinned(env: Env, target: URL, addresses: string[], proxy?: URL): Promise<Socket> {
  if (!proxy) {
    const checked = addresses.map((address) => ({ address, family: isIP(address) }));
    const lookup: LookupFunction = (_name, _options, done) => done(null, checked);
    return open(buildConnector({ ...trustOf(env), lookup, autoSelectFamily: true }), target);
  }
  const connector = connectorOf(env);
  let failure: unknown;
  // Many proxies have no IPv6 route, so IPv4 is tried first.
  for (const address of addresses.toSorted((a, b) => isIP(a) - isIP(b))) {
    const tunnel = await tunnelTo(env, proxy, authorityOf(address, portOf(target))).catch((error: unknown) => {
      failure ??= error;
    });
    if (tunnel) return open(connector, target, tunnel);
  }
  throw failure;
}

/** Gives a way of connecting the form that undici wants. */
export function connectorFrom(connect: (target: URL) => Promise<Socket>): buildConnector.connector {
  return ({ protocol, hostname, port }, done) => {
    const target = new URL(
      `${protocol}//${authorityOf(hostname, Number(port) || (isSecure({ protocol }) ? 443 : 80))}`,
    );
    connect(target).then(
      (socket) => done(null, socket),
      (error: Error) => done(error, null),
    );
  };
}
