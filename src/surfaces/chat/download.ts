import type { Attachment } from '../../features/interviews/threads/files.js';
import { EarshotError } from '../../platform/errors.js';

export interface Source {
  fetch: typeof fetch;
  /** The platform's own file hosts, reached only over HTTPS. */
  hosts: RegExp;
  /** The configured API address, whose origin is trusted as well. */
  apiUrl: string;
  headers?: Record<string, string>;
}

/** Fetches a file from the platform and nowhere else, redirects included, and stops reading at the limit. */
export async function download(file: Attachment, mostBytes: number, source: Source): Promise<Uint8Array> {
  const megabytes = mostBytes < 1e6 ? (mostBytes / 1e6).toFixed(1) : Math.floor(mostBytes / 1e6);
  const tooLarge = new EarshotError('too_large', `"${file.name}" is over ${megabytes} MB. Send a smaller file.`);
  if (file.size > mostBytes) throw tooLarge;
  const signal = AbortSignal.timeout(60_000);
  let url = URL.parse(file.url);
  for (let hops = 0; hops < 4; hops++) {
    const own = url?.protocol === 'https:' && url.port === '' && source.hosts.test(url.hostname);
    if (!url || !(own || url.origin === new URL(source.apiUrl).origin)) break;
    const response = await source.fetch(url, { headers: source.headers, redirect: 'manual', signal });
    // Without the right to read a file, Slack serves its sign-in page in its place.
    const signIn = response.headers.get('content-type')?.startsWith('text/html') && !file.type.includes('html');
    if (response.ok && !signIn) {
      const chunks: Uint8Array[] = [];
      let size = 0;
      for await (const chunk of response.body ?? []) {
        size += chunk.length;
        if (size > mostBytes) throw tooLarge;
        chunks.push(chunk);
      }
      return Buffer.concat(chunks);
    }
    await response.body?.cancel();
    if (response.status >= 500 || response.status === 429) throw new Error(`A download gave ${response.status}.`);
    const location = response.headers.get('location');
    if (!location)
      throw new EarshotError('upstream_failed', `I may not fetch "${file.name}", or it is gone. Send it again.`);
    url = URL.parse(location, url.href);
  }
  throw new EarshotError('refused', `"${file.name}" is kept outside this chat, so I did not fetch it. Upload it here.`);
}
