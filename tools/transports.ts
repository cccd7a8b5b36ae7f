// Both serve revision 2026-07-28 and the older ones. The SDK tells them apart by the client's first message.

import { createMcpHandler } from '@modelcontextprotocol/server';
import { serveStdio as serveOnStdio } from '@modelcontextprotocol/server/stdio';
import type { Session } from './server.js';
import { createServer } from './server.js';

/** Serves on stdin and stdout until the client closes them. */
export async function serveStdio(session: Session): Promise<void> {
  const closed = new Promise((resolve) => process.stdin.once('end', resolve).once('close', resolve));
  serveOnStdio(() => createServer(session));
  await closed;
}

/** Each request gets a server of its own, so that any process can answer any of them. */
export function serveHttp(session: Session, request: Request): Promise<Response> {
  return createMcpHandler(() => createServer(session)).fetch(request);
}
