import type { MiddlewareHandler } from 'hono';
import { countInWindow } from '../../features/access/rate-windows.js';
import type { App } from '../../platform/app/app.js';
import { EarshotError } from '../../platform/errors.js';
import type { Allowance } from '../../platform/operation/operation.js';
import apiSettings from '../../platform/settings/groups/api.js';
import type { WebContext, WebEnv } from './web.js';

/** The caller's address. Only the entries that our own proxies appended to X-Forwarded-For can be believed. */
export function addressOf(app: App, c: WebContext): string {
  const forwarded = c.req.header('X-Forwarded-For')?.split(',') ?? [];
  const hops = [...forwarded, c.env?.incoming?.socket.remoteAddress ?? 'unknown'];
  return (hops[Math.max(hops.length - 1 - apiSettings(app.env).EARSHOT_TRUSTED_PROXIES, 0)] ?? '').trim();
}

/** Counts a request in a fixed window that all processes share, and refuses it past the limit. */
export async function countRequest(
  app: App,
  c: WebContext,
  who: string,
  limit: number,
  windowMs = 60_000,
): Promise<void> {
  if (limit === 0) return;
  const { used, resets_at } = await countInWindow(app, who, windowMs);
  c.header('X-RateLimit-Limit', `${limit}`);
  c.header('X-RateLimit-Remaining', `${Math.max(limit - used, 0)}`);
  c.header('X-RateLimit-Reset', `${Math.ceil(resets_at / 1000)}`);
  if (used <= limit) return;
  const seconds = Math.ceil((resets_at - app.now()) / 1000);
  c.header('Retry-After', `${seconds}`);
  throw new EarshotError('rate_limited', `Too many requests. Try again in ${seconds} seconds.`);
}

/** For public routes. With no allowance of their own they share one for each address. */
export function countAddress(app: App, c: WebContext, own?: Allowance): Promise<void> {
  const limit = own?.limit ?? apiSettings(app.env).EARSHOT_RATE_PER_ADDRESS;
  return countRequest(app, c, `${own?.bucket ?? 'address'} ${addressOf(app, c)}`, limit, own?.windowMs);
}

export function limitByAddress(app: App, own?: Allowance): MiddlewareHandler<WebEnv> {
  return async (c, next) => {
    await countAddress(app, c, own);
    await next();
  };
}
