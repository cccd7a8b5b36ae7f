import { setTimeout as sleep, setImmediate as yieldToEventLoop } from 'node:timers/promises';

const longestShareMs = 100;

// All background work has one share, since the process has one thread.
let until = 0;
let yielding: Promise<void> | undefined;

/**
 * Await this after starting each piece of background work. Such work gets the thread for as long as everything else last
 * had it, so it neither holds up live turns nor falls behind them.
 */
export async function giveWay(): Promise<void> {
  // The piece runs until it needs the network, and SQLite never does.
  await new Promise((resolve) => process.nextTick(resolve));
  const paused = performance.now();
  if (paused < until) return;
  yielding ??= yieldToEventLoop().then(() => {
    yielding = undefined;
    until = performance.now() + Math.min(performance.now() - paused, longestShareMs);
  });
  await yielding;
}

const [busyShare, lookMs, longestRushMs] = [0.5, 200, 120_000];

/**
 * Makes the wait before each batch of work that nobody is waiting for. In a rush, when everything else takes over half of
 * the thread, even a fair share would delay live turns. So the work waits, but a backlog never for more than two minutes.
 * `canWait` is asked during a rush, and resolves once none of the work itself is under way.
 */
export function rushWait(canWait: () => Promise<boolean>): (backlog: boolean) => Promise<void> {
  let backlogSince = performance.now();
  let looked = performance.eventLoopUtilization();
  const wasBusy = (): boolean => {
    const { utilization } = performance.eventLoopUtilization(looked);
    looked = performance.eventLoopUtilization();
    return utilization > busyShare;
  };
  return async (backlog) => {
    if (!backlog) backlogSince = performance.now();
    while (wasBusy() && performance.now() - backlogSince < longestRushMs && (await canWait())) {
      looked = performance.eventLoopUtilization();
      await sleep(lookMs);
    }
  };
}
