import { dropExpired } from '../../../features/access/idempotency.js';
import { sweepSessions } from '../../../features/access/sessions.js';
import { analysisWorker, serveRuns } from '../../../features/analysis/runs/worker.js';
import { sweepHoldings } from '../../../features/files/transcripts/holding.js';
import { scoreOnEnding } from '../../../features/interviews/quality/scorecard.js';
import { turnWorker } from '../../../features/interviews/turn/turn.js';
import { enforceRetention } from '../../../features/privacy/retention.js';
import { closeDueStudies } from '../../../features/studies/studies.js';
import { EarshotError } from '../../../platform/errors.js';
import { every } from '../../../platform/jobs/jobs.js';
import { hasModel, loadModelClient } from '../../../platform/models/ask.js';
import { keepWorkers } from '../../../platform/workers/pool.js';
import { accountPages, mountAccounts } from '../../accounts/accounts.js';
import { mountDashboard } from '../../dashboard/dashboard.js';
import { mountShared } from '../../dashboard/shared.js';
import { mountApi } from '../../http/api/api.js';
import { mountHealth } from '../../http/health.js';
import { mountMcp } from '../../http/mcp.js';
import { errorResponse } from '../../http/web.js';
import { mountAssets } from '../../pages/assets.js';
import { plainPage } from '../../pages/layout.js';
import { mountChat } from '../../participant/chat.js';
import { mountMe } from '../../participant/me.js';
import { mountSignIn } from '../../participant/sign-in.js';
import { mountStart } from '../../participant/start.js';
import { mountOutside } from '../../partners/outside-app.js';
import type { Part } from '../part.js';

export const corePart: Part = {
  name: 'core',
  workers: [turnWorker],
  mount(web, app) {
    mountHealth(web, app);
    mountMcp(web, app);
  },
  async start(app) {
    // The SDK is loaded now, so that loading it does not stall the first turns.
    if (hasModel(app)) await loadModelClient(app);
    return every(app, 3_600_000, 'enforcing retention', () => enforceRetention(app));
  },
};

export const workersPart: Part = { name: 'workers', start: async (app) => keepWorkers(app) };

export const importsPart: Part = {
  name: 'imports',
  async start(app) {
    // This is loaded now, so that the first upload does not stall live turns.
    await import('../../../features/files/import.js');
    return every(app, 60_000, 'removing unfinished imports', () => sweepHoldings(app));
  },
};

export const studiesPart: Part = {
  name: 'studies',
  start: async (app) => every(app, 60_000, 'closing studies', () => closeDueStudies(app)),
};

export const apiPart: Part = {
  name: 'api',
  mount: mountApi,
  start: async (app) => every(app, 300_000, 'clearing old rate windows', () => dropExpired(app)),
};

export const webPart: Part = {
  name: 'web',
  mount(web, app) {
    mountAssets(web);
    for (const mount of [mountStart, mountChat, mountOutside, mountSignIn, mountMe, mountShared]) mount(web, app);
    mountAccounts(web, app);
    mountDashboard(web, app, accountPages);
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
};

export const analysisPart: Part = {
  name: 'analysis',
  workers: [analysisWorker],
  async start(app) {
    // These are loaded now, so that a report's first view does not stall live turns.
    await Promise.all([
      import('../../../features/analysis/report/pages.js'),
      import('../../../features/analysis/runs/analyses.js'),
      import('../../../features/privacy/masking.js'),
    ]);
    return serveRuns(app);
  },
};

export const interviewerPart: Part = { name: 'interviewer', listeners: [scoreOnEnding] };
