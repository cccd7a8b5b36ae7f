// Taking part in an interview, and conducting one as a host. The channel of such an interview is the caller's surface.

import { z } from 'zod';
import { EarshotError, parseInput } from '../../platform/errors.js';
import { ofInterview, ofStudy, operation, shortIds } from '../../platform/operation/operation.js';
import { namedBy, participantName } from '../participants/identity.js';
import { findStudy } from '../studies/find.js';
import { answerValue } from '../studies/spec/question.js';
import { groundingShape } from './agents/grounding.js';
import { answerReply } from './agents/reminder.js';
import { answerInterview, requestId } from './answer.js';
import { consentText } from './consent.js';
import { askInput, askQuestion, hostBriefing, nextBriefing, recordAnswer } from './hosting.js';
import { asAgent, joinInterview } from './join.js';
import { interviewToken } from './ownership.js';

const interview_id = z.string().describe('From join_interview');

/** Describes only what an assistant needs, which keeps the tool list small. The other fields are still returned. */
const briefReply = answerReply
  .pick({ interview_id: true, message: true, finished: true, progress: true, reminder: true })
  .loose();

export const join = operation({
  summary: 'Begins or resumes an interview and returns its current question.',
  scopes: ['participate'],
  effect: 'write',
  input: z.object({
    study: z.string().describe("The study's slug"),
    consent: z.boolean().default(false).describe('True if they have agreed already; otherwise the first message asks'),
    participant: participantName,
    as_agent: asAgent,
    metadata: z
      .record(z.string().regex(/^[^_].{0,59}$/), z.string().max(500))
      .refine((all) => Object.keys(all).length <= 30, 'at most 30 entries')
      .optional(),
  }),
  output: answerReply.extend({
    token: z
      .string()
      .optional()
      .describe('Good for this interview only, so a browser may hold it. An AI agent gets none'),
  }),
  async run({ app, actor, surface }, { participant, as_agent, ...joining }) {
    const who = namedBy(actor, participant);
    const reply = await joinInterview(app, actor, { ...joining, channel: surface, who, asAgent: as_agent });
    const isAgent = reply.reminder !== undefined;
    return surface === 'api' && !isAgent ? { ...reply, token: interviewToken(app, reply.interview_id) } : reply;
  },
  route: { at: 'POST /studies/:study/interviews', status: 201 },
  tool: {
    name: 'join_interview',
    description:
      'Begins or resumes an interview and returns its current question. With consent false nothing is stored, and the error holds the consent text to show first.',
    fields: { consent: z.boolean().describe('True once the participant has agreed to take part') },
    async toInput({ study, consent }, { app, actor }) {
      if (consent) return {};
      const { spec } = await findStudy(app, actor.workspaceId, parseInput(z.string(), study, 'The study'));
      throw new EarshotError(
        'refused',
        `Show this, and call again with consent true if they agree:\n\n${consentText(spec, undefined, app)}`,
      );
    },
    unlisted: ['metadata'],
    output: briefReply,
  },
});

export const answer = operation({
  summary:
    'Sends the participant\'s own words and returns the next message. Repeat until finished is true. "skip", "pause", "stop" and "forget me" work as a whole answer.',
  scopes: ['participate'],
  effect: 'write',
  input: z.object({
    interview_id,
    text: z.string().optional(),
    value: answerValue.optional().describe('In place of text, when the last reply has `expects`'),
    request_id: requestId,
    ...groundingShape,
  }),
  output: answerReply,
  run(
    { app, actor, surface, onSentence, ...call },
    { interview_id, request_id = call.requestId, text, value, ...grounding },
  ) {
    if (text && value !== undefined) call.warn('"text" was not stored, since "value" was given too. Send one of them.');
    const answering = { interviewId: interview_id, channel: surface, requestId: request_id, text, value, grounding };
    return answerInterview(app, actor, answering, { onSentence });
  },
  route: {
    at: 'POST /interviews/:interview/messages',
    names: shortIds,
    interviewToken: true,
    streams: true,
    safeToRepeat: true,
  },
  tool: { name: 'answer_interview', fields: { text: z.string() }, unlisted: ['value'], output: briefReply },
});

export const leave = operation({
  summary: 'Ends an interview early. Unless erase is set, the answers are kept, and a person can join again to resume.',
  scopes: ['participate'],
  effect: 'destructive',
  input: z.object({ interview_id, erase: z.boolean().default(false).describe('Erase the answers for good') }),
  output: answerReply,
  run: ({ app, actor, surface }, { interview_id, erase }) =>
    answerInterview(app, actor, { interviewId: interview_id, channel: surface, signal: erase ? 'forget' : 'stop' }),
  route: { at: 'POST /interviews/:interview/complete', names: shortIds, interviewToken: true, safeToRepeat: true },
  tool: { name: 'leave_interview', output: briefReply },
});

export const briefing = operation({
  summary:
    'Lets you interview people in Slack, Discord, the web or other clients, in a study whose interviewer is "host". Waits for an answer and returns a briefing; reply with ask_question within 30 s, or Earshot does. Then call again.',
  scopes: ['interviews:write'],
  effect: 'repeatable',
  input: ofStudy.extend({ wait_seconds: z.number().min(0).max(45).default(25) }),
  output: z.object({ briefing: hostBriefing.optional().describe('Absent if nobody answered') }),
  run: async ({ app, actor, signal }, { study, wait_seconds }) => ({
    briefing: await nextBriefing(app, actor, study, wait_seconds * 1000, signal),
  }),
  tool: {
    name: 'get_briefing',
    untrusted: true,
    output: z.object({
      briefing: hostBriefing
        .omit({
          minutes_left: true,
          open: true,
          to_ask: true,
          spare_follow_ups: true,
          playback: true,
          disclosed: true,
          guide: true,
          how_to_read: true,
        })
        .loose()
        .optional()
        .describe('Absent if nobody answered'),
    }),
  },
});

export const record = operation({
  summary:
    'Lets you interview your own user in your own words: after join_interview, use it in place of answer_interview with their exact words. Returns a briefing for ask_question, or a message to show as it is.',
  scopes: ['interviews:write'],
  effect: 'write',
  input: ofInterview.extend({ text: z.string(), request_id: requestId }),
  output: z.object({
    briefing: z.looseObject({}).optional().describe('As from get_briefing'),
    message: z.string().optional(),
    finished: z.boolean().default(false),
  }),
  run: ({ app, actor }, input) => recordAnswer(app, actor, input),
  tool: { name: 'record_answer', untrusted: true },
});

export const ask = operation({
  summary:
    "Makes one of a briefing's moves. Write a short reaction, then one open, neutral question, under 30 words; keep goal and persona secret. A leading, double or repeated question is refused with the reason. Show your own user the returned message; others get it from Earshot.",
  scopes: ['interviews:write'],
  effect: 'write',
  input: askInput,
  output: z.object({ message: z.string(), finished: z.boolean() }),
  run: ({ app, actor }, input) => askQuestion(app, actor, input),
  tool: {
    name: 'ask_question',
    fields: { reading: z.looseObject({}).optional().describe("What they meant; see the briefing's how_to_read") },
  },
});
