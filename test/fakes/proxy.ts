// A company's proxy on loopback, and a firewall that makes it the only way out of this process.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, request } from 'node:http';
import { type AddressInfo, Socket } from 'node:net';
import { join } from 'node:path';
import type { Duplex } from 'node:stream';
import { TLSSocket } from 'node:tls';
import { onTestFinished } from 'vitest';
import { postgresUrl, scratchFolder } from '../support/app.js';

const { connect } = Socket.prototype;
const [user, password] = ['earshot', 'p@ss:wörd'];

/** Fails every connection, before any name is looked up, except to the proxy and the tests' database. */
function firewall(proxyPort: number) {
  const stopped: string[] = [];
  const database = postgresUrl && new URL(postgresUrl);
  const open = [`127.0.0.1:${proxyPort}`, database && `${database.hostname}:${database.port || 5432}`];
  Socket.prototype.connect = function (this: Socket, ...given) {
    const [first, second] = given.flat();
    const target = typeof first === 'object' ? `${first.host}:${first.port}` : `${second}:${first}`;
    if (open.includes(target)) return Reflect.apply(connect, this, given);
    stopped.push(target);
    process.nextTick(() => this.destroy(Object.assign(new Error('No route.'), { code: 'ENETUNREACH' })));
    return Object.assign(this, { connecting: true });
  };
  onTestFinished(() => {
    Socket.prototype.connect = connect;
  });
  return stopped;
}

/** A certificate for every name below example.test, which is its own authority. */
function certificate() {
  const folder = scratchFolder();
  const [key, file] = [join(folder, 'key.pem'), join(folder, 'company.pem')];
  const command = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 1 -subj /CN=Company';
  const rest = ['-addext', 'subjectAltName=DNS:*.example.test', '-keyout', key, '-out', file];
  execFileSync('openssl', [...command.split(' '), ...rest], { stdio: 'ignore' });
  return { file, key: readFileSync(key), cert: readFileSync(file) };
}

/**
 * It wants a password, tunnels with CONNECT and forwards plain requests. It only ever connects to 127.0.0.1: to a port
 * that a request names there, or to the fake behind a name given to `serve`. For those names it ends TLS itself with the
 * company's certificate, as an inspecting proxy does. Anything else gets 403.
 */
export async function fakeProxy() {
  const names = new Map<string, number>();
  const seen: string[] = [];
  const sockets = new Set<Duplex>();
  const { file, ...keys } = certificate();

  function admit({ method, headers }: IncomingMessage, target: URL) {
    if (headers['proxy-authorization'] !== `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}`)
      return { refusal: 407 };
    const port = target.hostname === '127.0.0.1' ? Number(target.port) : names.get(target.hostname);
    if (!port) return { refusal: 403 };
    seen.push(`${method} ${target.host}`);
    const upstream: Socket = Reflect.apply(connect, new Socket(), [port, '127.0.0.1']);
    sockets.add(upstream);
    return { upstream };
  }

  const server = createServer((incoming, response) => {
    const target = URL.parse(incoming.url ?? '');
    const { upstream, refusal = 400 } = target ? admit(incoming, target) : {};
    if (!target || !upstream) return void response.writeHead(refusal).end();
    const { 'proxy-authorization': _own, ...headers } = incoming.headers;
    const options = { method: incoming.method, path: target.pathname + target.search, headers };
    const onward = request({ ...options, createConnection: () => upstream }, (reply) =>
      reply.pipe(response.writeHead(reply.statusCode ?? 502, reply.headers)).on('close', () => upstream.destroy()),
    );
    incoming.pipe(onward.on('error', () => response.destroy()));
  });
  server.on('connection', (socket) => sockets.add(socket));
  server.on('connect', (incoming, socket: Socket) => {
    const target = new URL(`tunnel://${incoming.url}`);
    const { upstream, refusal } = admit(incoming, target);
    socket.on('error', () => {});
    if (!upstream) return void socket.end(`HTTP/1.1 ${refusal} Refused\r\n\r\n`);
    socket.write('HTTP/1.1 200 Connection established\r\n\r\n');
    const client = target.port === '443' ? new TLSSocket(socket, { isServer: true, ...keys }) : socket;
    client.on('error', () => {}).on('close', () => upstream.destroy());
    upstream.on('error', () => client.destroy());
    client.pipe(upstream).pipe(client);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  const { port } = server.address() as AddressInfo;
  const url = `http://${user}:${encodeURIComponent(password)}@127.0.0.1:${port}`;
  return {
    /** The fakes hand out addresses on 127.0.0.1, so NO_PROXY is set to leave even those to the proxy. */
    env: { HTTPS_PROXY: url, HTTP_PROXY: url, NO_PROXY: 'intranet.test', NODE_EXTRA_CA_CERTS: file },
    seen,
    /** The direct connections that were tried. */
    stopped: firewall(port),
    /** Puts a loopback fake behind a made-up name, and returns its address under that name. */
    serve(name: string, fakeUrl: string) {
      const { port: fakePort, pathname } = new URL(fakeUrl);
      names.set(name, Number(fakePort));
      return `https://${name}${pathname.replace(/\/$/, '')}`;
    },
  };
}
