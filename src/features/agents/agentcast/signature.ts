import { createPublicKey, type KeyObject, verify } from 'node:crypto';
import { z } from 'zod';
import type { App } from '../../../platform/app/app.js';
import { EarshotError } from '../../../platform/errors.js';
import { digest } from '../../../platform/ids.js';

const windowSeconds = 60;

export const publicKeySchema = z
  .string()
  .trim()
  .regex(/^[\w+/-]{43}=?$/, 'must be the 32 bytes of an Ed25519 public key in base64url')
  .transform((text) => Buffer.from(text, 'base64url'));

export interface SignedRequest {
  method: string;
  path: string;
  body: Uint8Array;
  /** Where it came from. */
  address: string;
  agentId?: string;
  timestamp?: string;
  signature?: string;
}

const keyOf = (x: string): KeyObject => createPublicKey({ format: 'jwk', key: { kty: 'OKP', crv: 'Ed25519', x } });

/** AgentCast's guide shows seconds, and its own client sends microseconds. The number of digits tells the unit. */
const secondsIn = (timestamp: string): number => Number(timestamp) / 1000 ** Math.floor((timestamp.length - 9) / 3);

/** Checks an AgentCast signature, and returns the text that was signed, by which a replay is known. */
export function checkSignature(app: App, request: SignedRequest, publicKey: string | null | undefined): string {
  const { method, path, body, agentId, timestamp, signature } = request;
  const refuse = (text: string): EarshotError => new EarshotError('unauthenticated', text);
  if (!agentId || !timestamp || !signature)
    throw refuse('The request is not signed. Send X-Agent-ID, X-Timestamp and X-Signature.');
  if (!publicKey)
    throw refuse('That agent is not known, or its key was revoked. Register a public key at /v1/register.');
  if (!/^\d{1,19}$/.test(timestamp) || Math.abs(app.now() / 1000 - secondsIn(timestamp)) > windowSeconds) {
    throw refuse(
      `X-Timestamp must be Unix time, in seconds or microseconds, within ${windowSeconds} seconds of now. Check your clock, and sign again.`,
    );
  }
  const signed = `${method}:${path}:${timestamp}:${digest(body)}`;
  if (verify(null, Buffer.from(signed), keyOf(publicKey), Buffer.from(signature, 'base64url'))) return signed;
  throw refuse('The signature does not match. Sign METHOD:path:timestamp:sha256 of the exact bytes of the body.');
}
