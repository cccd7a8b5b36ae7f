import { randomBytes } from 'node:crypto';
import type { Updateable } from 'kysely';
import { z } from 'zod';
import type { App } from '../../../platform/app/app.js';
import { seal, unseal } from '../../../platform/app/secrets.js';
import { EarshotError } from '../../../platform/errors.js';
import { newId } from '../../../platform/ids.js';
import { type EventType, eventTypes } from '../../../platform/jobs/events.js';
import type { Outcome } from '../../../platform/network/guard.js';
import { emailAddress } from '../../../platform/network/mail.js';
import { type Actor, need } from '../../../platform/operation/actor.js';
import type { Row, Tables } from '../../../platform/store/database.js';
import { webhookStatuses } from '../../../platform/store/tables/integrations.js';
import { hourMs } from '../../../platform/time.js';
import { audit } from '../../access/audit.js';
import { studyFor } from '../../studies/find.js';
import { queueDelivery, withTry } from '../outbox.js';
import { headerName, needIntegrations, noSuch, receiverUrl } from '../rules.js';
import { iso } from '../time.js';
import { exampleOf } from './examples.js';
import { signedRequest } from './sign.js';

export type Endpoint = Row<'webhooks'>;

const reserved = /^(webhook-.*|content-.*|host|connection|transfer-encoding|upgrade|expect|keep-alive)$/;
const trust = z.number().min(0).max(100);

export const filterSchema = z.object({
  events: z.array(z.enum(eventTypes)).optional().describe('Only these events. Default: all'),
  tags: z.array(z.string().trim().max(50)).max(20).optional().describe('Only studies with one of these tags'),
  min_trust: trust.optional().describe('Only interviews with at least this trust score'),
  max_trust: trust.optional().describe('Only interviews with at most this trust score'),
});
const settings = filterSchema.extend({
  headers: z
    .record(z.string(), z.string().regex(/^[\x20-\x7e]{1,4096}$/, 'must be one line of ASCII'))
    .refine((all) => Object.keys(all).length <= 20, 'at most 20')
    .refine(
      (all) =>
        Object.keys(all).every((name) => headerName.safeParse(name).success && !reserved.test(name.toLowerCase())),
      'a name must be letters, digits, - or _, and none that Earshot sets itself',
    )
    .optional()
    .describe('Sent with every delivery'),
  owner_email: emailAddress.optional().describe('Who is told when the circuit breaker opens'),
});
export const webhookInput = z.object({
  url: receiverUrl,
  study: z.string().optional().describe('Only this study. Default: the whole workspace'),
  ...settings.shape,
});
export const webhookChange = z.object({ id: z.string(), url: receiverUrl.optional(), ...settings.shape });
export const webhookTest = z.object({
  id: z.string(),
  event: z.enum(eventTypes).default('ping').describe('The example to send'),
});
export const webhookRotation = z.object({
  id: z.string(),
  overlap_hours: z.number().min(0).max(720).default(24).describe('How long the old secret signs too'),
});

export const webhookView = z.object({
  id: z.string(),
  url: z.string(),
  study: z.string().nullable(),
  status: z.enum(webhookStatuses),
  ...filterSchema.shape,
  headers: z.record(z.string(), z.string()).describe('Masked'),
  owner_email: z.string().nullable(),
  failures: z.number().describe('Failed attempts in a row'),
  old_secret_until: z.string().nullable(),
});
export const webhookWithSecret = webhookView.extend({ secret: z.string().describe('Shown only once') });
export const testedWebhook = webhookView.extend({ problem: z.string().nullable().describe('Why the test failed') });
export type WebhookView = z.output<typeof webhookView>;

async function viewOf(app: App, row: Endpoint): Promise<WebhookView> {
  const { id, url, status, owner_email, failures, old_secret_until } = row;
  const study = await app.db.selectFrom('studies').select('slug').where('id', '=', row.study_id).executeTakeFirst();
  const names = Object.keys(JSON.parse(unseal(app, row.headers)));
  return {
    id,
    url,
    study: study?.slug ?? null,
    status,
    ...JSON.parse(row.filters),
    headers: Object.fromEntries(names.map((name) => [name, '********'])),
    owner_email,
    failures,
    old_secret_until: old_secret_until && old_secret_until > app.now() ? iso(old_secret_until) : null,
  };
}

async function endpointFor(app: App, actor: Actor, id: string): Promise<Endpoint> {
  needIntegrations(actor);
  const row = await app.db.selectFrom('webhooks').selectAll().where('id', '=', id).executeTakeFirst();
  if (row?.workspace_id !== actor.workspaceId) throw noSuch('webhook');
  return row;
}

async function save(
  app: App,
  actor: Actor,
  action: string,
  id: string,
  change: Updateable<Tables['webhooks']>,
): Promise<WebhookView> {
  const row = await app.db.transaction().execute(async (tx) => {
    await audit(app, tx, actor, `webhook.${action}`, id);
    return tx.updateTable('webhooks').set(change).where('id', '=', id).returningAll().executeTakeFirstOrThrow();
  });
  return viewOf(app, row);
}

const newSecret = (): string => `whsec_${randomBytes(32).toString('base64')}`;

function writeFilters(given: object): string {
  const filters = filterSchema.parse(given);
  if ((filters.min_trust ?? 0) > (filters.max_trust ?? 100))
    throw new EarshotError('invalid_input', 'min_trust is above max_trust, so no interview would pass. Swap them.');
  return JSON.stringify(filters);
}

function sealHeaders(app: App, headers: Record<string, string> = {}): string {
  const entries = Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]);
  return seal(app, JSON.stringify(Object.fromEntries(entries)));
}

