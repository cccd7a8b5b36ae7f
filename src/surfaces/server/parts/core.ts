import { turnWorker } from '../../../features/interviews/turn/turn.js';
import { enforceRetention } from '../../../features/privacy/retention.js';
import { every } from '../../../platform/jobs/jobs.js';
import { claudeSdk, hasClaude } from '../../../platform/models/claude.js';
import { mountHealth } from '../../http/health.js';
import { mountMcp } from '../../http/mcp.js';
import type { Part } from '../part.js';

export default {
  name: 'core',
  workers: [turnWorker],
  mount(web, app) {
    mountHealth(web, app);
    mountMcp(web, app);
  },
  async start(app) {
    // Loaded now, so that the first turn does not stall the others.
    if (hasClaude(app)) await claudeSdk(app);
    return every(app, 3_600_000, 'enforcing retention', () => enforceRetention(app));
  },
} satisfies Part;
