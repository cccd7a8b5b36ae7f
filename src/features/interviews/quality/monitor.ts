import { z } from 'zod';
import type { App } from '../../../platform/app/app.js';
import { wordCount } from '../../../platform/language/words.js';
import type { Actor } from '../../../platform/operation/actor.js';
import type { Interview } from '../../../platform/store/database.js';
import { specOf, studyFor } from '../../studies/find.js';
import { readableInterviews } from '../../studies/minimum-group.js';
import { castOf } from '../../studies/personas/cast.js';
import { elapsedOf } from '../engine/pacing.js';
import { interviewStatuses } from '../reply.js';
import { acts, type State } from '../state.js';
import { viewInterviews } from '../transcripts/transcripts.js';
import { antiPatterns } from '../wording/detectors.js';
import { mean, twoPlaces } from './engagement.js';
import { coverageOf, interviewToJudge, messagesOf } from './scorecard.js';
import { type Turn, turnsIn } from './turns.js';

const standing = z.object({
  interview_id: z.string(),
  status: z.enum(interviewStatuses),
  act: z.enum(acts).nullable(),
  elapsed: z.number().nullable().describe('The share of the intended time'),
  coverage: z.number().nullable(),
  sentiment: z.number().nullable(),
  speaker: z.string().nullable(),
});

export const monitorView = standing.extend({
  turns: z.array(
    z.object({
      turn: z.number(),
      message_id: z.string(),
      kind: z.string(),
      act: z.enum(acts).nullable(),
      progress: z.number().nullable().describe('The share of questions done'),
      sentiment: z.number().nullable(),
      speaker: z.string(),
      produced_by: z.string().nullable(),
      fallback: z.string().optional(),
      refused: z.array(z.string()).optional().describe('The faults of wordings that nobody saw'),
      flags: z.array(z.enum(antiPatterns)),
    }),
  ),
  handoffs: z.array(
    z.object({
      turn: z.number(),
      from: z.string(),
      to: z.string(),
      scores: z.record(z.string(), z.record(z.string(), z.number())),
    }),
  ),
  interviewers: z.array(
    z.object({
      name: z.string(),
      turns: z.number(),
      average_words: z.number(),
      flags: z.number(),
      topics: z.array(z.string()),
    }),
  ),
});
export type Monitor = z.output<typeof monitorView>;

export const studyMonitorView = z.object({
  study: z.string(),
  interviews: z.array(standing.extend({ participant: z.string(), is_test: z.boolean() })),
  more: z.boolean().describe('More are under way than the 100 most recently active'),
});
export type StudyMonitor = z.output<typeof studyMonitorView>;

async function standingOf(app: App, interview: Interview): Promise<z.output<typeof standing>> {
  const spec = await specOf(app, interview.guide_id);
  const state: State | null = JSON.parse(interview.state ?? 'null');
  return {
    interview_id: interview.id,
    status: interview.status,
    act: state?.act ?? null,
    elapsed: state && twoPlaces(elapsedOf(spec, state)),
    coverage: coverageOf(interview, spec),
    sentiment: state && twoPlaces(state.sentiment),
    speaker: (state && castOf(spec)[state.speaker]?.name) ?? null,
  };
}

/** One interview turn by turn, with its handoffs and each interviewer's figures. */
export async function monitorInterview(app: App, actor: Actor, interviewId: string): Promise<Monitor> {
  const { interview } = await interviewToJudge(app, actor, interviewId);
  const spec = await specOf(app, interview.guide_id);
  const turns = turnsIn(await messagesOf(app.db, interview.id), spec);
  const lead = interview.state === null ? 'Interviewer' : castOf(spec)[0].name;
  const speakerOf = ({ notes }: Turn): string => notes.speaker ?? lead;
  return {
    ...(await standingOf(app, interview)),
    turns: turns.map((turn, at) => {
      const { message, notes, sentiment, flags } = turn;
      return {
        turn: at + 1,
        message_id: message.id,
        kind: message.kind,
        act: notes.act ?? null,
        progress: notes.progress ? twoPlaces(notes.progress.answered / Math.max(notes.progress.total, 1)) : null,
        sentiment: sentiment === null ? null : twoPlaces(sentiment),
        speaker: speakerOf(turn),
        produced_by: message.produced_by,
        fallback: notes.fallback,
        refused: notes.refused,
        flags,
      };
    }),
    handoffs: turns.flatMap(({ notes }, at) => (notes.handoff ? [{ turn: at + 1, ...notes.handoff }] : [])),
    interviewers: [...new Set(turns.map(speakerOf))].map((name) => {
      const own = turns.filter((turn) => speakerOf(turn) === name && turn.message.produced_by !== 'earshot');
      return {
        name,
        turns: own.length,
        average_words: Math.round(mean(own.map(({ text }) => wordCount(text)))),
        flags: own.flatMap(({ flags }) => flags).length,
        topics: [...new Set(own.flatMap(({ topic }) => topic ?? []))],
      };
    }),
  };
}

/** The interviews under way. An anonymous study shows only its test interviews. */
export async function monitorStudy(app: App, actor: Actor, slug: string): Promise<StudyMonitor> {
  const study = await studyFor(app, actor, slug, 'interviews:read');
  const rows = await readableInterviews(app.db, study)
    .selectAll()
    .where('ended_at', 'is', null)
    .orderBy('active_at', 'desc')
    .limit(101)
    .execute();
  const shown = rows.slice(0, 100);
  const views = await viewInterviews(app.db, study, shown);
  const interviews = shown.map(async (row, at) => ({
    ...(await standingOf(app, row)),
    participant: views[at]?.participant ?? row.pseudonym,
    is_test: row.is_test === 1,
  }));
  return { study: study.slug, interviews: await Promise.all(interviews), more: rows.length > shown.length };
}
