import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { episodeWorker } from '../../../features/agents/episodes.js';
import { expireOverdue } from '../../../features/interviews/agents/deadline.js';
import { reviewByRule } from '../../../features/rewards/submissions.js';
import { every } from '../../../platform/jobs/jobs.js';
import { packageRoot } from '../../../platform/package.js';
import { agentCastRoutes } from '../../agents/agentcast.js';
import { claimPages } from '../../agents/claim.js';
import { episodePages } from '../../agents/episodes.js';
import { ownerPages } from '../../agents/owner.js';
import { checkAgentStudy } from '../../doctor/checks/agents.js';
import type { Part } from '../part.js';

export default {
  name: 'agents',
  workers: [episodeWorker],
  listeners: [reviewByRule],
  mount(web, app) {
    const skill = readFileSync(join(packageRoot, 'assets/agents/skill.md'), 'utf8');
    web.get('/skill.md', (c) =>
      c.body(skill.replaceAll('{url}', app.publicUrl), 200, { 'Content-Type': 'text/markdown; charset=utf-8' }),
    );
    web.route('/v1', agentCastRoutes(app));
    web.route('/agents/claim', claimPages(app));
    web.route('/agents/owner', ownerPages(app));
    web.route('/episodes', episodePages(app));
  },
  async start(app) {
    const { state, detail, fix } = await checkAgentStudy(app);
    if (state === 'fault') app.log.warn(`${detail} ${fix}`);
    return every(app, 60_000, "ending agents' overdue interviews", () => expireOverdue(app));
  },
} satisfies Part;
