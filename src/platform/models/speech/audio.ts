/** Mono 16-bit samples. */
export type Pcm = Int16Array;

export const wavHeaderBytes = 44;

/** Copies, since the bytes need not be aligned. */
export function pcmOf(bytes: Uint8Array): Pcm {
  return new Int16Array(new Uint8Array(bytes).buffer, 0, bytes.length >> 1);
}

export function bytesOf(audio: Pcm): Buffer {
  return Buffer.from(audio.buffer, audio.byteOffset, audio.byteLength);
}

export function joinPcm(parts: readonly Pcm[]): Pcm {
  const whole = new Int16Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** Reads samples from a stream whose chunks may end in the middle of one. */
export async function* samplesIn(chunks: AsyncIterable<Uint8Array>, skipBytes = 0): AsyncGenerator<Pcm> {
  let rest = Buffer.alloc(0);
  let toSkip = skipBytes;
  for await (const chunk of chunks) {
    const bytes = Buffer.concat([rest, chunk.subarray(toSkip)]);
    toSkip = Math.max(toSkip - chunk.length, 0);
    rest = bytes.subarray(bytes.length - (bytes.length % 2));
    if (bytes.length > 1) yield pcmOf(bytes);
  }
}

/** Cuts audio of any lengths into frames of one length, keeping the remainder for the next call. */
export function framer(samples: number): (audio: Pcm) => Pcm[] {
  let rest: Pcm = new Int16Array(0);
  return (audio) => {
    const all = rest.length > 0 ? joinPcm([rest, audio]) : audio;
    const count = Math.floor(all.length / samples);
    rest = all.subarray(count * samples);
    return Array.from({ length: count }, (_none, index) => all.subarray(index * samples, (index + 1) * samples));
  };
}

export function toWav(parts: readonly Pcm[], rate: number): Buffer {
  const body = bytesOf(joinPcm(parts));
  const header = Buffer.alloc(wavHeaderBytes);
  header.write('RIFF');
  header.writeUInt32LE(36 + body.length, 4);
  header.write('WAVEfmt ', 8);
  header.writeUInt32LE(16, 16); // the length of the format
  header.writeUInt16LE(1, 20); // uncompressed
  header.writeUInt16LE(1, 22); // channels
  header.writeUInt32LE(rate, 24);
  header.writeUInt32LE(rate * 2, 28); // bytes a second
  header.writeUInt16LE(2, 32); // bytes a sample
  header.writeUInt16LE(16, 34); // bits a sample
  header.write('data', 36);
  header.writeUInt32LE(body.length, 40);
  return Buffer.concat([header, body]);
}

const extensions: Record<string, string> = {
  'audio/aac': 'aac',
  'audio/flac': 'flac',
  'audio/m4a': 'm4a',
  'audio/mp3': 'mp3',
  'audio/mp4': 'm4a',
  'audio/mpeg': 'mp3',
  'audio/ogg': 'ogg',
  'audio/opus': 'ogg',
  'audio/wav': 'wav',
  'audio/wave': 'wav',
  'audio/webm': 'webm',
  'video/mp4': 'mp4',
  'video/webm': 'webm',
};

/** A kind of audio file that Earshot passes on, by its media type, or nothing for any other. */
export function audioFormat(mime: string): { type: string; extension: string } | undefined {
  const type = mime.toLowerCase().replace(/;.*/s, '').replace('/x-', '/').trim();
  const extension = type.includes('/') && extensions[type];
  return extension ? { type, extension } : undefined;
}
