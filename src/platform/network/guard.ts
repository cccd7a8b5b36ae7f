import { lookup } from 'node:dns/promises';
import { isIP, type LookupFunction, type Socket } from 'node:net';
import ipaddr from 'ipaddr.js';
import { buildConnector, Client } from 'undici';
import { type App, perApp } from '../app/app.js';
import { codeOf } from '../errors.js';
import { version } from '../package.js';
import integrationSettings from '../settings/groups/integrations.js';

export interface Outgoing {
  method: 'POST' | 'PUT';
  url: string;
  headers: Record<string, string>;
  body: string;
}

/** `blocked` means that the guard refused the address, and nothing was sent. */
export interface Outcome {
  http_status: number | null;
  error: string | null;
  blocked?: boolean;
  retry_after_ms?: number;
}

/** The only two steps that touch the network. */
export interface Network {
  resolve(hostname: string): Promise<string[]>;
  dial(addresses: string[], target: buildConnector.Options): Promise<Socket>;
}

export const networkOf = perApp(
  (): Network => ({
    resolve: async (hostname) => (await lookup(hostname, { all: true })).map(({ address }) => address),
    dial(addresses, target) {
      // The socket gets the addresses that were checked: a second look-up could answer differently.
      const checked = addresses.map((address) => ({ address, family: isIP(address) }));
      const pinned: LookupFunction = (_name, _options, done) => done(null, checked);
      const connect = buildConnector({ lookup: pinned, autoSelectFamily: true });
      return new Promise((resolve, reject) =>
        connect(target, (error, socket) => (error ? reject(error) : resolve(socket))),
      );
    },
  }),
);

const mostReplyBytes = 64 * 1024;
const globalIpv6 = ipaddr.parseCIDR('2000::/3');

class Blocked extends Error {}

function check(app: App, text: string, protocol: string): void {
  const address = ipaddr.process(text);
  const within = (range: [ipaddr.IPv4 | ipaddr.IPv6, number]): boolean =>
    range[0].kind() === address.kind() && address.match(range);
  const allowed = integrationSettings(app.env).EARSHOT_WEBHOOK_ALLOW.map((range) =>
    ipaddr.parseCIDR(range.includes('/') ? range : `${range}/${isIP(range) === 4 ? 32 : 128}`),
  );
  if (allowed.some(within)) return;
  if (address.range() !== 'unicast' || (address.kind() === 'ipv6' && !within(globalIpv6))) {
    throw new Blocked(
      'The address is private, loopback or link-local. Use a public one, or have the operator list it in EARSHOT_WEBHOOK_ALLOW.',
    );
  }
  if (protocol !== 'https:') throw new Blocked('Plain HTTP is not allowed. Use an https:// address.');
}

async function connectGuarded(app: App, target: buildConnector.Options): Promise<Socket> {
  const network = networkOf(app);
  const addresses = isIP(target.hostname) ? [target.hostname] : await network.resolve(target.hostname);
  for (const address of addresses) check(app, address, target.protocol);
  return network.dial(addresses, target);
}

/** Sends to an address that a user gave. It follows no redirect, keeps nothing of the reply, and never throws. */
export async function sendGuarded(app: App, { method, url, headers, body }: Outgoing): Promise<Outcome> {
  const { origin, pathname, search } = new URL(url);
  const client = new Client(origin, {
    connect: (target, done) =>
      connectGuarded(app, target).then(
        (socket) => done(null, socket),
        (error: Error) => done(error, null),
      ),
  });
  const timeoutMs = integrationSettings(app.env).EARSHOT_OUTBOUND_TIMEOUT_MS;
  let late = false;
  // An abort signal would not end a look-up or a handshake that hangs.
  const timer = setTimeout(() => {
    late = true;
    void client.destroy();
  }, timeoutMs);
  try {
    const reply = await client.request({
      method,
      path: pathname + search,
      headers: { 'content-type': 'application/json', 'user-agent': `Earshot/${version}`, ...headers },
      body,
    });
    await reply.body.dump({ limit: mostReplyBytes }).catch(() => {});
    const { statusCode } = reply;
    const hint = statusCode >= 300 && statusCode < 400 ? ' Redirects are not followed: give the final address.' : '';
    return {
      http_status: statusCode,
      error: statusCode < 300 ? null : `The receiver answered ${statusCode}.${hint}`,
      retry_after_ms: Number(reply.headers['retry-after']) * 1000 || undefined,
    };
  } catch (error) {
    if (error instanceof Blocked) return { http_status: null, error: error.message, blocked: true };
    const cause = late ? `no answer within ${timeoutMs} ms` : codeOf(error) || 'the connection failed';
    return { http_status: null, error: `The receiver could not be reached (${cause}).` };
  } finally {
    clearTimeout(timer);
    await client.destroy();
  }
}
