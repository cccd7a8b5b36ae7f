import { once } from 'node:events';
import { PassThrough } from 'node:stream';
import { cors } from 'hono/cors';
import { streamSSE } from 'hono/streaming';
import { oncePerKey } from '../../../features/access/idempotency.js';
import { authenticate, bearerOf } from '../../../features/access/keys.js';
import { defaultWorkspace } from '../../../features/access/workspaces.js';
import { interviewActor } from '../../../features/interviews/ownership.js';
import type { App } from '../../../platform/app/app.js';
import { type Actor, needAny } from '../../../platform/operation/actor.js';
import type { Call } from '../../../platform/operation/operation.js';
import { fileResult } from '../../../platform/operation/operation.js';
import { perform } from '../../../platform/operation/perform.js';
import { jsonBody } from '../../../platform/pieces.js';
import apiSettings from '../../../platform/settings/groups/api.js';
import { countAddress, countRequest } from '../rate-limit.js';
import { failureOf, fileResponse, limitBody, metaOf, type Web, type WebContext } from '../web.js';
import { readInput } from './input.js';
import { openApi } from './openapi.js';
import type { Route } from './routes.js';
import { routes } from './routes.js';
import { versionHeaders } from './versions.js';

const base = '/api/v1';

async function admit(app: App, c: WebContext, route: Route): Promise<Actor> {
  if (route.operation.scopes.length === 0) {
    await countAddress(app, c, route.perAddress?.(app));
    return { id: 'public', workspaceId: defaultWorkspace, scopes: [] };
  }
  const secret = bearerOf(c.req.header('Authorization'));
  const asking =
    route.interviewToken && secret?.startsWith('int_') ? interviewActor(app, secret) : authenticate(app, secret);
  const actor = await asking.catch(async (error: unknown) => {
    await countAddress(app, c);
    throw error;
  });
  await countRequest(app, c, `key ${actor.id}`, apiSettings(app.env).EARSHOT_RATE_PER_KEY);
  needAny(actor, route.operation.scopes);
  return actor;
}

/** The result of a request, and its warnings. */
interface Answer {
  data: unknown;
  warnings: string[];
}

function envelope(c: WebContext, { data, warnings }: Answer): object {
  return { data, meta: { ...metaOf(c), ...(warnings.length > 0 && { warnings }) } };
}

/** The stream opens with the first sentence, so that a refusal before it still has its own status. */
async function asEvents(
  app: App,
  c: WebContext,
  run: (onSentence: Call['onSentence']) => Promise<Answer>,
): Promise<Response> {
  const sentences = new PassThrough({ objectMode: true });
  const result = run((text) => sentences.write({ text })).finally(() => sentences.end());
  await Promise.race([once(sentences, 'readable'), result]);
  if (sentences.readableLength === 0) await result;
  return streamSSE(c, async (stream) => {
    const send = (event: string, data: unknown): Promise<void> =>
      stream.writeSSE({ event, data: JSON.stringify(data) });
    for await (const sentence of sentences) await send('sentence', sentence);
    try {
      await send('result', envelope(c, await result));
    } catch (err) {
      const { code, message } = failureOf(app, c, err);
      await send('error', { error: { code, message }, meta: metaOf(c) });
    }
  });
}

async function respond(app: App, c: WebContext, route: Route): Promise<Response> {
  const { operation } = route;
  const { input, warnings } = await readInput(c, route);
  const actor = c.get('actor');
  const key = route.method === 'GET' ? undefined : c.req.header('Idempotency-Key');

  async function run(onSentence?: Call['onSentence']): Promise<Answer> {
    const work = async (): Promise<unknown> => {
      const call = { app, actor, surface: 'api', requestId: key, pageChars: 1_000_000, onSentence } as const;
      const performed = await perform(operation, call, input, route);
      warnings.push(...performed.warnings);
      return performed.result;
    };
    // Callers of a public route cannot be told apart, so one could replay another's result.
    if (!key || route.safeToRepeat || operation.scopes.length === 0) return { data: await work(), warnings };
    const { data, replayed } = await oncePerKey(app, actor, { key, request: requestName(route, input) }, work);
    if (replayed) c.header('Idempotent-Replayed', 'true');
    return { data, warnings };
  }

  if (route.streams && c.req.header('Accept')?.includes('text/event-stream')) return asEvents(app, c, run);
  const answer = await run();
  if (operation.output !== fileResult)
    return c.body(jsonBody(envelope(c, answer)), route.status ?? 200, { 'Content-Type': 'application/json' });
  // A download has no envelope, so its warnings go in a header, which may hold only ASCII.
  if (warnings.length > 0) c.header('X-Warnings', warnings.join(' ').replace(/[^ -~]/g, '?'));
  return fileResponse(c, fileResult.parse(answer.data));
}

/** What an Idempotency-Key is bound to. It is stored, so it keeps the API's names for the fields. */
function requestName({ method, path, names = {} }: Route, input: Record<string, unknown>): string {
  const fields = Object.entries(input).map(([field, value]) => [
    Object.hasOwn(names, field) ? names[field] : field,
    value,
  ]);
  return JSON.stringify([method, path, Object.fromEntries(fields)]);
}

export function mountApi(web: Web, app: App): void {
  const origin = apiSettings(app.env).EARSHOT_CORS_ORIGINS.map((each) => each.replace(/\/$/, ''));
  const limits = ['X-RateLimit-Limit', 'X-RateLimit-Remaining', 'X-RateLimit-Reset', 'Retry-After'];
  const versions = ['X-Version', 'X-State', 'Deprecation', 'Sunset'];
  const exposeHeaders = [...limits, ...versions, 'X-Request-Id', 'Idempotent-Replayed', 'X-Warnings'];
  web.use(`${base}/*`, cors({ origin, exposeHeaders, maxAge: 600 }), async (c, next) => {
    for (const [name, value] of Object.entries(versionHeaders(c.req.header('X-Version'), app.now())))
      c.header(name, value);
    await next();
  });
  let document: object | undefined;
  web.get(`${base}/openapi.json`, (c) => {
    document ??= openApi(routes, app.publicUrl + base);
    return c.json(document);
  });
  for (const route of routes) {
    const admitting = async (c: WebContext, next: () => Promise<void>): Promise<void> => {
      c.set('actor', await admit(app, c, route));
      await next();
    };
    web.on(route.method, base + route.path, admitting, limitBody(route.mostBytes ?? 2 ** 20), (c) =>
      respond(app, c, route),
    );
  }
}
