import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import { getRequestListener } from '@hono/node-server';
import { hasNoWebhook } from '../../features/integrations/webhooks/fanout.js';
import { noteAddress } from '../../platform/app/address.js';
import type { App } from '../../platform/app/app.js';
import { codeOf, EarshotError, messageOf } from '../../platform/errors.js';
import { eventWorker } from '../../platform/jobs/events.js';
import { startWorkers, type Worker } from '../../platform/jobs/jobs.js';
import coreSettings from '../../platform/settings/groups/core.js';
import type { Web } from '../http/web.js';
import { createWeb } from '../http/web.js';
import type { Part, Stop } from './part.js';
import agents from './parts/agents.js';
import chat from './parts/chat.js';
import {
  analysisPart,
  apiPart,
  corePart,
  importsPart,
  interviewerPart,
  studiesPart,
  webPart,
  workersPart,
} from './parts/core.js';
import integrations from './parts/integrations.js';
import voice from './parts/voice.js';

export interface Serving {
  url: string;
  /** Resolves once every part has started or failed. */
  started: Promise<unknown>;
  /** Takes no new work, and waits for the work under way. */
  stop: Stop;
}

const parts: Part[] = [
  corePart,
  workersPart,
  importsPart,
  studiesPart,
  apiPart,
  webPart,
  analysisPart,
  interviewerPart,
  ...chat,
  agents,
  integrations,
  voice,
];

export const workers: Worker[] = [
  ...parts.flatMap((part) => part.workers ?? []),
  eventWorker(
    parts.flatMap((part) => part.listeners ?? []),
    hasNoWebhook,
  ),
];

const drainMs = 20_000;

async function listen(server: Server, host: string, port: number): Promise<string> {
  try {
    await once(server.listen(port, host), 'listening');
  } catch (cause) {
    const text =
      codeOf(cause) === 'EADDRINUSE'
        ? `Port ${port} is already in use. Stop what uses it, or choose another with --port.`
        : `Cannot listen on ${host} port ${port} (${messageOf(cause)}). Check EARSHOT_HOST and --port.`;
    throw new EarshotError('unavailable', text, { cause });
  }
  const address = server.address();
  const name = ['0.0.0.0', '::'].includes(host) ? '127.0.0.1' : host.includes(':') ? `[${host}]` : host;
  return `http://${name}:${typeof address === 'object' ? address?.port : port}`;
}

export async function mountAll(app: App): Promise<Web> {
  const web = createWeb(app);
  for (const part of parts) await part.mount?.(web, app);
  return web;
}

export async function startServer(app: App, port?: number): Promise<Serving> {
  const settings = coreSettings(app.env);
  const web = await mountAll(app);
  // The SDKs in this process need the real Request and Response.
  const server = createServer(getRequestListener(web.fetch, { overrideGlobalObjects: false }));
  const url = await listen(server, settings.EARSHOT_HOST, port ?? settings.EARSHOT_PORT);
  app.publicUrl = settings.EARSHOT_PUBLIC_URL ?? url;
  noteAddress(app.home, app.publicUrl);
  const stopWorkers = startWorkers(app, workers);
  const started = Promise.all(
    parts.map((part) =>
      part.start?.(app, server).catch((err: unknown) => app.log.error({ err }, `${part.name} did not start`)),
    ),
  );
  let stopping: Promise<void> | undefined;
  async function stop(): Promise<void> {
    const closed = once(server.close(), 'close');
    const sweep = setInterval(() => server.closeIdleConnections(), 50);
    const cut = setTimeout(() => server.closeAllConnections(), drainMs);
    // Turns under way are finished while their channels are still connected.
    await stopWorkers();
    await Promise.race([app.idle(), once(AbortSignal.timeout(drainMs), 'abort')]);
    await Promise.allSettled((await started).map((stopPart) => stopPart?.()));
    await closed;
    clearInterval(sweep);
    clearTimeout(cut);
  }
  return {
    url,
    started,
    stop() {
      stopping ??= stop();
      return stopping;
    },
  };
}
