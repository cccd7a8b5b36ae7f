import { sweepSessions } from '../../../features/access/sessions.js';
import { EarshotError } from '../../../platform/errors.js';
import { every } from '../../../platform/jobs/jobs.js';
import { mountDashboard } from '../../dashboard/dashboard.js';
import { mountShared } from '../../dashboard/shared.js';
import { errorResponse } from '../../http/web.js';
import { mountAssets } from '../../pages/assets.js';
import { plainPage } from '../../pages/layout.js';
import { mountChat } from '../../participant/chat.js';
import { mountMe } from '../../participant/me.js';
import { mountSignIn } from '../../participant/sign-in.js';
import { mountStart } from '../../participant/start.js';
import { mountOutside } from '../../partners/outside-app.js';
import type { Part } from '../part.js';

export default {
  name: 'web',
  mount(web, app) {
    mountAssets(web);
    for (const mount of [mountStart, mountChat, mountOutside, mountSignIn, mountMe, mountShared]) mount(web, app);
    mountDashboard(web, app);
    web.notFound((c) => {
      const text = 'There is nothing at this address. Check the path and the method.';
      if (!c.req.header('Accept')?.includes('text/html')) return errorResponse(c, new EarshotError('not_found', text));
      return plainPage(
        c,
        { title: 'Not found', text: 'There is nothing at this address. Check the link.' },
        { status: 404 },
      );
    });
  },
  start: async (app) => every(app, 600_000, 'removing old sessions', () => sweepSessions(app)),
} satisfies Part;
