import { mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { App } from '../app/app.js';
import { codeOf, EarshotError } from '../errors.js';
import { newId } from '../ids.js';
import { networkFaultIn } from '../network/faults.js';
import { outboundOf } from '../network/outgoing.js';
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

interface Reply {
  status: number;
  /** S3's own name for a failure. */
  code?: string;
  body: Buffer;
}

const bucketRemedy = 'Check EARSHOT_S3_URL, EARSHOT_S3_REGION, EARSHOT_S3_ACCESS_KEY and EARSHOT_S3_SECRET_KEY.';
const bucketTries = 4;

async function askBucket(app: App, method: string, id: string, body?: Uint8Array): Promise<Reply> {
  const set = recordingSettings(app.env);
  const { EARSHOT_S3_URL: url, EARSHOT_S3_ACCESS_KEY: accessKeyId, EARSHOT_S3_SECRET_KEY: secretAccessKey } = set;
  if (!url || !accessKeyId || !secretAccessKey)
    throw new EarshotError('misconfigured', `The bucket for recordings is not fully set up. ${bucketRemedy}`);
  const { AwsClient } = await import('aws4fetch');
  const client = new AwsClient({ accessKeyId, secretAccessKey, service: 's3', region: set.EARSHOT_S3_REGION });
  const signal = AbortSignal.timeout(30_000);
  // The client's own `fetch` would go round the proxy, so it only signs.
  for (let tries = 1; ; tries++) {
    const signed = await client.sign(`${url}/${id}`, { method, body });
    const reply = await outboundOf(app)
      .fetch(signed.url, { method, body, headers: signed.headers, redirect: 'error', signal })
      .then(async (response) => ({ status: response.status, body: Buffer.from(await response.arrayBuffer()) }))
      .catch((cause: unknown) => {
        const remedy = networkFaultIn(cause) ?? bucketRemedy;
        throw new EarshotError('upstream_failed', `The bucket for recordings cannot be reached. ${remedy}`, { cause });
      });
    if (reply.status < 300) return reply;
    if ((reply.status < 500 && reply.status !== 429) || tries === bucketTries)
      return { ...reply, code: reply.body.toString().match(/<Code>(\w{1,60})<\/Code>/)?.[1] };
    await sleep(Math.random() * 25 * 2 ** tries);
  }
}

function bodyOf({ status, code, body }: Reply): Uint8Array | undefined {
  if (status < 300) return body;
  // A 404 for the whole bucket must not pass for a deleted file.
  if (code === 'NoSuchKey') return undefined;
  const remedy =
    code === 'AccessDenied'
      ? 'Allow the key s3:PutObject, s3:GetObject and s3:DeleteObject on that bucket.'
      : bucketRemedy;
  const answer = code ? `${status} (${code})` : status;
  throw new EarshotError('upstream_failed', `The bucket for recordings answered ${answer}. ${remedy}`);
}

function bucket(app: App): Files {
  const files: Files = {
    put: async (id, audio) => void bodyOf(await askBucket(app, 'PUT', id, audio)),
    remove: async (id) => void bodyOf(await askBucket(app, 'DELETE', id)),
    async get(id) {
      const reply = await askBucket(app, 'GET', id);
      if (reply.code !== 'AccessDenied') return bodyOf(reply);
      // S3 also says this of a missing object, unless the key may list the bucket. Reading a new one tells which it is.
      const trial = newId('check');
      await files.put(trial, new Uint8Array(1));
      bodyOf(await askBucket(app, 'GET', trial).finally(() => files.remove(trial)));
      return undefined;
    },
  };
  return files;
}

/** Where new recordings go. Each remembers its store, so the older ones are still found after a change. */
export function currentStore(app: App): Store {
  return recordingSettings(app.env).EARSHOT_S3_URL ? 'bucket' : 'folder';
}

export function filesIn(app: App, store: Store): Files {
  return store === 'bucket' ? bucket(app) : folder(join(app.home, 'recordings'));
}
