import { expect, test } from 'vitest';
import { routesOf } from '../../../src/platform/network/routes.js';

// These only ask which way a connection would go. None is made.
const via = (env, url: string) => routesOf(env).proxyFor(new URL(url))?.host ?? 'direct';
const both = { HTTPS_PROXY: 'http://secure.test:1', HTTP_PROXY: 'plain.test:2' };

test('each kind of address takes its own proxy, by either spelling of the setting', () => {
  expect(['https', 'wss', 'http', 'ws'].map((scheme) => via(both, `${scheme}://a.test`))).toEqual([
    ...['secure.test:1', 'secure.test:1'],
    ...['plain.test:2', 'plain.test:2'],
  ]);
  expect(via({ ...both, https_proxy: 'lower.test:3' }, 'https://a.test')).toBe('lower.test:3');
  expect(via({ http_proxy: 'plain.test:2' }, 'https://a.test')).toBe('plain.test:2');
  expect(via({ HTTPS_PROXY: 'secure.test:1' }, 'http://a.test')).toBe('direct');
  expect(routesOf({ HTTPS_PROXY: ' ', NO_PROXY: 'a.test' }).custom).toBe(false);
});

test('without NO_PROXY, only the three names of this machine go direct', () => {
  for (const host of ['localhost:11434', '127.0.0.1', '[::1]:80']) expect(via(both, `http://${host}`)).toBe('direct');
  for (const host of ['127.0.0.2', '10.0.0.1', 'localhost.a.test'])
    expect(via(both, `http://${host}`), host).toBe('plain.test:2');
});

test.each([
  ['*', 'a.test', undefined],
  ['corp.test', 'llm.CORP.test.', 'notcorp.test'],
  ['.corp.test', 'corp.test', 'corp.test.a.test'],
  ['x.test, *.Corp.test', 'a.b.corp.test', 'localhost'],
  ['corp.test:443', 'corp.test', 'corp.test:8443'],
  ['10.2.0.0/16', '10.2.9.9', '10.3.0.1'],
  ['0.1', undefined, '10.0.0.1'],
  ['fd00::/8', '[fd00::5]', '[fe80::5]'],
  ['[::1]:8443', '[::1]:8443', '[::1]'],
])('NO_PROXY=%s lets %s go direct, and not %s', (no_proxy, direct, proxied) => {
  if (direct) expect(via({ ...both, no_proxy }, `https://${direct}`)).toBe('direct');
  if (proxied) expect(via({ ...both, no_proxy }, `https://${proxied}`)).toBe('secure.test:1');
});

test('a proxy of another kind fails what needs it, without showing its password', () => {
  const env = { HTTPS_PROXY: 'socks5://me:hunter2@proxy.test' };
  expect(() => via(env, 'https://a.test')).toThrow(/^HTTPS_PROXY is not an http(?!.*hunter2)/);
  expect(via(env, 'https://localhost')).toBe('direct');
});
