import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { outboundOf } from '../../../src/platform/network/outgoing.js';

const { fetchWhole } = outboundOf({ env: {} });

async function serving(listener: RequestListener) {
  const server = createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

const post = { method: 'POST', body: 'Grüße 👋', headers: { 'X-Key': 'k' } };

test.each([
  ['/', post],
  ['/limited', post],
  ['/packed', post],
  ['/moved', post],
  ['/moved', { ...post, redirect: 'manual' as const }],
  ['/', { ...post, body: new URLSearchParams({ a: 'b' }) }],
  ['/', {}],
])('%s with %j gives what fetch gives', async (path, init) => {
  const url = await serving(async (request, response) => {
    const body = JSON.stringify([request.method, request.url, request.headers['x-key'], await text(request)]);
    if (request.url === '/packed') return response.writeHead(200, { 'Content-Encoding': 'gzip' }).end(gzipSync(body));
    const status = { '/limited': 429, '/moved': 307 }[request.url ?? ''] ?? 200;
    response.writeHead(status, { 'Retry-After': '3', ...(status === 307 && { Location: '/there' }) }).end(body);
  });
  const seen = async (by: typeof fetchWhole) => {
    const reply = await by(url + path, init);
    return [reply.ok, reply.status, reply.statusText, reply.headers.get('retry-after'), await reply.json()];
  };
  expect(await seen(fetchWhole)).toEqual(await seen(fetch));
});

test('a reply that stops half way is an error, and one that hangs can be given up', async () => {
  const stop = new AbortController();
  const url = await serving((request, response) => {
    response.writeHead(200, { 'Content-Length': 99 });
    response.write('{"ok"', () => (request.url === '/cut' ? response.destroy() : stop.abort()));
  });
  await expect(fetchWhole(`${url}/cut`, post)).rejects.toThrow();
  await expect(fetchWhole(url, { ...post, signal: stop.signal })).rejects.toMatchObject({ name: 'AbortError' });
});
