import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import { Agent, getGlobalDispatcher, setGlobalDispatcher } from 'undici';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { z } from 'zod';
import { askModel } from '../../../src/platform/models/ask.js';
import { encodeAt, endpointOf } from '../../../src/platform/models/encoder.js';
import { recognizerOf } from '../../../src/platform/models/speech/recognizer.js';
import { synthesizerOf } from '../../../src/platform/models/speech/synthesizer.js';
import { networkFaultIn } from '../../../src/platform/network/faults.js';
import { networkOf, sendGuarded } from '../../../src/platform/network/guard.js';
import { outboundOf } from '../../../src/platform/network/outgoing.js';
import { routeSockets } from '../../../src/platform/network/sockets.js';
import { filesIn } from '../../../src/platform/recordings/files.js';
import checkNetwork from '../../../src/surfaces/doctor/checks/network.js';
import { fakeAnthropic } from '../../fakes/anthropic.js';
import { loopback } from '../../fakes/chat.js';
import { fakeProxy } from '../../fakes/proxy.js';
import { fakeReceiver } from '../../fakes/receiver.js';
import { fakeS3 } from '../../fakes/s3.js';
import { fakeDeepgram, fakeElevenLabs, fakeOpenAiAudio } from '../../fakes/speech.js';
import { testApp } from '../../support/app.js';
import { answersIn, fakePlatform, personOn, platforms, serveChat, until } from '../../support/chat.js';
import { collect, tone } from '../../support/speech.js';
import { addStudy } from '../../support/study.js';
import { closing } from '../../support/voice.js';

const post = { method: 'POST', body: '{}' };

test.each(platforms)('an interview runs in %s with the proxy as the only way out', async (name) => {
  const proxy = await fakeProxy();
  const { fake, env } = await fakePlatform(name, proxy.env);
  const setting = `${name.toUpperCase()}_API_URL`;
  const { request } = http;
  const api = proxy.serve('chat.example.test', `${env[setting]}`);
  const { app, actor, stop } = await serveChat(fake, { ...env, [setting]: api });
  const study = await addStudy(app, actor);
  const ana = personOn(fake, 'Ana');
  const question = await ana.begins(study.slug, 'first week');
  fake.say(ana.id, 'My laptop came five days late, so I could do nothing.', { under: question });
  await ana.sees();
  expect(await answersIn(app)).toEqual(['My laptop came five days late, so I could do nothing.']);

  const sockets = () => proxy.seen.filter((line) => line === `CONNECT ${new URL(fake.url).host}`);
  fake.drop();
  await until(() => expect(sockets().length > 1 && fake.connections()).toBe(1));
  expect(proxy.seen).toContain('CONNECT chat.example.test:443');
  expect(proxy.stopped).toEqual([]);
  await stop();
  expect(http.request).toBe(request);
});

test('a model and embeddings are reached through it', async () => {
  const proxy = await fakeProxy();
  const model = closing(await fakeAnthropic(() => ({ json: { word: 'ready' } })));
  const vectors = await fakeReceiver(() => [200, { data: [{ index: 0, embedding: [3, 4] }] }]);
  const { app } = await testApp({
    ...proxy.env,
    ...model.env,
    ANTHROPIC_BASE_URL: proxy.serve('model.example.test', model.url),
    EARSHOT_EMBEDDINGS_URL: `${vectors.url}/v1`,
  });
  const schema = z.object({ word: z.string() });
  const ask = {
    workspaceId: 'default',
    lane: 'live',
    system: 'Answer.',
    prompt: 'Ready?',
    schema,
    maxTokens: 99,
  } as const;
  expect((await askModel(app, ask)).value).toEqual({ word: 'ready' });
  expect((await askModel(app, { ...ask, onText() {} })).value).toEqual({ word: 'ready' });
  expect(await encodeAt(endpointOf(app.env))(['A sentence.'])).toHaveLength(1);
  expect([...new Set(proxy.seen)]).toEqual(['CONNECT model.example.test:443', `POST 127.0.0.1:${vectors.port}`]);
  expect(proxy.stopped).toEqual([]);
});

test('so are speech, as a socket, an upload and a stream, and the bucket', async () => {
  const proxy = await fakeProxy();
  const audio = tone(100, 24_000);
  const deepgram = closing(await fakeDeepgram(() => 'Good morning.'));
  const eleven = closing(await fakeElevenLabs(() => audio));
  const whisper = closing(
    await fakeOpenAiAudio(
      (_audio, file) => `${file}`,
      () => audio,
    ),
  );
  const s3 = closing(await fakeS3());
  const { app } = await testApp({
    ...{ ...proxy.env, ...deepgram.env, ...eleven.env, ...s3.env },
    DEEPGRAM_API_URL: proxy.serve('hear.example.test', deepgram.url),
    ELEVENLABS_API_URL: proxy.serve('speak.example.test', eleven.url),
    EARSHOT_S3_URL: proxy.serve('s3.example.test', s3.env.EARSHOT_S3_URL),
  });
  const listening = (await recognizerOf(app)).listen('en', () => {});
  listening.write(tone(100, 16_000));
  expect(await listening.settle()).toBe('Good morning.');
  listening.close();
  expect(await collect(synthesizerOf(app).speak('Hello.', { language: 'en' }))).toEqual(audio);
  const own = await recognizerOf({ env: { ...proxy.env, ...whisper.hearingEnv } });
  expect(await own.transcribe(Buffer.from('A note.'), 'audio/ogg', 'en')).toBe('A note.');
  await filesIn(app, 'bucket').put('one', Buffer.from('audio'));
  expect(`${await filesIn(app, 'bucket').get('one')}`).toBe('audio');
  expect(proxy.stopped).toEqual([]);
});

