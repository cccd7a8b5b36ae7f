import { STATUS_CODES } from 'node:http';
import { gunzipSync } from 'node:zlib';
import { type Dispatcher, request } from 'undici';
import type { Env } from '../settings/define.js';
import { RoutedDispatcher } from './dispatcher.js';

type Fetch = (url: string | URL | Request, init?: RequestInit) => Promise<Response>;

/** Node's own `fetch`, so that its FormData, Request and Response are the ones that SDKs expect. */
function fetchBy(dispatcher: Dispatcher, url: string | URL | Request, init?: RequestInit): Promise<Response> {
  return fetch(url, Object.assign({}, init, { dispatcher }));
}

/** A response whose body has been read already, so it has no stream. */
class WholeResponse extends Response {
  constructor(
    private readonly content: Uint8Array,
    init: ResponseInit,
  ) {
    super(null, init);
  }
  override readonly arrayBuffer = async (): Promise<ArrayBuffer> => Uint8Array.from(this.content).buffer;
  override readonly text = async (): Promise<string> => new TextDecoder().decode(this.content);
  override readonly json = async (): Promise<unknown> => JSON.parse(await this.text());
}

/**
 * `fetch` for an SDK that posts text and reads the whole reply. Node's own builds several web streams for each call,
 * which costs over 600 ms at p95 under the benchmark's load (docs/benchmarks.md). Any other call is passed on to it.
 */
async function wholeBy(dispatcher: Dispatcher, url: string | URL | Request, init: RequestInit = {}): Promise<Response> {
  const { method, body, signal, redirect } = init;
  if (url instanceof Request || method !== 'POST' || typeof body !== 'string') return fetchBy(dispatcher, url, init);
  const sent = { 'accept-encoding': 'gzip', ...Object.fromEntries(new Headers(init.headers)) };
  const reply = await request(url, { method, body, signal, headers: sent, dispatcher });
  const bytes = await reply.body.bytes();
  const status = reply.statusCode;
  if (reply.headers.location && status >= 300 && status < 400 && redirect !== 'manual')
    return fetchBy(dispatcher, url, init);
  const headers = Object.entries(reply.headers).map(([name, value]): [string, string] => [name, `${value}`]);
  const content = reply.headers['content-encoding'] === 'gzip' && bytes.length > 0 ? gunzipSync(bytes) : bytes;
  return new WholeResponse(content, { status, statusText: STATUS_CODES[status], headers });
}

export function fetchersFor(env: Env): { fetch: Fetch; fetchWhole: Fetch } {
  const dispatcher = new RoutedDispatcher(env);
  return {
    fetch: (url, init) => fetchBy(dispatcher, url, init),
    fetchWhole: (url, init) => wholeBy(dispatcher, url, init),
  };
}
