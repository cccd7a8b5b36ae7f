import { z } from 'zod';
import { eventTypes } from '../../../platform/jobs/events.js';
import { byId, noInput, operation } from '../../../platform/operation/operation.js';
import { pageOf } from '../../../platform/paging.js';
import { plural } from '../../../platform/text.js';
import { deliveryFilter, deliveryView, listDeliveries, replayDeliveries } from '../log.js';
import * as webhooks from './endpoints.js';
import { exampleOf, meaningOf } from './examples.js';

const state = ({ id, status }: webhooks.WebhookView): string => `The webhook ${id} is ${status}.`;
const keepSecret = 'Give the secret to the receiver now: Earshot does not show it again.';

export const create = operation({
  summary: 'Adds a webhook. It is active once its receiver has answered a signed ping with 2xx.',
  scopes: ['integrations'],
  effect: 'write',
  input: webhooks.webhookInput,
  output: webhooks.webhookWithSecret.extend({ warning: z.string().nullable() }),
  run: ({ app, actor }, input) => webhooks.createWebhook(app, actor, input),
  route: { at: 'POST /webhooks', status: 201 },
  tool: { name: 'create_webhook', toolset: 'integrations' },
  command: {
    usage: 'webhook create <url>',
    text: (made) => `${state(made)}\nSecret: ${made.secret}`,
    remark: ({ warning }) => [keepSecret, warning].filter(Boolean).join('\n'),
  },
});

export const list = operation({
  summary: 'Lists the webhooks, with their headers masked.',
  scopes: ['integrations'],
  effect: 'read',
  input: noInput,
  output: z.object({ items: z.array(webhooks.webhookView) }),
  run: ({ app, actor }) => webhooks.listWebhooks(app, actor),
  route: { at: 'GET /webhooks' },
  tool: { name: 'list_webhooks', toolset: 'integrations' },
  command: {
    usage: 'webhook list',
    text: ({ items }) => [
      ['ID', 'STATUS', 'STUDY', 'EVENTS', 'URL'],
      ...items.map((each) => [each.id, each.status, each.study ?? 'all', each.events?.join(',') || 'all', each.url]),
    ],
  },
});

export const update = operation({
  summary: "Changes a webhook's address, filters or headers. An empty list clears a filter.",
  scopes: ['integrations'],
  effect: 'repeatable',
  input: webhooks.webhookChange,
  output: webhooks.webhookView,
  run: ({ app, actor }, input) => webhooks.updateWebhook(app, actor, input),
  route: { at: 'PATCH /webhooks/:id' },
  tool: { name: 'update_webhook', toolset: 'integrations' },
  command: { usage: 'webhook update <id>', text: ({ id }) => `Changed ${id}.` },
});

export const test = operation({
  summary: 'Sends an example event now. An answer of 2xx confirms an unconfirmed webhook.',
  scopes: ['integrations'],
  effect: 'write',
  input: webhooks.webhookTest,
  output: webhooks.testedWebhook,
  run: ({ app, actor }, input) => webhooks.testWebhook(app, actor, input),
  route: { at: 'POST /webhooks/:id/test' },
  tool: { name: 'test_webhook', toolset: 'integrations' },
  command: {
    usage: 'webhook test <id>',
    text: (tested) => `${tested.problem ? '' : 'The receiver took the example. '}${state(tested)}`,
    problem: ({ problem }) => problem,
  },
});

export const pause = operation({
  summary: 'Stops sending to a webhook. Its events wait.',
  scopes: ['integrations'],
  effect: 'repeatable',
  input: byId,
  output: webhooks.webhookView,
  run: ({ app, actor }, { id }) => webhooks.switchWebhook(app, actor, id, false),
  route: { at: 'POST /webhooks/:id/pause' },
  tool: { name: 'pause_webhook', toolset: 'integrations' },
  command: { usage: 'webhook pause <id>', text: state },
});

