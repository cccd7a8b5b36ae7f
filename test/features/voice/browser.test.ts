import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { WebSocket } from 'ws';
import { createKey } from '../../../src/features/access/keys.js';
import { transcriptOf } from '../../../src/features/interviews/turn/draft.js';
import { bytesOf, framer, joinPcm, toWav } from '../../../src/platform/models/speech/audio.js';
import type { Hear } from '../../fakes/speech.js';
import { apiClient } from '../../support/api.js';
import { scratchFolder, testServer } from '../../support/app.js';
import { launchBrowser } from '../../support/browser.js';
import { loudness, silence, speech } from '../../support/speech.js';
import { addStudy, plainQuestions } from '../../support/study.js';
import { visitor } from '../../support/visitor.js';
import { closing, eventually, says, speechFakes } from '../../support/voice.js';

async function server(study = {}, hear?: Hear) {
  const fakes = await speechFakes(hear, 10);
  const opened = await testServer(fakes.env);
  const { app, actor, url } = opened;
  const made = await addStudy(app, actor, study);
  const api = apiClient(url, (await createKey(app, actor, {})).key);
  async function join(consent = true) {
    const { interview_id: id, ...joined } = (await api('POST', `/studies/${made.slug}/interviews`, { consent })).data;
    return { id, ...joined, voice: await api('POST', `/interviews/${id}/voice`, {}) };
  }
  const answers = async (id: string) =>
    (await transcriptOf(app, id)).filter(({ kind }) => kind === 'answer').map(({ text }) => text);
  return { ...opened, ...fakes, study: made, join, answers };
}

async function dial(url: string, first: unknown, headers = {}) {
  const socket = closing(new WebSocket(url, { headers }));
  const events: { type: string; [field: string]: unknown }[] = [];
  const got = { bytes: 0 };
  socket.on('message', (data: Buffer, isBinary) => {
    if (isBinary) got.bytes += data.length;
    else events.push(JSON.parse(String(data)));
  });
  const closed = once(socket, 'close');
  await once(socket, 'open');
  socket.send(JSON.stringify(first));
  const saw = (event: object) => eventually(() => expect(events).toContainEqual(expect.objectContaining(event)));
  const send = (text: string, rate = 16_000) => {
    for (const frame of framer(1000)(joinPcm([speech(text, rate), silence(200, rate)]))) socket.send(bytesOf(frame));
  };
  return { socket, events, got, closed, saw, send };
}

describe('the voice socket', () => {
  it('carries a turn at 48 kHz, ends it though no more audio comes, and keeps words at a shutdown', async () => {
    const t = await server();
    const { id, voice } = await t.join();
    const { server_url, token } = voice.data.voice_credentials;
    const client = await dial(server_url, { type: 'auth', token, sample_rate: 48_000 });
    await client.saw({ type: 'interviewer_end' });
    client.send(says.week, 48_000);
    await client.saw({ type: 'transcript', text: says.week, final: true });
    await eventually(() => expect(client.events.filter(({ type }) => type === 'interviewer_end')).toHaveLength(2));
    expect(client.events.map(({ type }) => type)).toEqual(
      expect.arrayContaining(['interviewer_start', 'interview_status']),
    );
    expect(client.got.bytes).toBeGreaterThan(0);
    client.send(says.laptop, 48_000);
    client.socket.ping();
    await once(client.socket, 'pong');
    await t.stop();
    expect(await t.answers(id)).toEqual([says.week, says.laptop]);
  });

  it("stops speaking at a client's barge_in, and hangs up the first call when a second begins", async () => {
    const t = await server();
    t.eleven.weather.delayMs = 60_000;
    const { server_url, token } = (await t.join()).voice.data.voice_credentials;
    const first = await dial(server_url, { type: 'auth', token });
    await first.saw({ type: 'ready' });
    first.socket.send(JSON.stringify({ type: 'barge_in' }));
    await first.saw({ type: 'transcript', text: '', final: true });
    await dial(server_url, { type: 'auth', token });
    expect((await first.closed)[0]).toBe(1000);
  });

  it('hears nothing without a valid token or before consent, and refuses audio that cannot be live', async () => {
    const t = await server();
    const early = await t.join(false);
    expect(early.voice.status).toBe(409);
    const { server_url, token } = (await t.join()).voice.data.voice_credentials;
    for (const [first, code] of [
      [{ type: 'auth', token: `${token}x` }, 'unauthenticated'],
      [{ type: 'auth', token: early.token }, 'conflict'],
      [{ type: 'auth', token, sample_rate: 7 }, 'invalid_input'],
      ['hello', 'invalid_input'],
    ]) {
      const client = await dial(server_url, first);
      client.send(says.week);
      await client.closed;
      expect(client.events).toMatchObject([{ type: 'error', code }]);
    }
    // A link needs its browser's cookie, sent by our own page.
    const browser = visitor(t.url);
    const link = { type: 'auth', token: (await browser.begin(`/study/${t.study.slug}/start`)).url.split('/i/')[1] };
    const Cookie = browser.cookie();
    await (await dial(server_url, link, { Origin: t.url })).saw({ type: 'error' });
    await (await dial(server_url, link, { Cookie, Origin: 'https://elsewhere.example' })).saw({ type: 'error' });
    await (await dial(server_url, link, { Cookie, Origin: t.url })).saw({ type: 'ready' });
    expect(t.deepgram.streams).toEqual([]);
    const hasty = await dial(server_url, { type: 'auth', token });
    await hasty.saw({ type: 'ready' });
    for (let count = 0; count < 40; count++) hasty.socket.send(bytesOf(silence(5000)));
    expect((await hasty.closed)[0]).toBe(1008);
  });
});

it('holds an interview in Chromium with a fake microphone', async () => {
  const questions = plainQuestions.slice(0, 2);
  // A busy machine stretches the microphone's audio, so here any voice is these words.
  const t = await server({ questions, patience: 'responsive', closing: 'That is all.' }, (audio) =>
    loudness(audio) > 100 ? says.week : '',
  );
  const file = join(scratchFolder(), 'microphone.wav');
  writeFileSync(file, toWav([silence(1000), speech(says.week), silence(1000)], 16_000));
  const flags = ['--use-fake-ui-for-media-stream', '--use-fake-device-for-media-stream'];
  const page = await closing(await launchBrowser([...flags, `--use-file-for-fake-audio-capture=${file}`])).newPage();
  const troubles: string[] = [];
  page.on('pageerror', (error) => troubles.push(error.message));
  await page.addInitScript(`{
    const start = AudioBufferSourceNode.prototype.start;
    AudioBufferSourceNode.prototype.start = function (...given) {
      window.played = (window.played ?? 0) + this.buffer.duration;
      start.apply(this, given);
    };
  }`);
  await page.goto(`${t.url}/study/${t.study.slug}/start`);
  await page.locator('form button').first().click();
  await page.locator('#voice button').click();
  await page.locator('.voice-caption', { hasText: 'first week went' }).waitFor();
  await page.locator('#log', { hasText: questions[1]?.text }).waitFor();
  await eventually(async () => expect(await page.locator('body').textContent()).toContain('That is all.'));
  const { id, status } = await t.app.db.selectFrom('interviews').selectAll().executeTakeFirstOrThrow();
  expect(status).toBe('completed');
  expect(await t.answers(id)).toEqual([expect.stringContaining(says.week), expect.stringContaining(says.week)]);
  expect(await page.evaluate('window.played')).toBeGreaterThan(0.1);
  expect(troubles).toEqual([]);
});
