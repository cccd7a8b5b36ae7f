import { mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { App } from '../app/app.js';
import { codeOf, EarshotError } from '../errors.js';
import recordingSettings from '../settings/groups/recordings.js';
import type { Row } from '../store/database.js';

type Store = Row<'recordings'>['store'];

export interface Files {
  put(id: string, audio: Uint8Array): Promise<void>;
  get(id: string): Promise<Uint8Array | undefined>;
  /** Succeeds if the file is already gone. */
  remove(id: string): Promise<void>;
}

function folder(path: string): Files {
  return {
    async put(id, audio) {
      await mkdir(path, { recursive: true, mode: 0o700 });
      await writeFile(join(path, id), audio, { mode: 0o600, flush: true });
    },
    get: (id) =>
      readFile(join(path, id)).catch((error: unknown) => {
        if (codeOf(error) === 'ENOENT') return undefined;
        throw error;
      }),
    remove: (id) => rm(join(path, id), { force: true }),
  };
}

function bucket(app: App): Files {
  const set = recordingSettings(app.env);
  const { EARSHOT_S3_URL: url, EARSHOT_S3_ACCESS_KEY: accessKeyId, EARSHOT_S3_SECRET_KEY: secretAccessKey } = set;
  const remedy = 'Check EARSHOT_S3_URL, EARSHOT_S3_REGION, EARSHOT_S3_ACCESS_KEY and EARSHOT_S3_SECRET_KEY.';
  async function request(method: string, id: string, body?: Uint8Array): Promise<Uint8Array | undefined> {
    if (!url || !accessKeyId || !secretAccessKey)
      throw new EarshotError('misconfigured', `The bucket for recordings is not fully set up. ${remedy}`);
    const { AwsClient } = await import('aws4fetch');
    const client = new AwsClient({
      accessKeyId,
      secretAccessKey,
      service: 's3',
      region: set.EARSHOT_S3_REGION,
      retries: 3,
    });
    const response = await client
      .fetch(`${url}/${id}`, { method, body, redirect: 'error', signal: AbortSignal.timeout(30_000) })
      .catch((cause: unknown) => {
        throw new EarshotError('upstream_failed', `The bucket for recordings cannot be reached. ${remedy}`, { cause });
      });
    const reply = Buffer.from(await response.arrayBuffer());
    if (response.ok) return reply;
    // A 404 for the whole bucket must not pass for a deleted file.
    if (response.status === 404 && reply.includes('NoSuchKey')) return undefined;
    throw new EarshotError('upstream_failed', `The bucket for recordings answered ${response.status}. ${remedy}`);
  }
  return {
    put: async (id, audio) => void (await request('PUT', id, audio)),
    get: (id) => request('GET', id),
    remove: async (id) => void (await request('DELETE', id)),
  };
}

/** Where new recordings go. Each remembers its store, so the older ones are still found after a change. */
export function currentStore(app: App): Store {
  return recordingSettings(app.env).EARSHOT_S3_URL ? 'bucket' : 'folder';
}

export function filesIn(app: App, store: Store): Files {
  return store === 'bucket' ? bucket(app) : folder(join(app.home, 'recordings'));
}