/** Sends an example at once. An address that the guard refuses is the caller's mistake, and so an error. */
async function sendExample(app: App, endpoint: Endpoint, type: EventType, id = newId('dlv')): Promise<Outcome> {
  const { sendGuarded } = await import('../../../platform/network/guard.js');
  const outcome = await sendGuarded(app, await signedRequest(app, endpoint, id, exampleOf(type, app.now())));
  if (outcome.blocked) throw new EarshotError('invalid_input', outcome.error ?? '');
  return outcome;
}

/** The handshake: nothing real is sent before the receiver has answered a signed ping with 2xx. */
export async function createWebhook(
  app: App,
  actor: Actor,
  input: z.output<typeof webhookInput>,
): Promise<WebhookView & { secret: string; warning: string | null }> {
  needIntegrations(actor);
  // Whoever chooses the receiver can read what it is sent.
  need(actor, 'interviews:read');
  const secret = newSecret();
  const draft: Endpoint = {
    id: newId('whk'),
    workspace_id: actor.workspaceId,
    created_at: app.now(),
    study_id: input.study === undefined ? null : (await studyFor(app, actor, input.study, 'integrations')).id,
    url: input.url,
    filters: writeFilters(input),
    headers: sealHeaders(app, input.headers),
    secret: seal(app, secret),
    old_secret: null,
    old_secret_until: null,
    owner_email: input.owner_email ?? null,
    status: 'unconfirmed',
    failures: 0,
  };
  const { error } = await sendExample(app, draft, 'ping');
  const row: Endpoint = error ? draft : { ...draft, status: 'active' };
  await app.db.transaction().execute(async (tx) => {
    await tx.insertInto('webhooks').values(row).execute();
    await audit(app, tx, actor, 'webhook.create', row.id);
  });
  const warning = error && `${error} Once it answers 2xx, confirm it with "earshot webhook test ${row.id}".`;
  return { ...(await viewOf(app, row)), secret, warning };
}

export async function listWebhooks(app: App, actor: Actor): Promise<{ items: WebhookView[] }> {
  needIntegrations(actor);
  const all = app.db.selectFrom('webhooks').selectAll().where('workspace_id', '=', actor.workspaceId);
  return { items: await Promise.all((await all.orderBy('created_at').execute()).map((row) => viewOf(app, row))) };
}

/** A new address must pass the handshake before it replaces the old one. */
export async function updateWebhook(
  app: App,
  actor: Actor,
  { id, url, headers, owner_email, ...filters }: z.output<typeof webhookChange>,
): Promise<WebhookView> {
  const before = await endpointFor(app, actor, id);
  need(actor, 'interviews:read');
  const change = {
    url: url ?? before.url,
    headers: headers ? sealHeaders(app, headers) : before.headers,
    owner_email,
    filters: writeFilters({ ...JSON.parse(before.filters), ...filters }),
  };
  if (change.url !== before.url) {
    const { error } = await sendExample(app, { ...before, url: change.url, headers: change.headers }, 'ping');
    if (error) throw new EarshotError('refused', `${error} Nothing was changed: have the new address answer 2xx.`);
  }
  return save(app, actor, 'update', id, change);
}

/** Also completes a handshake that is still open. */
export async function testWebhook(
  app: App,
  actor: Actor,
  { id, event }: z.output<typeof webhookTest>,
): Promise<z.output<typeof testedWebhook>> {
  const endpoint = await endpointFor(app, actor, id);
  const deliveryId = newId('dlv');
  const outcome = await sendExample(app, endpoint, event, deliveryId);
  await queueDelivery(app, app.db, {
    id: deliveryId,
    workspace_id: actor.workspaceId,
    lane: id,
    webhook_id: id,
    event_id: deliveryId,
    type: event,
    status: outcome.error ? 'failed' : 'delivered',
    tries: withTry(app, '[]', outcome),
  });
  const confirms = endpoint.status === 'unconfirmed' && !outcome.error;
  const view = await (confirms ? save(app, actor, 'confirm', id, { status: 'active' }) : viewOf(app, endpoint));
  return { ...view, problem: outcome.error };
}

/** Resuming also resets the circuit breaker. Events wait in the outbox meanwhile. */
export async function switchWebhook(app: App, actor: Actor, id: string, on: boolean): Promise<WebhookView> {
  if ((await endpointFor(app, actor, id)).status === 'unconfirmed')
    throw new EarshotError('conflict', 'This webhook is not confirmed yet. Test it once its receiver answers 2xx.');
  return save(app, actor, on ? 'resume' : 'pause', id, on ? { status: 'active', failures: 0 } : { status: 'paused' });
}

export async function rotateSecret(
  app: App,
  actor: Actor,
  { id, overlap_hours }: z.output<typeof webhookRotation>,
): Promise<z.output<typeof webhookWithSecret>> {
  const before = await endpointFor(app, actor, id);
  const secret = newSecret();
  const old_secret_until = app.now() + Math.round(overlap_hours * hourMs);
  const change = { secret: seal(app, secret), old_secret: before.secret, old_secret_until };
  return { ...(await save(app, actor, 'rotate', id, change)), secret };
}

export async function deleteWebhook(app: App, actor: Actor, { id }: { id: string }): Promise<{ id: string }> {
  await endpointFor(app, actor, id);
  await app.db.transaction().execute(async (tx) => {
    await tx.deleteFrom('webhooks').where('id', '=', id).execute();
    await audit(app, tx, actor, 'webhook.delete', id);
  });
  return { id };
}

/** The webhooks of all workspaces, for `earshot doctor`. */
export function everyWebhook(app: App): Promise<Pick<Row<'webhooks'>, 'id' | 'url' | 'status'>[]> {
  return app.db.selectFrom('webhooks').select(['id', 'url', 'status']).execute();
}
