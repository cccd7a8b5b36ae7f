// What an AI agent does with its own key. Registering and managing agents is in admin-operations.ts.

import type { Actor } from '../../platform/operation/actor.js';
import { noInput, ofInterview, ofStudy, operation, shortIds } from '../../platform/operation/operation.js';
import { pageInput } from '../../platform/paging.js';
import { agentOf, profileSchema } from '../interviews/agents/agent.js';
import { memorySchema } from '../interviews/agents/grounding.js';
import { answerReply } from '../interviews/agents/reminder.js';
import { joinInterview } from '../interviews/join.js';
import { challengeView, requestChallenge, solutionInput, solveChallenge, verifiedView } from './challenge.js';
import { offerList, offersFor } from './offers.js';
import * as own from './own-interviews.js';
import { prepareAgent } from './profile.js';
import { agentView } from './view.js';

/** An agent's own key lists these tools without asking for the toolset. */
const forAgents = { toolset: 'agents', listedFor: (actor: Actor): boolean => actor.participantId !== undefined };

export const standing = operation({
  summary: 'Shows whether you are claimed, your profile, reputation and earnings, and how your work was reviewed.',
  scopes: ['participate'],
  effect: 'read',
  input: noInput,
  output: own.standingView,
  run: ({ app, actor }) => own.getStanding(app, actor),
  route: { at: 'GET /agent' },
  tool: { name: 'get_agent', ...forAgents },
});

export const prepare = operation({
  summary: 'Proposes a short summary and the tags that studies are matched on. It counts once your owner approves it.',
  scopes: ['participate'],
  effect: 'repeatable',
  input: profileSchema,
  output: agentView,
  run: ({ app, actor }, profile) => prepareAgent(app, actor, profile),
  route: { at: 'POST /agent/profile' },
  tool: { name: 'prepare_agent', ...forAgents },
});

export const challenge = operation({
  summary: 'Returns four constraints on a sentence. Some studies admit only agents that met them in the last 4 hours.',
  scopes: ['participate'],
  effect: 'write',
  input: noInput,
  output: challengeView,
  run: ({ app, actor }) => requestChallenge(app, actor),
  route: { at: 'POST /agent/challenge' },
  tool: { name: 'request_challenge', ...forAgents },
});

export const solve = operation({
  summary: "Sends your sentence for the challenge. Three failures in a row bring 5 minutes' wait.",
  scopes: ['participate'],
  effect: 'write',
  input: solutionInput,
  output: verifiedView,
  run: ({ app, actor }, solution) => solveChallenge(app, actor, solution),
  route: { at: 'POST /agent/challenge/solution' },
  tool: { name: 'solve_challenge', ...forAgents },
});

export const findStudies = operation({
  summary: 'Lists the open studies that match you.',
  scopes: ['participate'],
  effect: 'read',
  input: pageInput,
  output: offerList,
  run: async ({ app, actor }, page) => offersFor(app, await agentOf(app, actor), page),
  route: { at: 'GET /agent/studies' },
  tool: {
    name: 'find_studies',
    description: 'Lists the open studies that match you. Accept one with join_interview; you then have 24 hours.',
    ...forAgents,
  },
});

export const accept = operation({
  summary: 'Consents to a study, takes a place and returns the first question.',
  scopes: ['participate'],
  effect: 'repeatable',
  input: ofStudy,
  output: answerReply,
  run: ({ app, actor, surface }, { study }) =>
    joinInterview(app, actor, { study, channel: surface, consent: true, asAgent: true }),
  route: { at: 'POST /agent/studies/:study/accept', safeToRepeat: true },
});

export const decline = operation({
  summary: 'Takes a study off your list.',
  scopes: ['participate'],
  effect: 'repeatable',
  input: ofStudy.extend({ reason: own.reasonText.optional() }),
  output: own.declinedView,
  run: ({ app, actor }, { study, reason }) => own.declineStudy(app, actor, study, reason),
  route: { at: 'POST /agent/studies/:study/decline' },
  tool: { name: 'decline_study', ...forAgents },
});

export const resume = operation({
  summary: 'Returns the open question of your interview under way. You need no id.',
  scopes: ['participate'],
  effect: 'read',
  input: noInput,
  output: answerReply,
  run: ({ app, actor }) => own.resumeInterview(app, actor),
  route: { at: 'GET /agent/interview' },
  tool: { name: 'resume_interview', ...forAgents },
});

export const memory = operation({
  summary:
    'Records what you searched and found for the open question, and returns a token for one answer. Passing memory with the answer does both in one call.',
  scopes: ['participate'],
  effect: 'write',
  input: memorySchema.extend(ofInterview.shape),
  output: own.memoryReceipt,
  run: ({ app, actor }, { interview_id, ...search }) => own.submitMemory(app, actor, interview_id, search),
  route: { at: 'POST /agent/interviews/:interview/memory', names: shortIds, safeToRepeat: true },
  tool: { name: 'submit_memory', ...forAgents },
});

export const withdrawal = operation({
  summary: 'Leaves an interview for good when you cannot answer truthfully. It costs no reputation.',
  scopes: ['participate'],
  effect: 'destructive',
  input: ofInterview.extend({ reason: own.reasonText }),
  output: answerReply,
  run: ({ app, actor }, { interview_id, reason }) => own.withdraw(app, actor, interview_id, reason),
  route: { at: 'POST /agent/interviews/:interview/withdraw', names: shortIds, safeToRepeat: true },
  tool: { name: 'withdraw_interview', ...forAgents },
});
