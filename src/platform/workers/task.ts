import type { App } from '../app/app.js';
import type { ErrorCode } from '../errors.js';
import type { Env } from '../settings/define.js';

/** The default export of a module that a worker runs. It may read the store but not write, and takes and gives plain data. */
export type Task = (app: App, input: never) => unknown;

export interface Order {
  module: string;
  input: unknown;
  env: Env;
  home: string;
  publicUrl: string;
  now: number;
  /** Lets a server's live turns have the processor first. */
  yields: boolean;
}

/** A refusal travels as data, since an error loses its class between processes. */
export type Outcome = { result: unknown } | { code: ErrorCode; message: string };

/** An outcome comes back serialized and in pieces, since taking in many megabytes at once would stall live turns. */
export interface Piece {
  bytes: Uint8Array;
  at: number;
  total: number;
}

export async function runTask(app: App, module: string, input: unknown): Promise<unknown> {
  const { default: task }: { default: Task } = await import(module);
  return task(app, input as never);
}
