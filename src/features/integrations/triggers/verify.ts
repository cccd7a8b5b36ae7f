import { createHmac } from 'node:crypto';
import { Webhook } from 'standardwebhooks';
import type { App } from '../../../platform/app/app.js';
import { sameSecret } from '../../../platform/app/secrets.js';
import { EarshotError } from '../../../platform/errors.js';
import type { Source } from './sources.js';

/** A request exactly as it arrived. Header names are in lower case. */
export interface Posted {
  path: string;
  headers: Record<string, string>;
  body: Buffer;
}

function passesStandard(secret: string, { headers, body }: Posted): boolean {
  // The specification's secrets are base64, but some senders take any text as the key.
  const keys = [() => new Webhook(secret), () => new Webhook(Buffer.from(secret), { format: 'raw' })];
  return keys.some((key) => {
    try {
      key().verify(body, headers, { jsonParse: false });
      return true;
    } catch {
      return false;
    }
  });
}

export function isAuthentic(app: App, source: Source, secret: string, posted: Posted): boolean {
  const header = (name: string): string => posted.headers[name] ?? '';
  if (source.scheme === 'standard') return passesStandard(secret, posted);
  if (source.alsoStandard && passesStandard(secret, posted)) return true;
  if (source.scheme === 'token') return sameSecret(header(source.header), secret);
  // The sender signs the path that it posts to, which a proxy may have shortened.
  const path = new URL(app.publicUrl + posted.path).pathname;
  return (source.before?.({ header }, path) ?? ['']).some((before) => {
    const signature = createHmac(source.hash ?? 'sha256', secret)
      .update(before)
      .update(posted.body)
      .digest(source.encoding ?? 'hex');
    return sameSecret(header(source.header), (source.prefix ?? '') + signature);
  });
}

export function notAuthentic({ header }: Source): EarshotError {
  return new EarshotError(
    'unauthenticated',
    `The ${header} header is missing or does not match this request. Check that both sides have the same secret.`,
  );
}
