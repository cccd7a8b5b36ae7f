import { readdirSync, readFileSync } from 'node:fs';
import { extname, join, sep } from 'node:path';
import { etag } from 'hono/etag';
import { packageRoot } from '../../platform/package.js';
import type { Web } from '../http/web.js';

const types: Record<string, string> = {
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.svg': 'image/svg+xml',
};

/** Serves the styles, scripts and icons in assets/. Each has its own route, so no path from a request is ever read. */
export function mountAssets(web: Web): void {
  const folder = join(packageRoot, 'assets');
  for (const file of readdirSync(folder, { recursive: true, encoding: 'utf8' })) {
    const type = types[extname(file)];
    if (!type) continue;
    const body = readFileSync(join(folder, file), 'utf8');
    web.get(`/assets/${file.replaceAll(sep, '/')}`, etag(), (c) =>
      c.body(body, 200, { 'Content-Type': type, 'Cache-Control': 'no-cache' }),
    );
  }
}
