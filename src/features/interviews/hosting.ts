import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import type { App } from '../../platform/app/app.js';
import { EarshotError } from '../../platform/errors.js';
import { digest } from '../../platform/ids.js';
import { type Actor, need } from '../../platform/operation/actor.js';
import type { Interview } from '../../platform/store/database.js';
import { shorten } from '../../platform/text.js';
import { specOf, studyFor } from '../studies/find.js';
import { readableInterviews } from '../studies/minimum-group.js';
import { castOf } from '../studies/personas/cast.js';
import { moveNames, steer } from './engine/steering.js';
import type { Briefing, Wording } from './interviewers/briefing.js';
import { factsToChoose } from './interviewers/facts.js';
import { hostPollMs, markPresent } from './interviewers/host.js';
import { faults } from './interviewers/message-check.js';
import { briefOf, briefSchema, ifAnswered, wantsModel } from './interviewers/model-view.js';
import { guideOf, howToRead } from './interviewers/prompt.js';
import { judge } from './interviewers/proposal.js';
import { afterReading, guidedWording, withFixedTexts } from './interviewers/word-reply.js';
import { owns } from './ownership.js';
import { reportSchema } from './reading/by-model.js';
import type { Reply } from './reply.js';
import { interviewFor } from './transcripts/transcripts.js';
import { commit } from './turn/commit.js';
import { basisOf, briefingFor, draftFrom, transcriptOf } from './turn/draft.js';
import { storeMessage } from './turn/store.js';
import { currentReply } from './turn/turn.js';

// An assistant as the interviewer: of its own user, or of anyone in a study whose interviewer is `host`.

export const hostBriefing = briefSchema.extend({
  interview_id: z.string(),
  turn: z.number(),
  covered: z.array(z.string()),
  guide: z.array(z.looseObject({})),
  how_to_read: z.string(),
  facts: z.record(z.string(), z.string()),
  goal: z.string().optional(),
  persona: z.string().optional(),
});
export type HostBriefing = z.output<typeof hostBriefing>;

export const askInput = z.object({
  interview_id: z.string(),
  turn: z.number().int().describe("The briefing's"),
  move: z.enum(moveNames).default('next'),
  message: z.string().max(4000).optional().describe('Leave it out to let Earshot word the move'),
  question: z.string().max(40).optional().describe("A guide question's id, to reorder or return"),
  reading: reportSchema.optional().describe("What they meant; see the briefing's how_to_read"),
});

/** The briefing for an interview whose answer waits for an interviewer's words. */
async function waiting(app: App, interview: Interview): Promise<Briefing | undefined> {
  const transcript = await transcriptOf(app, interview.id);
  if (!transcript.some(({ pending }) => pending)) return undefined;
  // A host gets nothing from earlier rounds, since those words were said to another interviewer.
  const briefing = await briefingFor(app, interview, transcript, { forgetful: true });
  return wantsModel(briefing) ? briefing : undefined;
}

function viewOf(app: App, heard: Briefing): HostBriefing {
  const briefing = ifAnswered(heard);
  const { interview, spec, state } = briefing;
  const persona = castOf(spec)[state.speaker]?.prompt;
  // Earshot cannot know what else an assistant sees or does.
  const { sight: _sight, reach: _reach, ...facts } = factsToChoose(app, spec);
  return {
    interview_id: interview.id,
    turn: interview.version,
    goal: spec.goal,
    persona,
    guide: guideOf(spec, 20_000).map((question) => ({ ...question })),
    covered: spec.questions
      .filter(({ id }) => (state.questions[id]?.status ?? 'asked') !== 'asked')
      .map(({ text }) => shorten(text, 80)),
    how_to_read: `Pass this to ask_question as "reading". ${howToRead}`,
    facts,
    ...briefOf(briefing),
  };
}

async function interviewToHost(app: App, actor: Actor, id: string): Promise<Interview> {
  need(actor, 'interviews:write');
  const { interview, study } = await interviewFor(app, actor, id);
  await studyFor(app, actor, study.id, 'studies:read');
  if (owns(actor, interview)) return interview;
  if ((await specOf(app, interview.guide_id)).interviewer !== 'host') {
    throw new EarshotError(
      'forbidden',
      'This interview has another interviewer. Use join_interview to begin one with your own user.',
    );
  }
  await markPresent(app, study);
  return interview;
}

