import { BlockList, isIP } from 'node:net';
import { EarshotError } from '../errors.js';
import type { Env } from '../settings/define.js';
import networkSettings from '../settings/groups/network.js';

/** Which connections go through a proxy, and which further authorities are trusted. */
export interface Routes {
  /** False while there is neither a proxy nor an authority that Node has not loaded by itself. */
  custom: boolean;
  /** The proxies that are set, by their setting's name. */
  proxies(): [string, URL][];
  noProxy: string;
  authoritiesFile?: string;
  proxyFor(target: URL): URL | undefined;
}

const thisMachine = 'localhost,127.0.0.1,::1';

export const isSecure = ({ protocol }: { protocol: string }): boolean => protocol === 'https:' || protocol === 'wss:';
export const portOf = (url: URL): number => Number(url.port) || (isSecure(url) ? 443 : 80);
/** The host's name or address, without the brackets of IPv6 or a final dot. */
export const hostOf = (url: URL): string => url.hostname.replace(/^\[|\]$|\.$/g, '');
export const authorityOf = (host: string, port: number): string => `${isIP(host) === 6 ? `[${host}]` : host}:${port}`;

const familyOf = (address: string): 'ipv4' | 'ipv6' => (isIP(address) === 6 ? 'ipv6' : 'ipv4');

/** One entry of NO_PROXY: `*`, a range, or an address or domain with an optional port. */
function matcherFor(entry: string): (host: string, port: number) => boolean {
  if (entry === '*') return () => true;
  const [, name = entry, onlyPort] = entry.match(/^\[(.+)\](?::(\d+))?$/) ?? entry.match(/^([^:]+):(\d+)$/) ?? [];
  const atPort = (port: number): boolean => !onlyPort || Number(onlyPort) === port;
  const [, address = '', bits] = name.match(/^([^/]+)(?:\/(\d+))?$/) ?? [];
  if (isIP(address)) {
    const most = isIP(address) === 6 ? 128 : 32;
    const range = new BlockList();
    range.addSubnet(address, Math.min(Number(bits ?? most), most), familyOf(address));
    return (host, port) => atPort(port) && isIP(host) > 0 && range.check(host, familyOf(host));
  }
  const domain = name.replace(/^\*?\.|\.$/g, '');
  return (host, port) => atPort(port) && !isIP(host) && (host === domain || host.endsWith(`.${domain}`));
}

/** The value is left out of the error, since it may hold a password. */
function proxyAt(setting: string, value: string): URL {
  const proxy = URL.parse(value.includes('://') ? value : `http://${value}`);
  if (proxy?.protocol === 'http:' || proxy?.protocol === 'https:') return proxy;
  throw new EarshotError(
    'misconfigured',
    `${setting} is not an http:// or https:// proxy. Write it as http://user:password@proxy:3128, with any special character in the password percent-encoded.`,
  );
}

function read(env: Env): Routes {
  const settings = networkSettings(env);
  // The lower-case name wins, as it does in curl.
  const given = (name: 'HTTPS_PROXY' | 'HTTP_PROXY' | 'NO_PROXY'): string | undefined =>
    env[name.toLowerCase()]?.trim() || settings[name] || undefined;
  const set = (['HTTPS_PROXY', 'HTTP_PROXY'] as const).flatMap((name) => {
    const value = given(name);
    return value ? [{ name, value }] : [];
  });
  const noProxy = given('NO_PROXY') ?? thisMachine;
  const direct = (noProxy.toLowerCase().match(/[^\s,]+/g) ?? []).map(matcherFor);
  // Node reads this variable when it starts, so only a value from elsewhere, such as .env, is left to load.
  const file = settings.NODE_EXTRA_CA_CERTS;
  const authoritiesFile = file && file !== process.env.NODE_EXTRA_CA_CERTS ? file : undefined;
  return {
    custom: set.length > 0 || authoritiesFile !== undefined,
    proxies: () => set.map(({ name, value }) => [name, proxyAt(name, value)]),
    noProxy,
    authoritiesFile,
    proxyFor(target) {
      const proxy = set.find(({ name }) => name === 'HTTP_PROXY' || isSecure(target));
      if (!proxy || direct.some((matches) => matches(hostOf(target), portOf(target)))) return undefined;
      return proxyAt(proxy.name, proxy.value);
    },
  };
}

/** One value for each set of settings, made on first use. */
export function perEnv<T>(make: (env: Env) => T): (env: Env) => T {
  const made = new WeakMap<Env, { value: T }>();
  return (env) => {
    let known = made.get(env);
    if (!known) {
      known = { value: make(env) };
      made.set(env, known);
    }
    return known.value;
  };
}

export const routesOf = perEnv(read);
