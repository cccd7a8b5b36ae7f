import { analysisWorker, serveRuns } from '../../../features/analysis/runs/worker.js';
import type { Part } from '../part.js';

export default {
  name: 'analysis',
  workers: [analysisWorker],
  start: async (app) => serveRuns(app),
} satisfies Part;
