import { connect } from 'node:net';
import { expect, test } from 'vitest';
import { networkOf, sendGuarded } from '../../../src/platform/network/guard.js';
import integrationSettings from '../../../src/platform/settings/groups/integrations.js';
import { fakeReceiver } from '../../fakes/receiver.js';
import { manage } from '../../features/integrations/support.js';
import { testApp } from '../../support/app.js';

/**
 * Replaces both steps that touch the network. Whatever the guard lets through is only written down, and the socket
 * always goes to this test's own receiver, so not even a broken guard could reach another address.
 */
async function sealedOff(env = {}) {
  const opened = await testApp(env);
  const receiver = await fakeReceiver();
  const dialled: string[][] = [];
  const names: Record<string, string[]> = {};
  const network = networkOf(opened.app);
  network.resolve = async (name) => names[name] ?? Promise.reject(Object.assign(new Error(), { code: 'ENOTFOUND' }));
  network.dial = (addresses) => {
    dialled.push(addresses);
    return new Promise((resolve) => {
      const socket = connect(receiver.port, '127.0.0.1', () => resolve(socket));
    });
  };
  const send = (url: string) => sendGuarded(opened.app, { method: 'POST', url, headers: {}, body: '{}' });
  return { ...opened, receiver, dialled, names, network, send };
}

const publicAddress = '93.184.216.34';
const inner = [
  ...['127.0.0.1', '0.0.0.0', '10.1.2.3', '172.16.0.1', '192.168.1.1', '169.254.169.254', '100.64.0.1', '224.0.0.1'],
  ...[
    '::1',
    '::',
    'fe80::1',
    'fd00::1',
    '::ffff:10.0.0.1',
    '::ffff:7f00:1',
    '::7f00:1',
    '64:ff9b::a00:1',
    '2002:a00:1::',
  ],
];

test('refuses inner addresses when it connects, however they are written or resolved', async () => {
  const { send, names, dialled, ...opened } = await sealedOff();
  for (const address of inner) {
    names['hook.test'] = [publicAddress, address];
    expect(await send('https://hook.test/'), address).toMatchObject({ blocked: true });
    const literal = address.includes(':') ? `[${address}]` : address;
    expect(await send(`https://${literal}/`), address).toMatchObject({ blocked: true });
  }
  for (const host of ['2130706433', '0x7f.1', '0177.0.0.1'])
    expect(await send(`https://${host}/`), host).toMatchObject({ blocked: true });
  const call = manage(opened);
  await expect(call('create_webhook', { url: 'https://hook.test/' })).rejects.toThrow('EARSHOT_WEBHOOK_ALLOW');
  await expect(call('create_webhook', { url: 'https://me:pw@hook.test/' })).rejects.toThrow('password');
  await expect(call('create_webhook', { url: 'file:///tmp/x' })).rejects.toThrow('https://');
  expect((await call('list_webhooks')).items).toEqual([]);
  expect(dialled).toEqual([]);
});

test('dials the address that it checked, checks again each time, and wants HTTPS', async () => {
  const { send, names, dialled } = await sealedOff();
  names['hook.test'] = [publicAddress];
  expect(await send('https://hook.test/')).toMatchObject({ http_status: 200, error: null });
  expect((await send('http://hook.test/')).error).toContain('https://');
  names['hook.test'] = ['10.0.0.1'];
  expect(await send('https://hook.test/')).toMatchObject({ blocked: true });
  expect((await send('https://gone.test/')).error).toContain('ENOTFOUND');
  expect(dialled).toEqual([[publicAddress]]);
});

test("opens only the operator's own ranges", async () => {
  const { send, dialled } = await sealedOff({ EARSHOT_WEBHOOK_ALLOW: '10.2.0.0/16, ::1' });
  expect((await send('http://10.2.3.4/')).error).toBeNull();
  expect((await send('http://[::1]/')).error).toBeNull();
  expect((await send('https://10.3.0.1/')).blocked).toBe(true);
  expect(dialled).toEqual([['10.2.3.4'], ['::1']]);
  expect(() => integrationSettings({ EARSHOT_WEBHOOK_ALLOW: 'localhost' })).toThrow('addresses or ranges');
});

test('follows no redirect, stops reading an endless reply, and gives up on silence', async () => {
  const { send, names, receiver, network } = await sealedOff({ EARSHOT_OUTBOUND_TIMEOUT_MS: '1000' });
  names['hook.test'] = [publicAddress];
  receiver.answer = () => [307, {}, { location: `${receiver.url}/elsewhere` }];
  expect((await send('https://hook.test/')).error).toContain('Redirects are not followed');
  expect(receiver.requests.map(({ path }) => path)).toEqual(['/']);

  let written = 0;
  receiver.answer = (_request, response) => {
    const pour = () => {
      written += 2 ** 16;
      if (written < 2 ** 28) response.write(Buffer.alloc(2 ** 16), (error) => error || setImmediate(pour));
    };
    pour();
    return 'hang';
  };
  expect(await send('https://hook.test/')).toMatchObject({ http_status: 200 });
  expect(written).toBeLessThan(2 ** 24);

  receiver.answer = () => 'hang';
  const silent = send('https://hook.test/');
  const resolve = network.resolve;
  network.resolve = (name) => (name === 'slow.test' ? new Promise(() => {}) : resolve(name));
  for (const { error } of await Promise.all([silent, send('https://slow.test/')])) expect(error).toContain('no answer');
});

test('the real dialler reaches an allowed name, with its Host header and query', async () => {
  const { app } = await testApp({ EARSHOT_WEBHOOK_ALLOW: '127.0.0.1' });
  const receiver = await fakeReceiver();
  let lookups = 0;
  networkOf(app).resolve = async () => {
    lookups++;
    return ['127.0.0.1'];
  };
  const url = `http://localhost:${receiver.port}/in?a=1`;
  expect((await sendGuarded(app, { method: 'POST', url, headers: {}, body: '{}' })).error).toBeNull();
  expect(receiver.requests).toMatchObject([{ path: '/in?a=1', headers: { host: `localhost:${receiver.port}` } }]);
  expect(lookups).toBe(1);
});
