import { z } from 'zod';
import { byId, noInput, operation } from '../../../platform/operation/operation.js';
import { pageOf } from '../../../platform/paging.js';
import * as triggers from './triggers.js';

export const create = operation({
  summary: 'Invites people to a study when another system reports an event about them.',
  scopes: ['integrations'],
  effect: 'write',
  input: triggers.triggerInput,
  output: triggers.triggerView,
  run: ({ app, actor }, input) => triggers.createTrigger(app, actor, input),
  route: { at: 'POST /triggers', status: 201 },
  tool: { name: 'create_trigger', toolset: 'integrations' },
  command: {
    usage: 'trigger create <study>',
    text: ({ source, event, url }) => `Have ${source} post ${event} to ${url}`,
    remark: ({ warning }) => warning,
  },
});

export const list = operation({
  summary: 'Lists the triggers.',
  scopes: ['integrations'],
  effect: 'read',
  input: noInput,
  output: z.object({ items: z.array(triggers.triggerView) }),
  run: ({ app, actor }) => triggers.listTriggers(app, actor),
  route: { at: 'GET /triggers' },
  tool: { name: 'list_triggers', toolset: 'integrations' },
  command: {
    usage: 'trigger list',
    text: ({ items }) => [
      ['ID', 'STUDY', 'SOURCE', 'EVENT', 'DELAY', 'PATH'],
      ...items.map((each) => [each.id, each.study, each.source, each.event, each.delay, each.path]),
    ],
  },
});

export const update = operation({
  summary: "Changes a trigger's secret or e-mail path. Its address stays.",
  scopes: ['integrations'],
  effect: 'repeatable',
  input: triggers.triggerChange,
  output: byId,
  run: ({ app, actor }, input) => triggers.updateTrigger(app, actor, input),
  route: { at: 'PATCH /triggers/:id' },
  tool: { name: 'update_trigger', toolset: 'integrations' },
  command: { usage: 'trigger update <id>', text: ({ id }) => `Changed ${id}.` },
});

export const remove = operation({
  summary: 'Deletes a trigger, with its log and the invitations that still wait.',
  scopes: ['integrations'],
  effect: 'destructive',
  input: byId,
  output: byId,
  run: ({ app, actor }, input) => triggers.deleteTrigger(app, actor, input),
  route: { at: 'DELETE /triggers/:id' },
  tool: { name: 'delete_trigger', toolset: 'integrations' },
  command: { usage: 'trigger delete <id>', text: ({ id }) => `Deleted ${id}.` },
});

export const log = operation({
  summary: 'Lists what came of each event: who was invited, which links need passing on, and why nobody was.',
  scopes: ['integrations'],
  effect: 'read',
  input: triggers.runFilter,
  output: pageOf(triggers.runView),
  run: ({ app, actor }, input) => triggers.listRuns(app, actor, input),
  route: { at: 'GET /trigger-runs' },
  tool: { name: 'list_trigger_runs', toolset: 'integrations' },
  command: {
    usage: 'trigger log [trigger]',
    text: ({ items }) => [
      ['RECEIVED', 'TRIGGER', 'STATUS', 'DETAIL'],
      ...items.map(({ received_at, trigger, status, detail, due_at, email, link }) => [
        received_at,
        trigger,
        status,
        [detail ?? `Due at ${due_at}.`, email, link].filter(Boolean).join(' '),
      ]),
    ],
  },
});
