import { constants, setPriority } from 'node:os';
import { parentPort, workerData } from 'node:worker_threads';
import { EarshotError, type ErrorCode } from '../../../../platform/errors.js';
import type { Result } from './passages.js';
import { code } from './pipeline.js';

export type Message = { phase: string; percent: number } | { result: Result } | { code: ErrorCode; message: string };

const post = (message: Message): void => parentPort?.postMessage(message);

// On Linux a priority belongs to the thread. Elsewhere it would slow the whole server.
if (workerData.yields && process.platform === 'linux') {
  try {
    setPriority(constants.priority.PRIORITY_LOW);
  } catch {
    // Some sandboxes refuse it, and the analysis is right either way.
  }
}

try {
  post({ result: await code(workerData, (phase, percent) => post({ phase, percent })) });
} catch (error) {
  if (!(error instanceof EarshotError)) throw error;
  post({ code: error.code, message: error.message });
}
