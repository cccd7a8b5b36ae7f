import { recordPaymentStatus } from '../../features/integrations/payouts/gigwage.js';
import { jsonOf, receiveTrigger } from '../../features/integrations/triggers/receive.js';
import { sources } from '../../features/integrations/triggers/sources.js';
import { isAuthentic, notAuthentic, type Posted } from '../../features/integrations/triggers/verify.js';
import type { App } from '../../platform/app/app.js';
import integrationSettings from '../../platform/settings/groups/integrations.js';
import { limitByAddress } from '../http/rate-limit.js';
import { limitBody, type Web, type WebContext } from '../http/web.js';

/** Some sources send a whole transcript along. */
const largestBody = 2 * 1024 * 1024;

async function postedIn(c: WebContext): Promise<Posted> {
  return { path: c.req.path, headers: c.req.header(), body: Buffer.from(await c.req.arrayBuffer()) };
}

export function mountHooks(web: Web, app: App): void {
  web.use('/hooks/*', limitByAddress(app), limitBody(largestBody));
  web.post('/hooks/gigwage-payments', async (c) => {
    const secret = integrationSettings(app.env).GIGWAGE_API_SECRET;
    const posted = await postedIn(c);
    if (!secret || !isAuthentic(app, sources.gigwage, secret, posted)) throw notAuthentic(sources.gigwage);
    await recordPaymentStatus(app, jsonOf(posted));
    return c.json({ result: 'accepted' });
  });
  // Always 200: Genway takes any other status for a failure.
  web.post('/hooks/:id', async (c) =>
    c.json({ result: await receiveTrigger(app, c.req.param('id'), await postedIn(c)) }),
  );
}
