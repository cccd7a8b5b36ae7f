import { html } from 'hono/html';
import type { HtmlEscapedString } from 'hono/utils/html';
import type { ContentfulStatusCode } from 'hono/utils/http-status';
import type { WebContext } from '../http/web.js';

export type Html = HtmlEscapedString | Promise<HtmlEscapedString>;

export interface PageParts {
  title: string;
  /** The content of <main>, with its one <h1>. */
  body: Html;
  /** Beside the name in the top bar. */
  nav?: Html;
  /** Where the name in the top bar leads. */
  home?: string;
  lang?: string;
  width?: 'narrow' | 'wide';
  /** Paths below /assets/, such as `web/chat.js`. */
  assets?: string[];
  status?: ContentfulStatusCode;
}

/** No inline script or style, and nothing from another host. */
const policy = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "media-src 'self' blob:",
  "form-action 'self'",
  "base-uri 'none'",
  "frame-ancestors 'none'",
].join('; ');

function assetTag(path: string): Html {
  return path.endsWith('.js')
    ? html`<script type="module" src="/assets/${path}"></script>`
    : html`<link rel="stylesheet" href="/assets/${path}">`;
}

export async function page(c: WebContext, parts: PageParts): Promise<Response> {
  const { title, body, nav, home, lang = 'en', width = 'narrow', assets = [], status = 200 } = parts;
  const name = html`<img src="/assets/web/icon.svg" alt="" width="22" height="22">Earshot`;
  c.header('Content-Security-Policy', policy);
  c.header('X-Robots-Tag', 'noindex');
  return c.html(
    html`<!doctype html>
<html lang="${lang}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1, interactive-widget=resizes-content">
<title>${title} · Earshot</title>
<link rel="icon" href="/assets/web/icon.svg">
${['web/base.css', ...assets].map(assetTag)}
</head>
<body class="${width}">
<header class="top">${home ? html`<a class="brand" href="${home}">${name}</a>` : html`<span class="brand">${name}</span>`}${nav}</header>
<main>${body}</main>
</body>
</html>`,
    status,
  );
}

/** A page that says one thing. */
export function plainPage(
  c: WebContext,
  { title, text }: { title: string; text: string },
  { body, ...parts }: Partial<PageParts> = {},
): Promise<Response> {
  return page(c, { ...parts, title, body: html`<div class="plain"><h1>${title}</h1><p>${text}</p>${body}</div>` });
}
