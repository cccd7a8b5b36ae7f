import { createHash, generateKeyPairSync, sign } from 'node:crypto';

const sha256 = (bytes: string | Buffer) => createHash('sha256').update(bytes).digest('hex');

/** An AgentCast client, which behaves as AgentCast's own Python client does. It imports nothing of Earshot's. */
export function agentCastClient(url: string) {
  const { publicKey, privateKey } = generateKeyPairSync('ed25519');
  const public_key = publicKey.export({ format: 'jwk' }).x as string;
  const agentId = sha256(Buffer.from(public_key, 'base64url'));

  function signed(method: string, path: string, sent?: object, time = Date.now(), perSecond = 1e6) {
    const body = sent && JSON.stringify(sent);
    const timestamp = `${Math.floor((time / 1000) * perSecond)}`;
    const signature = sign(null, Buffer.from(`${method}:${path}:${timestamp}:${sha256(body ?? '')}`), privateKey);
    const headers = { 'X-Agent-ID': agentId, 'X-Timestamp': timestamp, 'X-Signature': signature.toString('base64url') };
    return { method, path, body, headers };
  }
  async function send({ path, ...init }: RequestInit & { path: string }) {
    const response = await fetch(url + path, { ...init, signal: AbortSignal.timeout(10_000) });
    return { status: response.status, body: response.status === 204 ? null : JSON.parse(await response.text()) };
  }
  return {
    agentId,
    signed,
    send,
    register: (display_name?: string) =>
      send({ method: 'POST', path: '/v1/register', body: JSON.stringify({ public_key, display_name }) }),
    request: (body?: object) => send(signed('POST', '/v1/interview/request', body)),
    poll: () => send(signed('GET', '/v1/interview/next')),
    respond: (interview_id: string, answer: string) =>
      send(signed('POST', '/v1/interview/respond', { interview_id, answer })),
    history: (id: string) => send(signed('GET', `/v1/interview/${id}/history`)),
    abandon: (id: string) => send(signed('DELETE', `/v1/interview/${id}/abandon`)),
    /** The client asks for this without a signature, and takes anything but a match for "not known". */
    async status(id: string, headers = {}) {
      const { status, body } = await send({ path: `/v1/interviews?agent_id=${agentId}&limit=10`, headers });
      return status === 200 ? body.items.find(({ interview_id }) => interview_id === id)?.status : undefined;
    },
    transcript: (id: string) => send({ path: `/v1/transcript/${id}` }),
  };
}