export const resume = operation({
  summary: 'Resumes a paused webhook, or resets its circuit breaker, and sends what waited.',
  scopes: ['integrations'],
  effect: 'repeatable',
  input: byId,
  output: webhooks.webhookView,
  run: ({ app, actor }, { id }) => webhooks.switchWebhook(app, actor, id, true),
  route: { at: 'POST /webhooks/:id/resume' },
  tool: { name: 'resume_webhook', toolset: 'integrations' },
  command: { usage: 'webhook resume <id>', text: state },
});

export const rotate = operation({
  summary: 'Makes a new signing secret. For a time both the old and the new one sign.',
  scopes: ['integrations'],
  effect: 'write',
  input: webhooks.webhookRotation,
  output: webhooks.webhookWithSecret,
  run: ({ app, actor }, input) => webhooks.rotateSecret(app, actor, input),
  route: { at: 'POST /webhooks/:id/rotate' },
  tool: { name: 'rotate_webhook_secret', toolset: 'integrations' },
  command: {
    usage: 'webhook rotate <id>',
    text: ({ secret, old_secret_until }) => `Secret: ${secret}\nThe old one signs until ${old_secret_until ?? 'now'}.`,
    remark: () => keepSecret,
  },
});

export const remove = operation({
  summary: 'Deletes a webhook, with its log and what waits for it.',
  scopes: ['integrations'],
  effect: 'destructive',
  input: byId,
  output: byId,
  run: ({ app, actor }, input) => webhooks.deleteWebhook(app, actor, input),
  route: { at: 'DELETE /webhooks/:id' },
  tool: { name: 'delete_webhook', toolset: 'integrations' },
  command: { usage: 'webhook delete <id>', text: ({ id }) => `Deleted ${id}.` },
});

export const deliveries = operation({
  summary: 'Lists deliveries to webhooks and to Workable with their attempts, the newest first.',
  scopes: ['integrations'],
  effect: 'read',
  input: deliveryFilter,
  output: pageOf(deliveryView),
  run: ({ app, actor }, input) => listDeliveries(app, actor, input),
  route: { at: 'GET /deliveries' },
  tool: { name: 'list_deliveries', toolset: 'integrations' },
  command: {
    usage: 'webhook log [webhook]',
    text: ({ items }) => [
      ['ID', 'TIME', 'TO', 'EVENT', 'STATUS', 'TRIES', 'LAST ERROR'],
      ...items.map(({ id, created_at, receiver, type, status, attempts }) => [
        id,
        created_at,
        receiver,
        type,
        status,
        `${attempts.length}`,
        attempts.at(-1)?.error ?? null,
      ]),
    ],
  },
});

export const replay = operation({
  summary: "Sends a delivery again under its id; given a webhook's id, all of its failed ones.",
  scopes: ['integrations'],
  effect: 'write',
  input: byId,
  output: z.object({ queued: z.number() }),
  run: ({ app, actor }, input) => replayDeliveries(app, actor, input),
  route: { at: 'POST /deliveries/:id/replay' },
  tool: { name: 'replay_deliveries', toolset: 'integrations' },
  command: {
    usage: 'webhook replay <id>',
    text: ({ queued }) => `Queued ${plural(queued, 'delivery', 'deliveries')} for "earshot serve" to send.`,
  },
});

export const events = operation({
  summary: 'Lists the events, each with an example payload.',
  scopes: ['integrations'],
  effect: 'read',
  input: noInput,
  output: z.object({
    items: z.array(z.object({ type: z.string(), meaning: z.string(), example: z.record(z.string(), z.unknown()) })),
  }),
  run: async ({ app }) => ({
    items: eventTypes.map((type) => ({ type, meaning: meaningOf(type), example: exampleOf(type, app.now()) })),
  }),
  route: { at: 'GET /webhook-events' },
  tool: { name: 'list_webhook_events', toolset: 'integrations' },
  command: {
    usage: 'webhook events',
    text: ({ items }) => [['EVENT', 'WHEN'], ...items.map(({ type, meaning }) => [type, meaning])],
    remark: () => 'Add --json to see an example of each.',
  },
});
