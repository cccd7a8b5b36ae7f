import { randomUUID } from 'node:crypto';
import type { HttpBindings } from '@hono/node-server';
import { type Context, Hono, type MiddlewareHandler } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { routePath } from 'hono/route';
import type { App } from '../../platform/app/app.js';
import { measuresOf } from '../../platform/app/measures.js';
import { EarshotError, errorStatus, explain } from '../../platform/errors.js';
import type { Actor } from '../../platform/operation/actor.js';
import { bytePieces, streamOf } from '../../platform/pieces.js';

export interface WebEnv {
  Bindings: HttpBindings;
  Variables: { requestId: string; actor: Actor };
}
export type Web = Hono<WebEnv>;
export type WebContext = Context<WebEnv>;

export function metaOf(c: WebContext): { request_id: string } {
  return { request_id: c.get('requestId') };
}

/** Words a failure, and logs it if it is Earshot's own. The route's pattern is logged, since a path may hold a token. */
export function failureOf(app: App, c: WebContext, err: unknown): EarshotError {
  if (err instanceof HTTPException && err.status < 500) {
    return new EarshotError(
      err.status === 403 ? 'forbidden' : 'invalid_input',
      err.message || 'The request was refused.',
    );
  }
  const error = explain(err);
  if (error !== err) app.log.error({ err, ...metaOf(c), route: routePath(c) }, 'a request failed');
  return error;
}

export function errorResponse(c: WebContext, { code, message }: EarshotError): Response {
  if (code === 'unauthenticated' && !c.res.headers.has('WWW-Authenticate')) c.header('WWW-Authenticate', 'Bearer');
  return c.json({ error: { code, message }, meta: metaOf(c) }, errorStatus[code]);
}

export function fileResponse(c: WebContext, file: { name: string; type: string; body: string | Uint8Array }): Response {
  const disposition = `attachment; filename="${file.name.replace(/[^\w.-]/g, '_')}"`;
  const body = typeof file.body === 'string' ? Buffer.from(file.body) : file.body;
  const headers = { 'Content-Type': file.type, 'Content-Disposition': disposition, 'Content-Length': `${body.length}` };
  return c.body(streamOf(bytePieces(body)), 200, headers);
}

/** Hono's own limit cannot copy the Node adapter's request, which it must do for a chunked body. */
export function limitBody(bytes: number): MiddlewareHandler<WebEnv> {
  return async (c, next) => {
    const check = (size: number): void => {
      if (size <= bytes) return;
      const most = Math.round(bytes / 1024).toLocaleString('en');
      throw new EarshotError('too_large', `The request body is over ${most} KB. Send less at once.`);
    };
    check(Number(c.req.header('Content-Length') ?? 0));
    const chunked = c.req.header('Transfer-Encoding') && c.req.raw.body;
    if (chunked) {
      const chunks: Uint8Array[] = [];
      let size = 0;
      for await (const chunk of chunked.values({ preventCancel: true })) {
        size += chunk.length;
        check(size);
        chunks.push(chunk);
      }
      const { url, method, headers, signal } = c.req.raw;
      c.req.raw = new Request(url, { method, headers, signal, body: Buffer.concat(chunks) });
    }
    await next();
  };
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new EarshotError('invalid_input', 'The request body is not valid JSON. Check its quotes and brackets.');
  }
}

/** The HTTP app that each part mounts its routes on. */
export function createWeb(app: App): Web {
  const web: Web = new Hono();
  web.use(async (c, next) => {
    const given = c.req.header('X-Request-Id');
    c.set('requestId', given && /^[\w.-]{1,100}$/.test(given) ? given : randomUUID());
    const began = performance.now();
    await next();
    measuresOf(app).emit('request', (performance.now() - began) / 1000, routePath(c), c.res.status);
    c.header('X-Request-Id', c.get('requestId'));
    c.header('X-Content-Type-Options', 'nosniff');
    // Safe defaults; a page sets its own.
    const defaults = {
      'Referrer-Policy': 'no-referrer',
      'Cache-Control': 'no-store',
      'Content-Security-Policy': "default-src 'none'; frame-ancestors 'none'",
    };
    for (const [name, value] of Object.entries(defaults)) if (!c.res.headers.has(name)) c.header(name, value);
  });
  web.onError((err, c) => errorResponse(c, failureOf(app, c, err)));
  return web;
}
