import { EventEmitter } from 'node:events';
import { perApp } from './app.js';

interface Measures {
  /** Seconds from storing an answer to committing its reply. */
  turn: [seconds: number, producedBy: string];
  model: [seconds: number, lane: string, outcome: string];
  request: [seconds: number, route: string, status: number];
  job: [queue: string, outcome: 'done' | 'failed'];
}

/** What the metrics page counts. Features only emit these, so the metrics library loads only in a server. */
export const measuresOf = perApp(() => new EventEmitter<Measures>());
