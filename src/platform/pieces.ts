// Writing or reading many megabytes in one call would stall every live turn, so long lists and files go in pieces.
import { setTimeout as sleep, setImmediate as yieldToEventLoop } from 'node:timers/promises';

const longItems = 500;
const pieceItems = 100;
const restMs = 4;
const pieceBytes = 2 ** 18;
/** Long lists are looked for only this deep, which keeps the look cheap for every ordinary result. */
const mostDepth = 4;

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

function isLong(value: unknown, depth = 0): boolean {
  if (Array.isArray(value)) return value.length > longItems;
  return depth < mostDepth && isRecord(value) && Object.values(value).some((field) => isLong(field, depth + 1));
}

function* listPieces(list: unknown[]): Generator<string> {
  for (let at = 0; at < list.length; at += pieceItems) yield JSON.stringify(list.slice(at, at + pieceItems));
}

function* textPieces(value: unknown): Generator<string> {
  let before = Array.isArray(value) ? '[' : '{';
  if (!isLong(value)) yield JSON.stringify(value);
  else if (Array.isArray(value)) {
    for (const piece of listPieces(value)) {
      yield before + piece.slice(1, -1);
      before = ',';
    }
    yield ']';
  } else {
    for (const [key, field] of Object.entries(value as object)) {
      if (field === undefined) continue;
      yield `${before}${JSON.stringify(key)}:`;
      yield* textPieces(field);
      before = ',';
    }
    yield '}';
  }
}

export function* bytePieces({ buffer, byteOffset, length }: Uint8Array): Generator<Uint8Array> {
  for (let at = 0; at < length; at += pieceBytes)
    yield new Uint8Array(buffer, byteOffset + at, Math.min(pieceBytes, length - at));
}

export function streamOf(pieces: Iterator<Uint8Array>): ReadableStream<Uint8Array> {
  return new ReadableStream({
    async pull(stream) {
      await yieldToEventLoop();
      const next = pieces.next();
      if (next.done) stream.close();
      else stream.enqueue(next.value);
    },
  });
}

/** What `JSON.stringify` gives, for a response: as text, or as a stream if the value holds a long list. */
export function jsonBody(value: unknown): string | ReadableStream<Uint8Array> {
  return isLong(value) ? streamOf(textPieces(value).map((text) => Buffer.from(text))) : JSON.stringify(value);
}

/** An object's fields as bytes, each list in several pieces. It is how a worker hands over something large. */
export type Packed<T> = [key: keyof T, json: Uint8Array][];

export function pack<T extends object>(value: T): Packed<T> {
  return Object.entries(value).flatMap(([key, field]) => {
    const pieces = Array.isArray(field) && field.length > 0 ? [...listPieces(field)] : [JSON.stringify(field)];
    return field === undefined ? [] : pieces.map((piece): Packed<T>[number] => [key as keyof T, Buffer.from(piece)]);
  });
}

function frozen<T>(value: T): T {
  if (typeof value === 'object' && value !== null) for (const field of Object.values(value)) frozen(field);
  return Object.freeze(value);
}

/** The result is frozen, so that it can be shared between requests. */
export async function unpack<T extends object>(packed: Packed<T>): Promise<T> {
  const fields = new Map<keyof T, unknown>();
  const decoder = new TextDecoder();
  let rested = performance.now();
  for (const [key, json] of packed) {
    const [earlier, piece] = [fields.get(key), frozen(JSON.parse(decoder.decode(json)))];
    if (Array.isArray(earlier)) earlier.push(...piece);
    else fields.set(key, Array.isArray(piece) ? [...piece] : piece);
    // A turn takes several rounds of the event loop, so one round between pieces would still slow it.
    if (performance.now() - rested < restMs) continue;
    await sleep(restMs);
    rested = performance.now();
  }
  for (const field of fields.values()) Object.freeze(field);
  return Object.freeze(Object.fromEntries(fields)) as T;
}
