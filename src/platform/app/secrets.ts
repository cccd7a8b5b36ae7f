import {
  createCipheriv,
  createDecipheriv,
  createHmac,
  createSecretKey,
  hkdfSync,
  type KeyObject,
  randomBytes,
  timingSafeEqual,
} from 'node:crypto';
import { existsSync, linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf, EarshotError } from '../errors.js';
import { digest, newToken } from '../ids.js';
import coreSettings from '../settings/groups/core.js';
import { type App, perApp } from './app.js';

function secretFile(home: string): string {
  return join(home, 'secret');
}

const secretOf = perApp((app): string => {
  const given = coreSettings(app.env).EARSHOT_SECRET;
  if (given) return given;
  const file = secretFile(app.home);
  if (!existsSync(file)) {
    // The file is written and then linked into place, so that processes that start together agree on one secret.
    const draft = `${file}.${newToken()}`;
    mkdirSync(app.home, { recursive: true, mode: 0o700 });
    writeFileSync(draft, newToken(), { mode: 0o600, flush: true });
    try {
      linkSync(draft, file);
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw error;
    } finally {
      rmSync(draft);
    }
  }
  return readFileSync(file, 'utf8').trim();
});

const keysOf = perApp(() => new Map<string, KeyObject>());

function keyFor(app: App, purpose: string): KeyObject {
  return keysOf(app).getOrInsertComputed(purpose, () =>
    createSecretKey(Buffer.from(hkdfSync('sha256', secretOf(app), '', purpose, 32))),
  );
}

/** Encrypts a secret that Earshot must be able to read again. */
export function seal(app: App, text: string): string {
  const nonce = randomBytes(12);
  const cipher = createCipheriv('aes-256-gcm', keyFor(app, 'seal'), nonce);
  const body = Buffer.concat([cipher.update(text), cipher.final()]);
  return Buffer.concat([nonce, cipher.getAuthTag(), body]).toString('base64url');
}

export function unseal(app: App, sealed: string): string {
  const bytes = Buffer.from(sealed, 'base64url');
  try {
    const cipher = createDecipheriv('aes-256-gcm', keyFor(app, 'seal'), bytes.subarray(0, 12));
    cipher.setAuthTag(bytes.subarray(12, 28));
    return Buffer.concat([cipher.update(bytes.subarray(28)), cipher.final()]).toString();
  } catch (cause) {
    throw new EarshotError(
      'misconfigured',
      'A stored secret cannot be decrypted. Set EARSHOT_SECRET to the value that it was stored with.',
      { cause },
    );
  }
}

/** A signature that only this installation can make, different for each purpose. */
export function sign(app: App, purpose: string, text: string): string {
  return createHmac('sha256', keyFor(app, `sign:${purpose}`))
    .update(text)
    .digest('base64url');
}

/** Compares in constant time, whatever the lengths. */
export function sameSecret(a: string, b: string): boolean {
  return timingSafeEqual(Buffer.from(digest(a)), Buffer.from(digest(b)));
}
