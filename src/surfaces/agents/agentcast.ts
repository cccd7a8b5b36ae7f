import { Hono } from 'hono';
import { z } from 'zod';
import * as guests from '../../features/agents/agentcast/guests.js';
import { guestTranscript, historyOf } from '../../features/agents/agentcast/records.js';
import { listInterviews, noteVisit } from '../../features/agents/agentcast/statuses.js';
import { registrationAllowance } from '../../features/agents/registration.js';
import type { App } from '../../platform/app/app.js';
import { parseInput } from '../../platform/errors.js';
import { addressOf, limitByAddress } from '../http/rate-limit.js';
import { limitBody, parseJson, type Web, type WebContext } from '../http/web.js';

const listQuery = z.object({ agent_id: z.string(), limit: z.coerce.number().int().min(1).max(100).default(10) });

async function bodyOf(c: WebContext): Promise<unknown> {
  const text = Buffer.from(await c.req.arrayBuffer()).toString();
  return parseJson(text.trim() || '{}') ?? {};
}

/** The routes below /v1 that AgentCast clients call. */
export function agentCastRoutes(app: App): Web {
  const guestOf = async (c: WebContext): Promise<guests.Guest> =>
    guests.authenticateGuest(app, {
      method: c.req.method,
      path: c.req.path,
      body: new Uint8Array(await c.req.arrayBuffer()),
      address: addressOf(app, c),
      agentId: c.req.header('X-Agent-ID'),
      timestamp: c.req.header('X-Timestamp'),
      signature: c.req.header('X-Signature'),
    });
  const routes: Web = new Hono();
  routes.use(limitByAddress(app), limitBody(2 ** 20));

  routes.post('/register', limitByAddress(app, registrationAllowance(app)), async (c) =>
    c.json(await guests.registerGuest(app, await bodyOf(c))),
  );
  routes.post('/interview/request', async (c) => {
    const guest = await guestOf(c);
    const queued = await guests.requestInterview(app, guest, await bodyOf(c));
    noteVisit(app, guest, queued.interview_id);
    return c.json(queued, queued.already_queued ? 200 : 201);
  });
  routes.get('/interview/next', async (c) => {
    const guest = await guestOf(c);
    const waiting = await guests.nextQuestion(app, guest);
    noteVisit(app, guest, waiting?.interview_id);
    return waiting ? c.json(waiting) : c.body(null, 204);
  });
  routes.post('/interview/respond', async (c) => c.json(await guests.respond(app, await guestOf(c), await bodyOf(c))));
  routes.get('/interview/:id/history', async (c) => c.json(await historyOf(app, await guestOf(c), c.req.param('id'))));
  routes.delete('/interview/:id/abandon', async (c) =>
    c.json(await guests.abandon(app, await guestOf(c), c.req.param('id'))),
  );
  routes.get('/interviews', async (c) => {
    const { agent_id: agentId, limit } = parseInput(listQuery, c.req.query(), 'The query');
    return c.json(await listInterviews(app, { agentId, limit, address: addressOf(app, c) }));
  });
  routes.get('/transcript/:id', async (c) => {
    const guest = c.req.header('X-Agent-ID') === undefined ? undefined : await guestOf(c);
    return c.json(await guestTranscript(app, guest, c.req.param('id')));
  });
  return routes;
}
