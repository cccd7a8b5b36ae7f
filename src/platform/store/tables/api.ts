import type { Owned } from './core.js';

declare module './core.js' {
  interface Tables {
    rate_windows: { bucket: string; resets_at: number; used: number };
    /** `response` is encrypted, since it may hold a new key. It is null while the first request runs. */
    idempotency_keys: Owned & { request: string; response: string | null };
  }
}
