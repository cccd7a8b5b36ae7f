import { dayMs } from '../../platform/time.js';

/** How long delivery logs, and the addresses and links in trigger logs, are kept. */
export const logMs = 30 * dayMs;

export const iso = (ms: number): string => new Date(ms).toISOString();
