import { ofInterview, ofStudy, operation, shortIds } from '../../platform/operation/operation.js';
import { ledgerFilter, ledgerView, listRewards } from './ledger.js';
import { reviewInput, reviewInterview, reviewView } from './review.js';
import * as reviews from './submissions.js';
import { ledgerText, outcomeOf, submissionsText, submissionText } from './terminal.js';

const toolset = 'rewards';

export const submissions = operation({
  summary: 'Lists completed interviews that await review, with trust scores, and why agents declined or withdrew.',
  scopes: ['interviews:read'],
  effect: 'read',
  input: reviews.submissionFilter.extend(ofStudy.shape),
  output: reviews.submissionList.extend({ agent_reasons: reviews.agentReasonsView.shape.items }),
  run: async ({ app, actor }, { study, ...filter }) => ({
    ...(await reviews.listSubmissions(app, actor, study, filter)),
    agent_reasons: (await reviews.listAgentReasons(app, actor, study)).items,
  }),
  route: { at: 'GET /studies/:study/submissions' },
  tool: { name: 'list_submissions', toolset, untrusted: true },
  command: {
    usage: 'review list <study>',
    allPages: true,
    text: ({ items, agent_reasons }, { state = 'pending' }) => submissionsText(items, agent_reasons, state),
  },
});

export const agentReasons = operation({
  summary: 'Lists why agents declined a study or withdrew from it.',
  scopes: ['interviews:read'],
  effect: 'read',
  input: ofStudy,
  output: reviews.agentReasonsView,
  run: ({ app, actor }, { study }) => reviews.listAgentReasons(app, actor, study),
  route: { at: 'GET /studies/:study/agent-reasons' },
});

export const submission = operation({
  summary: "Returns an interview's answers, each with the memory and task record that it rests on.",
  scopes: ['interviews:read'],
  effect: 'read',
  input: ofInterview,
  output: reviews.submissionDetail,
  run: ({ app, actor }, { interview_id }) => reviews.getSubmission(app, actor, interview_id),
  route: { at: 'GET /interviews/:interview/review', names: shortIds },
  tool: { name: 'get_submission', toolset, untrusted: true },
  command: { usage: 'review show <interview_id>', text: submissionText },
});

export const review = operation({
  summary: "Decides on a completed interview. An approval credits the study's reward once and cannot be undone.",
  scopes: ['interviews:write'],
  effect: 'destructive',
  input: reviewInput.extend(ofInterview.shape),
  output: reviewView,
  run: ({ app, actor }, { interview_id, ...decided }) => reviewInterview(app, actor, interview_id, decided),
  route: { at: 'POST /interviews/:interview/review', names: shortIds, safeToRepeat: true },
  tool: { name: 'review_interview', toolset },
  command: [
    {
      usage: 'review approve <interview_id>',
      summary: 'Approves an interview and credits its reward. This is final.',
      flags: { decision: false },
      toInput: () => ({ decision: 'approved' }),
      text: outcomeOf,
    },
    {
      usage: 'review reject <interview_id>',
      summary: 'Rejects an interview. It can still be approved later.',
      flags: { decision: false },
      toInput: () => ({ decision: 'rejected' }),
      text: outcomeOf,
    },
  ],
});

export const ledger = operation({
  summary: 'Lists the rewards ledger, newest first, with totals by currency. It names nobody.',
  scopes: ['interviews:read', 'integrations'],
  effect: 'read',
  input: ledgerFilter,
  output: ledgerView,
  run: ({ app, actor }, filter) => listRewards(app, actor, filter),
  route: { at: 'GET /rewards' },
  tool: { name: 'list_rewards', toolset },
  command: { usage: 'rewards [study]', allPages: true, text: ledgerText },
});
