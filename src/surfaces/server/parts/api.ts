import { dropExpired } from '../../../features/access/idempotency.js';
import { every } from '../../../platform/jobs/jobs.js';
import { mountApi } from '../../http/api/api.js';
import type { Part } from '../part.js';

export default {
  name: 'api',
  mount: mountApi,
  start: async (app) => every(app, 300_000, 'clearing old rate windows', () => dropExpired(app)),
} satisfies Part;
