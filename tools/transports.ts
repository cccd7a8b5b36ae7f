// Both serve revision 2026-07-28 and the older ones. The SDK tells them apart by the client's first message.

import { PassThrough } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { createMcpHandler, isJSONRPCRequest, type JSONRPCMessage } from '@modelcontextprotocol/server';
import { StdioServerTransport, serveStdio as serveOnStdio } from '@modelcontextprotocol/server/stdio';
import type { Session } from './server.js';
import { createServer } from './server.js';

/** Knows which requests it has read and not yet answered. */
class CountingTransport extends StdioServerTransport {
  readonly unanswered = new Set<unknown>();

  override start(): Promise<void> {
    const { onmessage } = this;
    this.onmessage = (message) => {
      // A subscription stays open, and a cancelled request gets no answer.
      if (isJSONRPCRequest(message) && message.method !== 'subscriptions/listen') this.unanswered.add(message.id);
      else if ('method' in message && message.method === 'notifications/cancelled')
        this.unanswered.delete(message.params?.requestId);
      onmessage?.(message);
    };
    return super.start();
  }

  override async send(message: JSONRPCMessage): Promise<void> {
    await super.send(message);
    if (!('method' in message)) this.unanswered.delete(message.id);
  }
}

/**
 * Serves on stdin and stdout until the client closes them. The SDK would drop the requests that are under way when stdin
 * ends, so it is not told of the end until they are answered. A script can thus pipe its requests in.
 */
export async function serveStdio(session: Session): Promise<void> {
  const closed = new Promise((resolve) => process.stdin.once('end', resolve).once('close', resolve));
  const transport = new CountingTransport(process.stdin.pipe(new PassThrough(), { end: false }));
  const serving = serveOnStdio(() => createServer(session), { transport });
  await closed;
  const deadline = Date.now() + 60_000;
  do await sleep(10);
  while (transport.unanswered.size > 0 && Date.now() < deadline);
  await serving.close();
}

/** Each request gets a server of its own, so that any process can answer any of them. */
export function serveHttp(session: Session, request: Request): Promise<Response> {
  return createMcpHandler(() => createServer(session)).fetch(request);
}
