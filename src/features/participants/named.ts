import { z } from 'zod';
import type { Actor } from '../../platform/operation/actor.js';
import type { Identity } from './identity.js';

export const participantName = z
  .string()
  .trim()
  .min(1)
  .max(200)
  .optional()
  .describe('Any stable name; the same one resumes');

/** A participant whom a caller names. The name belongs to that caller's key, so one key cannot take up another's interviews. */
export function namedBy(actor: Actor, name: string | undefined): Identity | undefined {
  return name === undefined ? undefined : { channel: 'mcp', external_id: `${actor.id}:${name}`, name };
}
