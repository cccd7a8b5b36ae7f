// The program of a worker process. pool.ts starts it.
import { constants, setPriority } from 'node:os';
import { serialize } from 'node:v8';
import { isMainThread } from 'node:worker_threads';
import workerpool from 'workerpool';
import type { App } from '../app/app.js';
import { EarshotError } from '../errors.js';
import { createLog } from '../log.js';
import { bytePieces } from '../pieces.js';
import coreSettings from '../settings/groups/core.js';
import { openDatabase } from '../store/database.js';
import { type Order, type Outcome, type Piece, runTask } from './task.js';

const log = createLog('silent');

/** An app that only reads. A write from here could hold the database at low priority, while a live turn waits for it. */
async function readerFor({ env, home, publicUrl, now }: Order): Promise<App> {
  const ahead = now - Date.now();
  const url = coreSettings(env).EARSHOT_DATABASE_URL;
  const db = await openDatabase({ home, url, connections: 2 }, log);
  const refuse = (): never => {
    throw new Error('a worker can neither enqueue jobs nor leave work running');
  };
  return {
    ...{ env, home, publicUrl, db, log },
    dialect: url ? 'postgres' : 'sqlite',
    get queue() {
      return refuse();
    },
    now: () => Date.now() + ahead,
    background: refuse,
    idle: async () => {},
    close: () => db.destroy(),
  };
}

function stepBack(): void {
  try {
    if (isMainThread) setPriority(constants.priority.PRIORITY_BELOW_NORMAL);
  } catch {
    // Some sandboxes refuse it, and the result is right either way.
  }
}

/** Ctrl-C reaches every process of a server, which then still finishes the work in hand. */
const carryOn = (): void => {};

async function outcomeOf(order: Order): Promise<Outcome> {
  if (order.yields) {
    stepBack();
    process.off('SIGINT', carryOn).on('SIGINT', carryOn);
  }
  let app: App | undefined;
  try {
    app = await readerFor(order);
    return { result: await runTask(app, order.module, order.input) };
  } catch (error) {
    if (error instanceof EarshotError) return { code: error.code, message: error.message };
    throw error;
  } finally {
    await app?.close();
  }
}

async function run(order: Order): Promise<void> {
  const whole = serialize(await outcomeOf(order));
  for (const bytes of bytePieces(whole)) {
    // A copy, since a thread would be sent the whole buffer behind each piece.
    const piece: Piece = { bytes: bytes.slice(), at: bytes.byteOffset - whole.byteOffset, total: whole.length };
    workerpool.workerEmit(piece);
  }
}

workerpool.worker({ run });
