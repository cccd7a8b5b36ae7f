import { Hono } from 'hono';
import { z } from 'zod';
import { bearerOf } from '../../features/access/keys.js';
import { receiverUrl } from '../../features/integrations/rules.js';
import { offeredStudies, workspaceOfToken } from '../../features/integrations/workable/accounts.js';
import { createRequest } from '../../features/integrations/workable/requests.js';
import { resultsOf, statusBody } from '../../features/integrations/workable/results.js';
import { findRequest, type HiringRequest } from '../../features/integrations/workable/status.js';
import { createShareLink } from '../../features/invitations/share-links.js';
import type { App } from '../../platform/app/app.js';
import { EarshotError, errorStatus } from '../../platform/errors.js';
import { emailAddress } from '../../platform/network/mail.js';
import { systemActor } from '../../platform/operation/actor.js';
import { shorten } from '../../platform/text.js';
import { limitByAddress } from '../http/rate-limit.js';
import { failureOf, limitBody, type Web, type WebContext } from '../http/web.js';

/** Workable's two provider APIs differ only in these names. */
const apis = [
  {
    kind: 'interview',
    offers: '/interview-templates',
    offersKey: 'interview_templates',
    offerId: 'interview_template_id',
    requests: '/interviews',
    requestId: 'interview_id',
  },
  {
    kind: 'check',
    offers: '/packages',
    offersKey: 'packages',
    offerId: 'package_id',
    requests: '/checks',
    requestId: 'background_check_id',
  },
] as const;

const sharedMinutes = 120;
const text = z.string().trim().min(1);
const orderSchema = z.object({
  job_title: text,
  callback_url: receiverUrl,
  candidate: z.object({ first_name: text, last_name: z.string().trim(), email: emailAddress }),
});

/** Parses with the statuses and the wording of Workable's own errors. */
function read<S extends z.ZodType>(schema: S, body: unknown): z.output<S> {
  const result = schema.safeParse(body, { reportInput: true });
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const name = issue?.path.join('.');
  if (!issue || !name) throw new EarshotError('invalid_input', 'Invalid JSON');
  if ((issue.input ?? '') === '') throw new EarshotError('refused', `Missing field: ${name} should be provided`);
  const wanted = name.endsWith('email') ? 'an e-mail address' : 'an https:// address';
  const type = issue.code === 'invalid_type' && (issue.expected === 'object' ? 'an object' : 'a string');
  throw new EarshotError('invalid_input', `Invalid field: ${name} should be ${type || wanted}`);
}

async function workspaceOf(app: App, c: WebContext): Promise<string> {
  const token = bearerOf(c.req.header('Authorization'));
  if (!token) throw new EarshotError('unauthenticated', 'Missing Token');
  const workspaceId = await workspaceOfToken(app, token);
  if (!workspaceId) throw new EarshotError('unauthenticated', 'Invalid Token');
  return workspaceId;
}

export function providerRoutes(app: App): Web {
  const routes: Web = new Hono();
  routes.use(limitByAddress(app), limitBody(256 * 1024));
  routes.onError((err, c) => {
    const { code, message } = failureOf(app, c, err);
    return c.json({ status: errorStatus[code], message }, errorStatus[code]);
  });
  for (const { kind, offers, offersKey, offerId, requests, requestId } of apis) {
    const requestIn = async (c: WebContext): Promise<HiringRequest> => {
      const workspaceId = await workspaceOf(app, c);
      const request = await findRequest(app, c.req.param('id') ?? '');
      if (request?.workspace_id === workspaceId && request.kind === kind) return request;
      throw new EarshotError('not_found', `There is no ${kind} with this id`);
    };
    routes.get(offers, async (c) => {
      const studies = await offeredStudies(app, await workspaceOf(app, c), kind);
      return c.json({ [offersKey]: studies.map(({ slug, title }) => ({ id: slug, name: title })) });
    });
    routes.post(requests, async (c) => {
      const studies = await offeredStudies(app, await workspaceOf(app, c), kind);
      const body: unknown = await c.req.json().catch(() => undefined);
      const wanted = read(z.object({ [offerId]: text }), body)[offerId];
      const { candidate, ...order } = read(orderSchema, body);
      const study = studies.find(({ slug }) => slug === wanted);
      if (!study) throw new EarshotError('invalid_input', `Invalid field: ${offerId} should be listed in ${offers}`);
      const name = shorten(`${candidate.first_name} ${candidate.last_name}`.trim(), 200);
      const id = await createRequest(app, study, { kind, ...order }, { name, email: candidate.email });
      return c.json({ [requestId]: id }, 201);
    });
    routes.get(`${requests}/:id`, async (c) => c.json(await statusBody(app, await requestIn(c))));
    routes.get(`${requests}/:id/shared-link`, async (c) => {
      const request = await requestIn(c);
      const results = await resultsOf(app, request);
      if (!results) throw new EarshotError('not_found', `This ${kind} has no results to share`);
      const share = { interview_id: results.interview_id, days: sharedMinutes / 1440 };
      const { url } = await createShareLink(app, systemActor(request.workspace_id), request.study_id, share);
      return c.json({ url, ttl: `${sharedMinutes}`, ttl_units: 'minutes' });
    });
  }
  routes.all('*', () => {
    throw new EarshotError('not_found', 'There is nothing at this address');
  });
  return routes;
}
