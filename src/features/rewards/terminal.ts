import type { z } from 'zod';
import { paint, table } from '../../platform/terminal/print.js';
import type { Exchange } from '../interviews/agents/exchanges.js';
import { speakerOf } from '../interviews/transcripts/transcripts.js';
import { writeMoney } from '../studies/money.js';
import type { ledgerView } from './ledger.js';
import type { Review } from './review.js';
import type { agentReasonsView, Submission, submissionDetail } from './submissions.js';

export function outcomeOf({ interview_id, decision, reward, changed }: Review): string {
  if (!changed) return `${interview_id} was ${decision} already.`;
  return `${interview_id} is ${decision}${reward ? `, and ${writeMoney(reward)} is in the ledger` : ''}.`;
}

/** The texts are indented, so that no line of an answer can pose as a label. */
function exchangeText({ question, answer, memory, task }: Exchange): string {
  const parts = {
    Asked: question,
    Answered: answer,
    ...(memory && { Searched: memory.searched, Found: memory.found || 'Nothing.' }),
    ...(task && { [`Task (${task.outcome})`]: task.did }),
  };
  return Object.entries(parts)
    .map(([label, text]) => `${paint('cyan', label)}\n${text.replace(/^/gm, '  ')}`)
    .join('\n');
}

export function submissionsText(
  items: Submission[],
  reasons: z.output<typeof agentReasonsView>['items'],
  state: string,
): string {
  const rows = items.map((each) => [
    each.interview_id,
    speakerOf(each),
    each.reward ? writeMoney(each.reward) : '',
    `${each.trust}`,
    each.trust_reasons.join(' '),
  ]);
  return [
    rows.length > 0 ? table([['ID', 'PARTICIPANT', 'REWARD', 'TRUST', 'WHY'], ...rows]) : `Nothing is ${state}.`,
    ...reasons.map(({ agents, choice, reason }) => `${agents} ${choice}: ${JSON.stringify(reason)}`),
  ].join('\n');
}

export function submissionText(found: z.output<typeof submissionDetail>): string {
  const heading = [`${speakerOf(found)}: ${found.state}, trust ${found.trust}`, ...found.trust_reasons].join('\n');
  return [heading, ...found.answers.map(exchangeText)].join('\n\n');
}

export function ledgerText({ items, totals }: z.output<typeof ledgerView>): string {
  if (items.length === 0) return 'The ledger is empty. An approved interview in a study with a reward adds an entry.';
  const rows = items.map((each) => [
    each.id,
    each.created_at.slice(0, 10),
    each.study,
    each.respondent,
    writeMoney(each),
  ]);
  return `${table([['ID', 'APPROVED', 'STUDY', 'FOR', 'AMOUNT'], ...rows])}\nTotal: ${totals.map(writeMoney).join(', ')}`;
}
