import { request } from 'node:http';
import { expect, test } from 'vitest';
import { createKey } from '../../../src/features/access/keys.js';
import { routes } from '../../../src/surfaces/http/api/routes.js';
import { versionHeaders } from '../../../src/surfaces/http/api/versions.js';
import { apiClient } from '../../support/api.js';
import { appOn, serve, testServer } from '../../support/app.js';
import { mcpOverHttp } from '../../support/mcp.js';
import { addStudy } from '../../support/study.js';

async function setUp(env = {}) {
  const server = await testServer(env);
  const { key } = await createKey(server.app, server.actor);
  const { slug } = await addStudy(server.app, server.actor);
  return { ...server, key, slug, api: apiClient(server.url, key) };
}

test('an interview runs on its own token, as JSON and as events, and the token opens nothing else', async () => {
  const { api, url, slug } = await setUp();
  const {
    data: started,
    status,
    body,
    headers,
  } = await api('POST', `/studies/${slug}/interviews`, { participant: 'ada' });
  expect([status, started.kind, body.meta.request_id]).toEqual([201, 'consent', headers.get('X-Request-Id')]);
  const own = apiClient(url, started.token);
  const path = `/interviews/${started.interview_id}`;
  await own('POST', `${path}/messages`, { text: 'yes' });

  const send = () => own('POST', `${path}/messages`, { text: 'Busy but kind.' }, { 'Idempotency-Key': 'a' });
  expect((await send()).data).toEqual((await send()).data);
  const streamed = await own(
    'POST',
    `${path}/messages`,
    { text: 'Waiting for access.' },
    { Accept: 'text/event-stream' },
  );
  expect(streamed.body).toMatch(/^event: sentence\n[\s\S]*event: result\ndata: .*What would you change/);
  expect((await own('POST', `${path}/messages`, { text: ' ' }, { Accept: 'text/event-stream' })).status).toBe(400);

  expect((await own('POST', `${path}/complete`)).data).toMatchObject({ status: 'partial', finished: true });
  const answers = (await own('GET', path)).data.messages.filter(({ role }) => role === 'participant');
  expect(answers.map(({ text }) => text)).toEqual(['Busy but kind.', 'Waiting for access.']);

  const other = (await api('POST', `/studies/${slug}/interviews`, { consent: true })).data.interview_id;
  expect((await own('GET', `/interviews/${other}`)).status).toBe(404);
  expect((await own('POST', `/studies/${slug}/interviews`, {})).status).toBe(401);
  expect((await apiClient(url, `${other}.${started.token.split('.')[1]}`)('GET', `/interviews/${other}`)).status).toBe(
    401,
  );
});

test('an Idempotency-Key repeats the first result, and is refused for another request', async () => {
  const { api, app } = await setUp();
  const create = (name: string) => api('POST', '/keys', { name }, { 'Idempotency-Key': 'k1' });
  const [first, again] = [await create('one'), await create('one')];
  expect([again.data, again.headers.get('Idempotent-Replayed')]).toEqual([first.data, 'true']);
  expect((await create('two')).body.error.code).toBe('refused');
  expect(JSON.stringify(await app.db.selectFrom('idempotency_keys').selectAll().execute())).not.toContain(
    first.data.key,
  );
});

test('a key stops working when it expires or is revoked, and cannot grant more than it has', async () => {
  const { api, url, clock } = await setUp();
  const { data: brief } = await api('POST', '/keys', { scopes: ['admin'], expires_in_days: 1 });
  const { data: other } = await api('POST', '/keys', {});
  expect((await apiClient(url, brief.key)('POST', '/keys', { scopes: ['studies:read'] })).status).toBe(403);
  await api('DELETE', `/keys/${other.id}`);
  clock.skip(86_400_001);
  expect((await apiClient(url, brief.key)('GET', '/keys')).body.error.message).toContain('expired');
  expect((await apiClient(url, other.key)('GET', '/keys')).body.error.message).toContain('revoked');
  const log = await api('GET', '/audit-log?limit=2');
  const rest = await api('GET', `/audit-log?cursor=${log.data.next_cursor}`);
  expect([...log.data.items, ...rest.data.items].map(({ action }) => action).sort()).toEqual([
    ...Array(3).fill('key.create'),
    'key.revoke',
    'study.create',
  ]);
});

test('a bad request gets a 4xx that names the cause', async () => {
  const { api } = await setUp();
  for (const [method, path, sent, status, cause] of [
    ['POST', '/studies', '{"guide": ', 400, 'not valid JSON'],
    ['POST', '/studies', '[]', 400, 'JSON object'],
    ['POST', '/studies', { guide: 5 }, 400, 'guide'],
    ['GET', '/studies?limit=many', undefined, 400, 'limit'],
    ['GET', '/studies?cursor=x', undefined, 400, 'cursor'],
    ['GET', '/studies/a%00b', undefined, 404, 'no study'],
    ['GET', '/nothing', undefined, 404, 'nothing at this address'],
    ['POST', '/studies', { guide: 'x'.repeat(1_100_000) }, 413, 'over 1,024 KB'],
  ] as const) {
    const answer = await api(method, path, sent);
    expect([answer.status, answer.body.error.message]).toEqual([status, expect.stringContaining(cause)]);
  }
});

