import { setTimeout as sleep } from 'node:timers/promises';
import { Undeliverable } from '../../features/interviews/turn/send.js';
import type { App } from '../../platform/app/app.js';

/**
 * Makes a function that reads what is there before a post is repeated. If the read fails, the post is put off once,
 * since it might double a question. The second time it goes ahead, since a history must not block an interview.
 */
export function createLookBack(
  app: App,
  isLasting: (error: unknown) => boolean,
): <T>(key: string, read: () => Promise<T[]>) => Promise<T[]> {
  const putOff = new Set<string>();
  return async (key, read) => {
    for (let tries = 1; ; tries++) {
      try {
        const found = await read();
        putOff.delete(key);
        return found;
      } catch (err) {
        if (err instanceof Undeliverable || isLasting(err)) return [];
        if (tries < 3) await sleep(200 * tries);
        else if (putOff.delete(key)) {
          app.log.warn({ err }, 'a message is sent again without a look at the history');
          return [];
        } else {
          putOff.add(key);
          throw err;
        }
      }
    }
  };
}
