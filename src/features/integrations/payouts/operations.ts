import { operation } from '../../../platform/operation/operation.js';
import * as payouts from './payouts.js';

const rows = ({ items }: { items: payouts.PayoutView[] }): (string | null)[][] => [
  ['REWARD', 'PAYEE', 'AMOUNT', 'STATUS', 'DETAIL'],
  ...items.map((each) => [
    each.reward_id,
    each.email,
    `${each.amount} ${each.currency}`,
    each.status,
    each.detail ?? each.batch,
  ]),
];

export const list = operation({
  summary: 'Lists the approved rewards, who is owed them and how far each payment has got.',
  scopes: ['integrations'],
  effect: 'read',
  input: payouts.payoutFilter,
  output: payouts.payoutList,
  run: ({ app, actor }, input) => payouts.listPayouts(app, actor, input),
  route: { at: 'GET /payouts' },
  tool: { name: 'list_payouts', toolset: 'integrations' },
  command: { usage: 'payout list [study]', text: rows },
});

export const csv = operation({
  summary: 'Gives what is owed as CSV for any payout tool, and marks it as exported.',
  scopes: ['integrations'],
  effect: 'write',
  input: payouts.csvInput,
  output: payouts.payoutFile,
  run: ({ app, actor }, input) => payouts.exportPayouts(app, actor, input),
  route: { at: 'POST /payouts/csv' },
  tool: { name: 'export_payouts', toolset: 'integrations' },
  command: { usage: 'payout csv [study]', text: ({ csv }) => csv.trimEnd(), remark: ({ note }) => note },
});

export const send = operation({
  summary: 'Pays what is owed through Gig Wage, or books it as Deel shifts. This moves money: try a dry run first.',
  scopes: ['integrations'],
  effect: 'destructive',
  input: payouts.sendInput,
  output: payouts.payoutRun,
  run: ({ app, actor }, input) => payouts.sendPayouts(app, actor, input),
  route: { at: 'POST /payouts/send' },
  tool: { name: 'send_payouts', toolset: 'integrations' },
  command: { usage: 'payout send [study]', text: rows, problem: ({ problem }) => problem },
});
