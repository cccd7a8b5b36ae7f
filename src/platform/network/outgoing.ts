import type { App } from '../app/app.js';
import { fetchWhole } from './fetch-whole.js';

/** How this process reaches other servers. */
export interface Outbound {
  fetch: typeof fetch;
  /** The quicker `fetch`, for an SDK that posts text and reads the whole reply. */
  fetchWhole: typeof fetchWhole;
}

export function outboundOf(_app: Pick<App, 'env'>): Outbound {
  return { fetch, fetchWhole };
}
