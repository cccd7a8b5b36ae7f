import { createSignInLink, type SignInOptions } from '../../src/features/access/sessions.js';
import type { App } from '../../src/platform/app/app.js';
import type { Actor } from '../../src/platform/operation/actor.js';

type Fields = Record<string, string | string[]>;

const entities: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', '#39': "'" };
const unescaped = (text: string) => text.replace(/&(amp|lt|gt|quot|#39);/g, (_all, name) => entities[name] ?? '');

/** A browser without scripts: it keeps cookies, follows this server's redirects and submits the last page's forms. */
export function visitor(origin: string) {
  const cookies = new Map<string, string>();
  const cookie = () => [...cookies].map((pair) => pair.join('=')).join('; ');
  let last = '';

  async function request(
    path: string,
    init: { method?: string; body?: URLSearchParams | string; headers?: object } = {},
  ) {
    const url = new URL(path, origin);
    const response = await fetch(url, { ...init, redirect: 'manual', headers: { Cookie: cookie(), ...init.headers } });
    for (const line of response.headers.getSetCookie()) {
      const [, name = '', value = ''] = line.match(/^([^=]+)=([^;]*)/) ?? [];
      cookies.set(name, value);
    }
    const html = await response.text();
    const location = response.headers.get('Location');
    if (location?.startsWith('/')) return request(location);
    if (response.headers.get('Content-Type')?.includes('html')) last = html;
    const text = unescaped(html.replace(/<template.*<\/template>|<[^>]*>/gs, ' ')).replace(/\s+/g, ' ');
    return { status: response.status, headers: response.headers, url: url.href, html, text };
  }

  /** The last page's form whose action ends so, with its hidden fields and the given ones. */
  function form(action: string, fields: Fields = {}) {
    const forms = [...last.matchAll(/<form method="post" action="([^"#]*)[^>]*>(.*?)<\/form>/gs)];
    const [, path, inside = ''] = forms.find((match) => match[1]?.endsWith(action)) ?? [];
    if (!path) throw new Error(`The page has no form for ${action}.`);
    const hidden = [...inside.matchAll(/type="hidden" name="(\w+)" value="([^"]*)"/g)];
    const all = { ...Object.fromEntries(hidden.map(([, name, value = '']) => [name, unescaped(value)])), ...fields };
    const pairs = Object.entries<string | string[]>(all).flatMap(([name, value]) =>
      [value].flat().map((each) => [name, each]),
    );
    return { path: unescaped(path), body: new URLSearchParams(pairs as [string, string][]) };
  }

  function submit(action: string, fields?: Fields, headers?: object) {
    const { path, body } = form(action, fields);
    return request(path, { method: 'POST', body, headers });
  }

  return {
    cookie,
    request,
    form,
    submit,
    open: (path: string) => request(path),
    /** Opens a link and consents. */
    begin: (link: string) => request(link).then(() => submit('/begin')),
    say: (text: string) => submit('/answer', { text }),
  };
}

export async function signedInVisitor(app: App, actor: Actor, options?: SignInOptions) {
  const browser = visitor(app.publicUrl);
  await browser.open((await createSignInLink(app, actor, options)).url);
  await browser.submit('');
  return browser;
}
