import { Unzip, UnzipInflate, unzipSync } from 'fflate';
import { EarshotError } from '../errors.js';
import { megabyte, mostUnpackedBytes, unreadable } from './limits.js';
import { decodeText } from './text.js';

const mostEntries = 10_000;
/** Deflate expands at most about a thousandfold, so one step cannot run far past the limit. */
const stepBytes = 8192;

export function isZip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b && (bytes[2] ?? 9) < 9;
}

function bomb(name: string): EarshotError {
  return new EarshotError(
    'too_large',
    `${name} unpacks to over ${mostUnpackedBytes / megabyte} MB, or to more than it declares. Save it again, in smaller files.`,
  );
}

function declaredSizes(bytes: Uint8Array, name: string, wanted: RegExp): Map<string, number> {
  const sizes = new Map<string, number>();
  let [entries, total] = [0, 0];
  unzipSync(bytes, {
    filter(entry) {
      if (wanted.test(entry.name)) {
        sizes.set(entry.name, entry.originalSize);
        total += entry.originalSize;
      }
      if (++entries > mostEntries || total > mostUnpackedBytes) throw bomb(name);
      return false;
    },
  });
  return sizes;
}

/** Unpacks step by step, counting, since a zip bomb's directory can lie about its sizes. */
function unpack(bytes: Uint8Array, name: string, room: Map<string, number>): Map<string, Uint8Array[]> {
  const parts = new Map<string, Uint8Array[]>();
  const unzip = new Unzip((entry) => {
    let left = room.get(entry.name) ?? -1;
    if (left < 0 || parts.has(entry.name)) return;
    const chunks: Uint8Array[] = [];
    parts.set(entry.name, chunks);
    entry.ondata = (error, chunk) => {
      if (error) throw error;
      left -= chunk.length;
      if (left < 0) throw bomb(name);
      chunks.push(chunk);
    };
    entry.start();
  });
  unzip.register(UnzipInflate);
  for (let at = 0; at < bytes.length; at += stepBytes) {
    unzip.push(bytes.subarray(at, at + stepBytes), at + stepBytes >= bytes.length);
  }
  return parts;
}

/** The text of the entries whose paths match. Nothing else is unpacked. */
export function readZip(bytes: Uint8Array, name: string, wanted: RegExp): Map<string, string> {
  try {
    const parts = unpack(bytes, name, declaredSizes(bytes, name, wanted));
    return new Map([...parts].map(([path, chunks]) => [path, decodeText(Buffer.concat(chunks), name)]));
  } catch (error) {
    if (error instanceof EarshotError) throw error;
    throw unreadable(name, 'is damaged or cut short. Save or download it again.');
  }
}
