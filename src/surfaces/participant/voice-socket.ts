import { once } from 'node:events';
import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import { type RawData, type WebSocket, WebSocketServer } from 'ws';
import { z } from 'zod';
import { heldInterview } from '../../features/invitations/web/visits.js';
import type { Call } from '../../features/voice/call.js';
import type { CallEvent } from '../../features/voice/line.js';
import { fillingSilence } from '../../features/voice/listening/silence.js';
import { startCall } from '../../features/voice/start-call.js';
import type { App } from '../../platform/app/app.js';
import { EarshotError, explain, parseInput } from '../../platform/errors.js';
import { bytesOf, pcmOf } from '../../platform/models/speech/audio.js';
import { resampler } from '../../platform/models/speech/resample.js';
import { hearingRate, speakingRate } from '../../platform/models/speech/speech.js';
import { parseJson } from '../http/web.js';

const authMessage = z.object({
  type: z.literal('auth'),
  token: z.string().max(20_000),
  sample_rate: z.literal([8000, 16_000, 22_050, 24_000, 32_000, 44_100, 48_000, 88_200, 96_000]).default(hearingRate),
});

const authMs = 10_000;
/** How far audio may run ahead of the clock. Recognition is paid by the minute. */
const mostAheadMs = 120_000;

/** A page on another site sends our cookie too, so the cookie counts only from our own pages. */
function ownCookie(app: App, { headers }: IncomingMessage): string | undefined {
  const host = headers.origin && URL.canParse(headers.origin) && new URL(headers.origin).host;
  return host && [headers.host, new URL(app.publicUrl).host].includes(host) ? headers.cookie : undefined;
}

async function firstMessage(socket: WebSocket, closed: AbortSignal): Promise<z.output<typeof authMessage>> {
  const timer = setTimeout(() => socket.close(1008, 'Send the auth message first.'), authMs);
  const [data] = await once(socket, 'message', { signal: closed }).finally(() => clearTimeout(timer));
  return parseInput(authMessage, parseJson(String(data)), 'The first message, {"type":"auth","token":…},');
}

/** Feeds the socket's audio to the call until the returned function is called. */
function feed(socket: WebSocket, call: Call, rate: number): () => void {
  const convert = resampler(rate, hearingRate);
  const input = fillingSilence((audio) => call.hear(audio));
  const began = performance.now();
  let audioMs = 0;
  function onMessage(data: RawData, isBinary: boolean): void {
    if (!Buffer.isBuffer(data)) return;
    if (!isBinary) return void (/"type"\s*:\s*"barge_in"/.test(String(data)) && call.interrupt());
    audioMs += (data.length * 500) / rate;
    if (audioMs > performance.now() - began + mostAheadMs) socket.close(1008, 'Send audio as it is spoken.');
    else if (data.length % 2 !== 0) socket.close(1007, 'Send whole 16-bit samples.');
    else input.hear(convert(pcmOf(data)));
  }
  socket.on('message', onMessage);
  return () => {
    socket.off('message', onMessage);
    input.stop();
  };
}

async function serve(app: App, socket: WebSocket, request: IncomingMessage, hungUp: AbortSignal): Promise<void> {
  const show = (event: CallEvent | { type: 'ready'; sample_rate: number } | { type: 'missed' }): void =>
    socket.send(JSON.stringify(event));
  try {
    const { token, sample_rate } = await firstMessage(socket, hungUp);
    const confirm = (): ReturnType<typeof heldInterview> => heldInterview(app, token, ownCookie(app, request));
    const call = await startCall(app, (await confirm()).id, {
      show,
      confirm,
      play: (audio) => socket.send(bytesOf(audio)),
    });
    const stopFeeding = feed(socket, call, sample_rate);
    show({ type: 'ready', sample_rate: speakingRate });
    if (hungUp.aborted) void call.hangUp();
    hungUp.addEventListener('abort', () => void call.hangUp());
    const { fault, missed } = await call.ended.finally(stopFeeding);
    if (missed) show({ type: 'missed' });
    socket.close(fault ? 1011 : 1000);
  } catch (err) {
    const { code, message } = explain(err);
    if (!(err instanceof EarshotError) && !hungUp.aborted) app.log.error({ err }, 'a call could not begin');
    show({ type: 'error', code, message });
    socket.close(1008);
  }
}

export interface VoiceSockets {
  upgrade(request: IncomingMessage, stream: Duplex, head: Buffer): void;
  /** Hangs up every call, and waits until what was heard is stored. */
  close(): Promise<void>;
}

/** Calls over a WebSocket: JSON events as text, and 16-bit mono audio as binary messages, both ways. */
export function voiceSockets(app: App): VoiceSockets {
  const server = new WebSocketServer({ noServer: true, maxPayload: 256 * 1024 });
  const open = new Map<AbortController, Promise<unknown>>();
  return {
    upgrade: (request, stream, head) =>
      server.handleUpgrade(request, stream, head, (socket) => {
        const hangUp = new AbortController();
        socket.on('error', () => hangUp.abort()).on('close', () => hangUp.abort());
        const served = serve(app, socket, request, hangUp.signal).finally(() => open.delete(hangUp));
        open.set(hangUp, served);
      }),
    async close() {
      server.close();
      for (const hangUp of open.keys()) hangUp.abort();
      await Promise.all(open.values());
      for (const socket of server.clients) socket.terminate();
    },
  };
}
