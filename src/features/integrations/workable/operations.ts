import { z } from 'zod';
import { noInput, operation } from '../../../platform/operation/operation.js';
import { pageInput, pageOf } from '../../../platform/paging.js';
import * as workable from './accounts.js';

export const connect = operation({
  summary: 'Makes the address and token that Workable needs. An earlier token stops working.',
  scopes: ['integrations'],
  effect: 'write',
  input: workable.connectInput,
  output: workable.connectionView,
  run: ({ app, actor }, input) => workable.connectWorkable(app, actor, input),
  route: { at: 'POST /workable' },
  tool: { name: 'connect_workable', toolset: 'integrations' },
  command: {
    usage: 'workable connect',
    text: ({ base_url, token, templates, packages }) => [
      ['Base URL', base_url],
      ['Token', token],
      ['Templates', templates.join(', ') || 'none'],
      ['Packages', packages.join(', ') || 'none'],
    ],
    remark: () => 'The token is shown only once. Workable is offered only open studies whose privacy is "named".',
  },
});

export const list = operation({
  summary: "Lists Workable's interviews and reference checks, with any link that could not be mailed.",
  scopes: ['integrations'],
  effect: 'read',
  input: pageInput,
  output: pageOf(workable.requestView),
  run: ({ app, actor }, input) => workable.listRequests(app, actor, input),
  route: { at: 'GET /workable/requests' },
  tool: { name: 'list_workable_requests', toolset: 'integrations' },
  command: {
    usage: 'workable list',
    text: ({ items }) => [
      ['KIND', 'CANDIDATE', 'JOB', 'STATUS', 'PASS ON TO', 'LINK'],
      ...items.map((each) => [each.kind, each.candidate, each.job_title, each.status, each.link_for, each.link]),
    ],
  },
});

export const disconnect = operation({
  summary: "Withdraws Workable's token, and stops callbacks.",
  scopes: ['integrations'],
  effect: 'destructive',
  input: noInput,
  output: z.object({ connected: z.boolean() }),
  run: ({ app, actor }) => workable.disconnectWorkable(app, actor),
  route: { at: 'DELETE /workable' },
  tool: { name: 'disconnect_workable', toolset: 'integrations' },
  command: { usage: 'workable disconnect', text: () => 'Workable is disconnected.' },
});
