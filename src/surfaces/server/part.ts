export type Stop = () => Promise<void>;

/** Something that `earshot serve` runs. Each is listed in server.ts. */
export interface Part {
  name: string;
  workers?: Worker[];
  listeners?: Listener[];
  mount?(web: Web, app: App): void | Promise<void>;
  /** Runs once the server listens. A failure is logged and leaves the other parts running. */
  start?(app: App, server: Server): Promise<Stop | undefined>;
}

import type { Server } from 'node:http';
import type { App } from '../../platform/app/app.js';
import type { Listener } from '../../platform/jobs/events.js';
import type { Worker } from '../../platform/jobs/jobs.js';
import type { Web } from '../http/web.js';
