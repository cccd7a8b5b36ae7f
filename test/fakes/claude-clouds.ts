import { createHash, createHmac } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text as readBody } from 'node:stream/consumers';
import { crc32 } from 'node:zlib';
import { fakeAnthropic } from './anthropic.js';

// Were a credential ever missed, neither cloud's library may go looking for one at a metadata address.
process.env.AWS_EC2_METADATA_DISABLED = 'true';
process.env.METADATA_SERVER_DETECTION = 'none';

type Script = Parameters<typeof fakeAnthropic>[0];
type Handler = (
  request: IncomingMessage,
  raw: string,
  response: ServerResponse,
  claude: (body: object) => Promise<Response>,
) => Promise<unknown>;

/** A cloud's own paths and authentication, in front of the strict Messages API. */
async function inFrontOfClaude(script: Script, handle: Handler) {
  const inner = await fakeAnthropic(script);
  const claude = ({ anthropic_version, ...body }: { anthropic_version?: string }) =>
    fetch(`${inner.url}/v1/messages`, {
      method: 'POST',
      headers: { authorization: `Bearer ${inner.env.ANTHROPIC_API_KEY}`, 'anthropic-version': anthropic_version ?? '' },
      body: JSON.stringify(body),
    });
  const server = createServer(async (request, response) =>
    handle(request, await readBody(request), response, claude).catch(() => response.destroy()),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    calls: inner.calls,
    rejected: inner.rejected,
    close() {
      inner.close();
      server.close();
      server.closeAllConnections();
    },
  };
}

const json = (response: ServerResponse, status: number, body: unknown, headers = {}) =>
  response.writeHead(status, { 'content-type': 'application/json', ...headers }).end(JSON.stringify(body));

const aws = { AWS_REGION: 'eu-west-1', AWS_ACCESS_KEY_ID: 'AKIDFICTIONAL', AWS_SECRET_ACCESS_KEY: 'fictional-secret' };
export const bedrockApiKey = 'fictional-bedrock-key';

/** Signature Version 4, worked out again from the request as it arrived. */
function isSigned({ headers, url }: IncomingMessage, raw: string) {
  const [, id, scope, names, signature] =
    headers.authorization?.match(/^AWS4-HMAC-SHA256 Credential=(\w+)\/(\S+), SignedHeaders=(\S+), Signature=(\w+)$/) ??
    [];
  if (id !== aws.AWS_ACCESS_KEY_ID || !scope.endsWith(`/${aws.AWS_REGION}/bedrock/aws4_request`)) return false;
  const hash = (text: string) => createHash('sha256').update(text).digest('hex');
  const signed = names.split(';').map((name) => `${name}:${headers[name]}\n`);
  const canonical = ['POST', url.split('/').map(encodeURIComponent).join('/'), '', signed.join(''), names, hash(raw)];
  const toSign = ['AWS4-HMAC-SHA256', headers['x-amz-date'], scope, hash(canonical.join('\n'))].join('\n');
  let key = Buffer.from(`AWS4${aws.AWS_SECRET_ACCESS_KEY}`);
  for (const part of [...scope.split('/'), toSign]) key = createHmac('sha256', key).update(part).digest();
  return key.toString('hex') === signature;
}

/** One message of AWS's binary event stream. */
function frameOf(event: string) {
  const word = (value: number) => Buffer.from(value.toString(16).padStart(8, '0'), 'hex');
  const fields = { ':event-type': 'chunk', ':content-type': 'application/json', ':message-type': 'event' };
  const headers = Buffer.concat(
    Object.entries(fields).flatMap(([name, value]) => [
      Buffer.of(name.length),
      Buffer.from(name),
      Buffer.of(7, 0, value.length),
      Buffer.from(value),
    ]),
  );
  const payload = Buffer.from(JSON.stringify({ bytes: Buffer.from(event).toString('base64') }));
  const prelude = Buffer.concat([word(16 + headers.length + payload.length), word(headers.length)]);
  const message = Buffer.concat([prelude, word(crc32(prelude)), headers, payload]);
  return Buffer.concat([message, word(crc32(message))]);
}

