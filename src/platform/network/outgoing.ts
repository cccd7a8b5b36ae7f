import type { App } from '../app/app.js';
import { perEnv } from './routes.js';

/** How this process makes requests to other servers. Sockets are in sockets.ts, and users' addresses in guard.ts. */
export interface Outbound {
  /** It has no time limit once connected, so give it a signal. */
  fetch: typeof fetch;
  /** The quicker `fetch`, for an SDK that posts text and reads the whole reply. */
  fetchWhole(url: string | URL | Request, init?: RequestInit): Promise<Response>;
}

const outboundFor = perEnv((env): Outbound => {
  let ready: Outbound | undefined;
  // undici is loaded at the first request, since most commands make none.
  const load = async (): Promise<Outbound> => {
    const { fetchersFor } = await import('./fetch-whole.js');
    ready ??= fetchersFor(env);
    return ready;
  };
  return {
    fetch: (url, init) => ready?.fetch(url, init) ?? load().then((loaded) => loaded.fetch(url, init)),
    fetchWhole: (url, init) => ready?.fetchWhole(url, init) ?? load().then((loaded) => loaded.fetchWhole(url, init)),
  };
});

/** Requests that obey the proxy and certificate settings. */
export function outboundOf(app: Pick<App, 'env'>): Outbound {
  return outboundFor(app.env);
}
