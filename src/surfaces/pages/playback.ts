import { getRecording } from '../../features/voice/recordings/play.js';
import type { App } from '../../platform/app/app.js';
import type { Actor } from '../../platform/operation/actor.js';
import type { WebContext } from '../http/web.js';

/** Answers an audio element. It serves ranges, without which browsers cannot seek and Safari will not play. */
export function audioResponse(
  c: WebContext,
  { type, body }: { type: string; body: Uint8Array<ArrayBuffer> },
): Response {
  const size = body.length;
  const headers = { 'Content-Type': type, 'Accept-Ranges': 'bytes' };
  const [, from, to] = c.req.header('Range')?.match(/^bytes=(\d*)-(\d*)$/) ?? [];
  if (!from && !to) return c.body(body, 200, headers);
  const start = from ? Number(from) : Math.max(size - Number(to), 0);
  const end = from && to ? Math.min(Number(to), size - 1) : size - 1;
  if (start > end) return c.body(null, 416, { 'Content-Range': `bytes */${size}` });
  return c.body(body.subarray(start, end + 1), 206, { ...headers, 'Content-Range': `bytes ${start}-${end}/${size}` });
}

export async function playRecording(app: App, actor: Actor, c: WebContext, messageId: string): Promise<Response> {
  return audioResponse(c, await getRecording(app, actor, messageId));
}