/** Bedrock's InvokeModel. It refuses `output_config.format`, as Bedrock is reported to for some models. */
export async function fakeBedrock(script: Script) {
  const withSchemaFromPrompt: Script = (asked) => {
    const line = asked.system.split('\n').find((each) => /^\{.*"properties":/.test(each));
    return line ? script({ ...asked, fields: Object.keys(JSON.parse(line).properties) }) : { text: 'Happy to help!' };
  };
  const fake = await inFrontOfClaude(withSchemaFromPrompt, async (request, raw, response, claude) => {
    const refuse = (status: number, message: string) =>
      json(response, status, { message }, { 'x-amzn-requestid': 'aws-request-1' });
    if (request.headers.authorization !== `Bearer ${bedrockApiKey}` && !isSigned(request, raw)) {
      return refuse(403, 'The request signature we calculated does not match the signature you provided.');
    }
    const [, model, action] =
      request.url.match(/^\/model\/(?:global|eu)\.anthropic\.([^/]+)\/(invoke|invoke-with-response-stream)$/) ?? [];
    if (!model) return refuse(400, 'The provided model identifier is invalid.');
    const body = JSON.parse(raw);
    const extra =
      ['model', 'stream'].find((name) => name in body) ?? (body.output_config?.format && 'output_config.format');
    if (extra) return refuse(400, `${extra}: Extra inputs are not permitted`);
    const reply = await claude({ ...body, model, stream: action !== 'invoke' });
    const text = await reply.text();
    if (!reply.ok) return refuse(reply.status, JSON.parse(text).error.message);
    if (action === 'invoke') return json(response, 200, JSON.parse(text));
    response.writeHead(200, { 'content-type': 'application/vnd.amazon.eventstream' });
    response.end(Buffer.concat([...text.matchAll(/^data: (.*)$/gm)].map(([, event]) => frameOf(event))));
  });
  return { ...fake, env: { ...aws, EARSHOT_MODEL_PROVIDER: 'bedrock', ANTHROPIC_BEDROCK_BASE_URL: fake.url } };
}

/** Vertex AI's rawPredict, with the token exchange that a workload identity's credentials file leads to. */
export async function fakeVertex(script: Script) {
  const path =
    /^\/v1\/projects\/fictional\/locations\/europe-west1\/publishers\/anthropic\/models\/([^:]+):(rawPredict|streamRawPredict)$/;
  const fake = await inFrontOfClaude(script, async (request, raw, response, claude) => {
    const refuse = (code: number, message: string) => json(response, code, [{ error: { code, message } }]);
    if (request.url === '/token') {
      if (new URLSearchParams(raw).get('subject_token') !== 'fictional-subject')
        return json(response, 400, { error: 'invalid_grant' });
      return json(response, 200, { access_token: 'fictional-token', token_type: 'Bearer', expires_in: 3600 });
    }
    if (request.headers.authorization !== 'Bearer fictional-token')
      return refuse(401, 'Request had invalid authentication credentials.');
    const [, model, action] = request.url.match(path) ?? [];
    if (!model) return refuse(404, 'Publisher Model was not found or your project does not have access to it.');
    const body = JSON.parse(raw);
    if ('model' in body || Boolean(body.stream) !== (action === 'streamRawPredict'))
      return refuse(400, 'Invalid request.');
    const reply = await claude({ ...body, model });
    response.writeHead(reply.status, { 'content-type': reply.headers.get('content-type') }).end(await reply.text());
  });
  const folder = mkdtempSync(join(tmpdir(), 'earshot-vertex-'));
  const [subjectFile, credentials] = [join(folder, 'subject'), join(folder, 'credentials.json')];
  writeFileSync(subjectFile, 'fictional-subject');
  writeFileSync(
    credentials,
    JSON.stringify({
      type: 'external_account',
      audience: 'fictional',
      subject_token_type: 'urn:ietf:params:oauth:token-type:jwt',
      token_url: `${fake.url}/token`,
      cloud_resource_manager_url: `${fake.url}/projects/`,
      credential_source: { file: subjectFile },
    }),
  );
  return {
    ...fake,
    subjectFile,
    env: {
      EARSHOT_MODEL_PROVIDER: 'vertex',
      CLOUD_ML_REGION: 'europe-west1',
      ANTHROPIC_VERTEX_PROJECT_ID: 'fictional',
      ANTHROPIC_VERTEX_BASE_URL: `${fake.url}/v1`,
      GOOGLE_APPLICATION_CREDENTIALS: credentials,
    },
    close() {
      fake.close();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