test('a chunked body is read, and refused past the limit', async () => {
  const { url, key } = await setUp();
  const post = async (guide: string) => {
    const body = new Blob([JSON.stringify({ guide })]).stream();
    const sending = { method: 'POST', headers: { Authorization: `Bearer ${key}` }, body, duplex: 'half' } as const;
    return (await fetch(`${url}/api/v1/studies`, sending)).status;
  };
  expect([await post('Why?'), await post('x'.repeat(1_100_000))]).toEqual([201, 413]);
});

test('two servers share a rate limit, and a forged X-Forwarded-For gains nothing', async () => {
  const { api, url, env, key, app, clock } = await setUp({
    EARSHOT_RATE_PER_KEY: '2',
    EARSHOT_RATE_PER_ADDRESS: '1',
    EARSHOT_TRUSTED_PROXIES: '1',
  });
  const second = await appOn(env);
  const otherUrl = (await serve(second.app)).url;
  // Both start at the beginning of a window, so that it cannot roll over during the test.
  const toNextWindow = 60_000 - (app.now() % 60_000);
  for (const each of [clock, second.clock]) each.skip(toNextWindow);
  expect((await api('GET', '/studies')).headers.get('X-RateLimit-Remaining')).toBe('1');
  await apiClient(otherUrl, key)('GET', '/studies');
  const refused = await api('GET', '/studies');
  expect([refused.status, Number(refused.headers.get('Retry-After')) > 0]).toEqual([429, true]);

  const from = async (chain: string) =>
    (await apiClient(url)('GET', '/studies', undefined, { 'X-Forwarded-For': chain })).status;
  expect([await from('forged-1, office'), await from('forged-2, office'), await from('home')]).toEqual([401, 429, 401]);
});

test('requests share a window though the clock ticks while each is counted', async () => {
  const { api, app } = await setUp({ EARSHOT_RATE_PER_KEY: '3' });
  let now = Math.ceil(app.now() / 60_000) * 60_000;
  let ticks = 0;
  app.now = () => {
    now += ++ticks % 7;
    return now;
  };
  const statuses = [];
  for (let count = 0; count < 4; count++) statuses.push((await api('GET', '/studies')).status);
  expect(statuses).toEqual([200, 200, 200, 429]);
});

test('versions are announced, deprecated and ended', async () => {
  const { api } = await setUp();
  expect((await api('GET', '/studies')).headers.get('X-State')).toBe('stable');
  expect((await api('GET', '/studies', undefined, { 'X-Version': '1999-01-01' })).status).toBe(400);
  const versions = [{ date: '2026-01-01', deprecated: '2027-01-01', sunset: '2028-01-01' }, { date: '2027-01-01' }];
  expect(versionHeaders(undefined, Date.parse('2027-06-01'), versions)).toEqual({
    'X-Version': '2026-01-01',
    'X-State': 'deprecated',
    Deprecation: '@1798761600',
    Sunset: 'Sat, 01 Jan 2028 00:00:00 GMT',
  });
  expect(() => versionHeaders('2026-01-01', Date.parse('2028-06-01'), versions)).toThrow('Move to 2027-01-01');
});

test('CORS admits only the listed origins, and OpenAPI describes every route', async () => {
  const { api } = await setUp({ EARSHOT_CORS_ORIGINS: 'https://app.example' });
  const allowed = async (Origin: string) =>
    (await api('OPTIONS', '/studies', undefined, { Origin })).headers.get('Access-Control-Allow-Origin');
  expect([await allowed('https://app.example'), await allowed('https://other.example')]).toEqual([
    'https://app.example',
    null,
  ]);
  const { paths } = (await api('GET', '/openapi.json')).body;
  expect(Object.values(paths).flatMap((methods) => Object.keys(methods as object))).toHaveLength(routes.length);
  expect(paths['/studies'].post.requestBody.content['application/json'].schema.required).toEqual(['guide']);
});

test('MCP over HTTP needs a key, and checks Host and Origin', async () => {
  const { url, key, slug } = await setUp();
  expect((await (await mcpOverHttp(url, key)).call('get_study', { study: slug })).title).toBe('Onboarding');
  const post = (headers: Record<string, string>) =>
    new Promise((resolve) =>
      request(`${url}/mcp`, { method: 'POST', headers }, (answer) => resolve(answer.resume().statusCode)).end('{}'),
    );
  const Authorization = `Bearer ${key}`;
  expect([
    await post({}),
    await post({ Authorization, Host: 'other.example' }),
    await post({ Authorization, Origin: 'https://other.example' }),
  ]).toEqual([401, 403, 403]);
});
