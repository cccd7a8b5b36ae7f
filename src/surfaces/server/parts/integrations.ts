import { type Couriers, dispatch, pruneOutbox } from '../../../features/integrations/outbox.js';
import { pruneRuns, triggerWorker } from '../../../features/integrations/triggers/invite.js';
import { releaseHeld } from '../../../features/integrations/webhooks/anonymous.js';
import { trippedWorker, webhookCourier } from '../../../features/integrations/webhooks/courier.js';
import { fanOut } from '../../../features/integrations/webhooks/fanout.js';
import { mailWorker } from '../../../features/integrations/workable/requests.js';
import { workableCourier } from '../../../features/integrations/workable/results.js';
import { followInterview, refreshOpen } from '../../../features/integrations/workable/status.js';
import { every } from '../../../platform/jobs/jobs.js';
import { inviteByEmail } from '../../chat/slack/invite-by-email.js';
import { mountHooks } from '../../partners/triggers.js';
import { providerRoutes } from '../../partners/workable-api.js';
import { hiringPages } from '../../partners/workable-pages.js';
import type { Part } from '../part.js';

export const couriers: Couriers = { webhook: webhookCourier, workable: workableCourier };

export default {
  name: 'integrations',
  workers: [triggerWorker(inviteByEmail), trippedWorker, mailWorker],
  listeners: [fanOut, followInterview],
  mount(web, app) {
    mountHooks(web, app);
    web.route('/workable', providerRoutes(app));
    web.route('/hiring', hiringPages(app));
  },
  async start(app) {
    const stop = new AbortController();
    const chores = [
      every(app, 500, 'sending deliveries', () => dispatch(app, couriers, stop.signal)),
      every(app, 5 * 60_000, 'tending integrations', async () => {
        for (const chore of [releaseHeld, refreshOpen, pruneOutbox, pruneRuns]) await chore(app);
      }),
    ];
    return async () => {
      stop.abort();
      await Promise.all(chores.map((end) => end()));
    };
  },
} satisfies Part;