test('a refusal, a wrong password, a dead proxy and each kind of bad certificate say what to do', async () => {
  const proxy = await fakeProxy();
  const receiver = await fakeReceiver();
  const url = proxy.serve('api.example.test', receiver.url);
  const why = (change: object, at = url) =>
    Promise.all(
      Object.values(outboundOf({ env: { ...proxy.env, ...change } })).map((send) =>
        send(at, post).catch(networkFaultIn),
      ),
    );
  const says = (words: RegExp) => [expect.stringMatching(words), expect.stringMatching(words)];
  expect(await why({}, 'https://other.example.test')).toEqual(says(/other.example.test:443 \(403\).*NO_PROXY/));
  const HTTPS_PROXY = proxy.env.HTTPS_PROXY.replace('p%40ss', 'stale');
  expect(await why({ HTTPS_PROXY })).toEqual(says(/^(?!.*stale).*user name and password/));
  expect(await why({ HTTP_PROXY: HTTPS_PROXY }, receiver.url)).toEqual(says(/user name and password/));
  expect(await why({ NODE_EXTRA_CA_CERTS: undefined })).toEqual(says(/not trusted.*NODE_EXTRA_CA_CERTS/));
  expect(await why({ NODE_EXTRA_CA_CERTS: 'no-such.pem' })).toEqual(says(/NODE_EXTRA_CA_CERTS cannot be read/));
  expect(await why({}, proxy.serve('misnamed.test', receiver.url))).toEqual(says(/not valid.*ALTNAME/));
  expect(proxy.stopped).toEqual([]);
  expect(await why({ HTTPS_PROXY: receiver.url })).toEqual(says(/proxy at 127.0.0.1:\d+ cannot be reached/));
  expect(receiver.requests).toEqual([]);

  const { app } = await testApp(proxy.env);
  const found = await checkNetwork(app);
  expect(found.map(({ subject, state }) => `${subject} ${state}`)).toEqual([
    'Certificates ok',
    'Proxy ok',
    'Proxy warning',
  ]);
  expect(JSON.stringify(found)).not.toContain('p%40ss');
});

test('the firewall notices a direct connection, and only the claimed sockets of an SDK are rerouted', async () => {
  const proxy = await fakeProxy();
  const server = closing(await loopback(async () => ({})));
  const url = proxy.serve('voice.example.test', server.url).replace('https', 'wss');
  const direct = server.url.replace('http', 'ws');
  const { request } = https;
  const sockets = routeSockets({ env: proxy.env });
  onTestFinished(sockets.release);
  sockets.add(url);
  await once(new WebSocket(`${url}?v=8`), 'open');
  await expect(once(new WebSocket(direct), 'open')).rejects.toThrow('No route');
  await expect(outboundOf({ env: { ...proxy.env, NO_PROXY: '127.0.0.1' } }).fetch(server.url)).rejects.toThrow();
  expect(proxy.stopped).toEqual([new URL(direct).host, new URL(direct).host]);
  sockets.release();
  expect(https.request).toBe(request);
});

test('a webhook is tunnelled to the address that the guard checked, and a refused one never reaches the proxy', async () => {
  const proxy = await fakeProxy();
  const receiver = await fakeReceiver();
  // These are reserved for documentation, and the firewall stands behind them.
  const { app } = await testApp({ ...proxy.env, EARSHOT_WEBHOOK_ALLOW: '192.0.2.1,192.0.2.2,127.0.0.1' });
  proxy.serve('192.0.2.2', receiver.url);
  const send = (addresses: string[], url = 'https://hook.example.test/in') => {
    networkOf(app).resolve = async () => addresses;
    return sendGuarded(app, { ...post, method: 'POST', url, headers: {} });
  };
  expect(await send(['192.0.2.2', '192.0.2.3'])).toMatchObject({ blocked: true });
  expect(proxy.seen).toEqual([]);
  expect(await send(['192.0.2.1', '192.0.2.2'])).toMatchObject({ http_status: 200 });
  expect(proxy.seen).toEqual(['CONNECT 192.0.2.2:443']);
  expect((await send(['192.0.2.2'], 'https://misnamed.test/')).error).toContain('certificate is not valid');
  expect(receiver.requests).toMatchObject([{ path: '/in', headers: { host: 'hook.example.test' } }]);
  expect(proxy.stopped).toEqual([]);
  // To the proxy, the allowed 127.0.0.1 would be another machine.
  await send([], receiver.url);
  expect(proxy.stopped).toEqual([`127.0.0.1:${receiver.port}`]);
});

test("with nothing set, a host program's dispatcher is used, and its limit on a silent server is lifted", async () => {
  const slow = await fakeReceiver(() => new Promise((resolve) => setTimeout(resolve, 1600, 200)));
  const usual = getGlobalDispatcher();
  const impatient = new Agent({ headersTimeout: 1 });
  let connections = 0;
  setGlobalDispatcher(impatient.on('connect', () => connections++));
  onTestFinished(() => setGlobalDispatcher(usual));
  const { fetch: ours, fetchWhole } = outboundOf({ env: {} });
  const outcomes = [fetch, ours, fetchWhole].map((send) =>
    send(slow.url, post).then(
      ({ status }) => status,
      ({ cause }) => cause.code,
    ),
  );
  expect(await Promise.all(outcomes)).toEqual(['UND_ERR_HEADERS_TIMEOUT', 200, 200]);
  expect(connections).toBeGreaterThanOrEqual(3);
});
