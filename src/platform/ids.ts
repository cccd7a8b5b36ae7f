import { hash, randomBytes, randomUUID } from 'node:crypto';

/** Random, not time-ordered: an id must not tell when an anonymous person answered. */
export function newId(prefix: string): string {
  // UUIDs come from a pool, which is quicker than fresh bytes. Their middle holds the version, and is left out.
  const hex = randomUUID().replaceAll('-', '');
  return `${prefix}_${hex.slice(0, 12)}${hex.slice(-12)}`;
}

/** A secret for a key or a link. Store only its `digest`. */
export function newToken(prefix = ''): string {
  return prefix + randomBytes(24).toString('base64url');
}

export function digest(text: string | Uint8Array): string {
  return hash('sha256', text);
}
