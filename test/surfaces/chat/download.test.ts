import { expect, onTestFinished, test } from 'vitest';
import { download } from '../../../src/surfaces/chat/download.js';
import { type Answer, loopback } from '../../fakes/chat.js';

test('a download stays on the platform through redirects, and stops at the limit whatever size was claimed', async () => {
  let strayed = 0;
  const elsewhere = await loopback(async () => ({ body: ++strayed }));
  const answers: Record<string, Answer> = {
    '/file': { body: Buffer.from('words') },
    '/moved': { status: 302, headers: { location: '/file' } },
    '/away': { status: 302, headers: { location: elsewhere.url } },
    '/large': { body: Buffer.alloc(200_000) },
    '/sign-in': { headers: { 'content-type': 'text/html' }, body: Buffer.from('<html>') },
  };
  const platform = await loopback(async ({ url = '' }) => answers[url]);
  for (const server of [elsewhere, platform]) onTestFinished(server.close);
  const source = { fetch, hosts: /^$/, apiUrl: `${platform.url}/api` };
  const get = (path: string) =>
    download({ name: 'a.txt', type: 'text/plain', size: 5, url: platform.url + path }, 100_000, source);
  expect(Buffer.from(await get('/moved')).toString()).toBe('words');
  await expect(get('/away')).rejects.toMatchObject({ code: 'refused' });
  await expect(get('/large')).rejects.toMatchObject({ code: 'too_large' });
  await expect(get('/sign-in')).rejects.toThrow('I may not fetch');
  expect(strayed).toBe(0);
});