/** Waits for someone in a hosted study to answer. Calling it is what tells Earshot that an assistant is there. */
export async function nextBriefing(
  app: App,
  actor: Actor,
  slug: string,
  waitMs: number,
  signal?: AbortSignal,
): Promise<HostBriefing | undefined> {
  need(actor, 'interviews:read');
  need(actor, 'studies:read');
  const study = await studyFor(app, actor, slug, 'interviews:write');
  if (study.spec.interviewer !== 'host') {
    throw new EarshotError(
      'conflict',
      `The study "${study.slug}" is not hosted. Set its interviewer setting to "host" first.`,
    );
  }
  await markPresent(app, study);
  for (const deadline = Date.now() + waitMs; ; await sleep(hostPollMs)) {
    const interviews = await readableInterviews(app.db, study)
      .selectAll()
      .where('ended_at', 'is', null)
      // No turn waits longer than this for a host.
      .where('active_at', '>', app.now() - 60_000)
      .where(({ exists, selectFrom }) =>
        exists(
          selectFrom('messages').select('id').whereRef('interview_id', '=', 'interviews.id').where('pending', '=', 1),
        ),
      )
      .orderBy('active_at')
      .limit(20)
      .execute();
    for (const interview of interviews) {
      const briefing = await waiting(app, interview);
      if (briefing?.spec.interviewer === 'host') return viewOf(app, briefing);
    }
    if (Date.now() >= deadline || signal?.aborted) return undefined;
  }
}

/** Stores what an assistant's own user said. It returns a briefing, or Earshot's reply if there is nothing to word. */
export async function recordAnswer(
  app: App,
  actor: Actor,
  { interview_id: id, text, request_id: request }: { interview_id: string; text: string; request_id?: string },
): Promise<{ briefing: HostBriefing } | Reply> {
  need(actor, 'participate');
  const before = await interviewToHost(app, actor, id);
  if (!owns(actor, before) || before.respondent === 'agent') {
    throw new EarshotError(
      'forbidden',
      "Only your own user's answers can be recorded. Others, and AI agents, answer for themselves.",
    );
  }
  await storeMessage(app, app.db, id, { channel: 'mcp', text, externalId: request && digest(`${id} ${request}`) });
  const interview = await app.db.selectFrom('interviews').selectAll().where('id', '=', id).executeTakeFirstOrThrow();
  const briefing = await waiting(app, interview);
  return briefing ? { briefing: viewOf(app, briefing) } : currentReply(app, id);
}

function wordingOf({ move, question, message }: z.output<typeof askInput>, briefing: Briefing): Wording {
  const verdict = judge({ move, question, message: message ?? '' }, briefing);
  // The reading may have left nothing to choose, as when the person asks to stop.
  if (!verdict && !briefing.free) return guidedWording(briefing, briefing.moves[0]);
  if (!verdict) {
    const allowed = moveNames.filter((name) => steer(briefing, name)).join(', ');
    const named = question ? ` on "${question}"` : '';
    throw new EarshotError('refused', `The move "${move}"${named} is not allowed now. Choose one of: ${allowed}.`);
  }
  if (message !== undefined && verdict.faults)
    throw new EarshotError(
      'refused',
      `The message was not sent. ${verdict.faults.map((fault) => faults[fault]).join(' ')}`,
    );
  if (message === undefined || !verdict.words) return guidedWording(briefing, verdict.move);
  return { ...verdict.words, move: verdict.move, produced_by: 'host' };
}

/** Checks an assistant's words and commits them. The turn that waits for them, in whichever process, sends them. */
export async function askQuestion(app: App, actor: Actor, input: z.output<typeof askInput>): Promise<Reply> {
  const interview = await interviewToHost(app, actor, input.interview_id);
  const heard = interview.version === input.turn ? await waiting(app, interview) : undefined;
  const briefing = heard && (await afterReading(app, heard, input.reading));
  const wording = briefing && (await withFixedTexts(app, wordingOf(input, briefing), briefing));
  const committed =
    wording && (await commit(app, interview, draftFrom(briefing, wording, basisOf(interview, briefing.transcript))));
  if (committed?.outcome === 'committed') return committed.reply;
  throw new EarshotError(
    'conflict',
    'The interview has moved on: they said more, or this turn has its reply already. Use the newest briefing.',
  );
}
