import type { App } from '../../platform/app/app.js';
import { sign } from '../../platform/app/secrets.js';

/** Counts a request in a fixed window of time that all processes share. */
export async function countInWindow(
  app: App,
  who: string,
  windowMs: number,
): Promise<{ used: number; resets_at: number }> {
  const resets_at = (Math.floor(app.now() / windowMs) + 1) * windowMs;
  return (
    app.db
      .insertInto('rate_windows')
      // The name is signed, so that the table holds no addresses.
      .values({ bucket: sign(app, 'rate', who), resets_at, used: 1 })
      .onConflict((conflict) =>
        conflict.columns(['bucket', 'resets_at']).doUpdateSet((eb) => ({ used: eb('rate_windows.used', '+', 1) })),
      )
      .returning(['used', 'resets_at'])
      .executeTakeFirstOrThrow()
  );
}
