import { createHash, createHmac } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { loopback } from './chat.js';

const [accessKey, secretKey, region] = ['AKIDTEST', 's3-secret', 'eu-central-1'];

/** Checks Signature Version 4 from the specification, and not with the library that made it. */
function isSigned({ method, url, headers }: IncomingMessage) {
  const pattern = /^AWS4-HMAC-SHA256 Credential=(\w+)\/(\d{8})\/\S+, SignedHeaders=(\S+), Signature=(\w+)$/;
  const [, key, day = '', names = '', signature] = headers.authorization?.match(pattern) ?? [];
  const signed = names.split(';').map((name) => `${name}:${headers[name]}\n`);
  const canonical = [method, url, '', signed.join(''), names, headers['x-amz-content-sha256']].join('\n');
  const scope = [day, region, 's3', 'aws4_request'];
  const hash = createHash('sha256').update(canonical).digest('hex');
  const text = ['AWS4-HMAC-SHA256', headers['x-amz-date'], scope.join('/'), hash].join('\n');
  const mac = (secret: Buffer, part: string) => createHmac('sha256', secret).update(part).digest();
  return (
    key === accessKey && signature === [...scope, text].reduce(mac, Buffer.from(`AWS4${secretKey}`)).toString('hex')
  );
}

/** One loopback S3 bucket. Call `close` when done. */
export async function fakeS3() {
  /** What the key's policy allows. Without `list`, S3 does not tell that an object is missing. */
  const may = { list: false, get: true };
  const objects = new Map<string, Buffer>();
  const error = (status: number, code: string) => ({
    status,
    body: Buffer.from(`<Error><Code>${code}</Code></Error>`),
  });
  const { url, close } = await loopback(async (request, body) => {
    const key = request.url?.match(/^\/voices\/(.+)/)?.[1];
    if (!isSigned(request)) return error(403, 'SignatureDoesNotMatch');
    if (!key) return error(404, 'NoSuchBucket');
    if (request.method === 'GET') {
      if (may.get && objects.has(key)) return { body: objects.get(key) };
      return may.list && !objects.has(key) ? error(404, 'NoSuchKey') : error(403, 'AccessDenied');
    }
    if (request.method === 'DELETE') objects.delete(key);
    else if (request.headers['content-length']) objects.set(key, body);
    else return error(411, 'MissingContentLength');
    return { status: request.method === 'PUT' ? 200 : 204 };
  });
  const env = {
    EARSHOT_S3_URL: `${url}/voices`,
    EARSHOT_S3_REGION: region,
    EARSHOT_S3_ACCESS_KEY: accessKey,
    EARSHOT_S3_SECRET_KEY: secretKey,
  };
  return { env, may, objects, close };
}
