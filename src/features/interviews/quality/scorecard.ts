import { z } from 'zod';
import type { App } from '../../../platform/app/app.js';
import { emit, type Listener } from '../../../platform/jobs/events.js';
import { textsFor } from '../../../platform/language/texts/index.js';
import { plain, wordCount } from '../../../platform/language/words.js';
import { type Actor, need } from '../../../platform/operation/actor.js';
import type { Interview, Row } from '../../../platform/store/database.js';
import { type Db, inBatches, lockInterview } from '../../../platform/store/database.js';
import { type Study, specOf, studyFor } from '../../studies/find.js';
import type { Spec } from '../../studies/spec/spec.js';
import { noInterview, stateOf } from '../interview.js';
import { interviewStatuses } from '../reply.js';
import type { State } from '../state.js';
import { interviewFor } from '../transcripts/transcripts.js';
import { unlinkIfDue } from '../turn/send.js';
import { antiPatterns } from '../wording/detectors.js';
import { engagementOf, mean, sentimentChange, trendOf, twoPlaces } from './engagement.js';
import { digestOf, trustOf, trustView } from './trust.js';
import { turnsIn } from './turns.js';

export const scorecardView = z.object({
  interview_id: z.string(),
  status: z.enum(interviewStatuses),
  engagement: z.number().describe('From 0 to 1'),
  coverage: z.number().nullable().describe('The share of questions answered; null for an imported transcript'),
  required: z.object({ asked: z.number(), total: z.number() }),
  turns: z.number(),
  follow_ups: z.number(),
  average_words: z.number(),
  mirrors: z.number(),
  sentiment: z.object({ mean: z.number(), trend: z.enum(['improving', 'declining', 'stable']) }),
  flags: z.array(z.object({ flag: z.enum(antiPatterns), message_id: z.string() })),
  fallbacks: z.record(z.string(), z.number()).describe('Turns that `guided` worded in place of a model, by cause'),
  trust: trustView,
});
export type Scorecard = z.output<typeof scorecardView>;

export function messagesOf(db: Db, interviewId: string): Promise<Row<'messages'>[]> {
  return db.selectFrom('messages').selectAll().where('interview_id', '=', interviewId).orderBy('seq').execute();
}

export function coverageOf({ state }: Interview, spec: Spec): number | null {
  if (state === null) return null;
  const { questions }: State = JSON.parse(state);
  const done = Object.values(questions).filter(({ status }) => status === 'answered' || status === 'covered');
  return twoPlaces(done.length / Math.max(spec.questions.length, 1));
}

function digestsIn(messages: Row<'messages'>[]): { message_id: string; digest: string }[] {
  return messages.flatMap(({ id, kind, text }) => {
    const digest = kind === 'answer' && digestOf(text);
    return digest ? [{ message_id: id, digest }] : [];
  });
}

async function copiesOf(db: Db, interview: Interview, messages: Row<'messages'>[]): Promise<Set<string>> {
  const copies = new Set<string>();
  for (const batch of inBatches(interview.is_test ? [] : digestsIn(messages))) {
    const rows = await db
      .selectFrom('answer_digests')
      .select('digest')
      .distinct()
      .where('study_id', '=', interview.study_id)
      .where(
        'digest',
        'in',
        batch.map(({ digest }) => digest),
      )
      .where('interview_id', '!=', interview.id)
      .execute();
    for (const { digest } of rows) copies.add(digest);
  }
  return copies;
}

async function scorecardOf(app: App, db: Db, interview: Interview, messages: Row<'messages'>[]): Promise<Scorecard> {
  const spec = await specOf(app, interview.guide_id, db);
  const texts = textsFor(spec.language);
  const turns = turnsIn(messages, spec);
  const copies = await copiesOf(db, interview, messages);
  const sentiments = turns.flatMap(({ sentiment }) => sentiment ?? []);
  const flags = turns.flatMap((turn) => turn.flags.map((flag) => ({ flag, message_id: turn.message.id })));
  const state = interview.state === null ? undefined : stateOf(interview);
  const required = state ? spec.questions.filter(({ id, required }) => required && !state.unmet?.includes(id)) : [];
  const asked = new Set(turns.filter(({ kind }) => kind === 'ask').map(({ message }) => message.question_id));
  const fallbacks: Record<string, number> = {};
  for (const cause of turns.flatMap(({ notes }) => notes.fallback ?? []))
    fallbacks[cause] = (fallbacks[cause] ?? 0) + 1;
  const coverage = coverageOf(interview, spec);
  const change = sentimentChange(sentiments);
  const figures = {
    turns: messages.filter(
      ({ role, kind }, at) => role === 'participant' && kind !== 'control' && messages[at + 1]?.role !== role,
    ).length,
    average_words: Math.round(
      mean(messages.filter(({ kind }) => kind === 'answer').map(({ text }) => wordCount(text))),
    ),
    mirrors: turns.filter(({ text }) => texts.judges.mirroring.test(plain(text))).length,
  };
  return {
    interview_id: interview.id,
    status: interview.status,
    // An imported transcript has no guide to fall short of.
    engagement: twoPlaces(
      engagementOf({ ...figures, coverage: coverage ?? 1, flags: flags.length, sentiment_change: change }),
    ),
    coverage,
    required: {
      asked: required.filter(({ id }) => asked.has(id) || state?.questions[id]?.status === 'covered').length,
      total: required.length,
    },
    ...figures,
    follow_ups: turns.filter(({ kind }) => kind === 'probe' || kind === 'why').length,
    sentiment: { mean: twoPlaces(mean(sentiments)), trend: trendOf(change) },
    flags,
    fallbacks,
    trust: trustOf(interview, messages, texts, (digest) => copies.has(digest)),
  };
}

/** Scores an interview with no check of who asks, and notes its long answers so that later copies are found. */
export async function scoreInterview(app: App, db: Db, interviewId: string): Promise<Scorecard> {
  const interview = await db.selectFrom('interviews').selectAll().where('id', '=', interviewId).executeTakeFirst();
  if (!interview) throw noInterview();
  const { id: interview_id, workspace_id, study_id } = interview;
  const messages = await messagesOf(db, interview_id);
  await db.deleteFrom('answer_digests').where('interview_id', '=', interview_id).execute();
  for (const batch of inBatches(interview.is_test ? [] : digestsIn(messages))) {
    await db
      .insertInto('answer_digests')
      .values(batch.map((row) => ({ ...row, workspace_id, study_id, interview_id })))
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }
  return scorecardOf(app, db, interview, messages);
}

/** Finds an interview whose scores the actor may see. They are for its researchers, not for the person scored. */
export async function interviewToJudge(
  app: App,
  actor: Actor,
  id: string,
): Promise<{ interview: Interview; study: Study }> {
  need(actor, 'interviews:read');
  const found = await interviewFor(app, actor, id);
  await studyFor(app, actor, found.study.id, 'interviews:read');
  return found;
}

export async function getScorecard(app: App, actor: Actor, interviewId: string): Promise<Scorecard> {
  const { interview } = await interviewToJudge(app, actor, interviewId);
  return scorecardOf(app, app.db, interview, await messagesOf(app.db, interview.id));
}

/** The trust scores of a study's interviews, imported ones too, for filtering an analysis. */
export async function trustScores(db: Db, study: Study): Promise<Map<string, number>> {
  const answers = await db
    .selectFrom('messages')
    .innerJoin('interviews', 'interviews.id', 'messages.interview_id')
    .select(['messages.id', 'interview_id', 'role', 'kind', 'text', 'meta', 'messages.channel', 'respondent'])
    .where('study_id', '=', study.id)
    .where('is_test', '=', 0)
    .where('kind', '=', 'answer')
    .orderBy('seq')
    .execute();
  const byInterview = new Map<string, typeof answers>();
  const holders = new Map<string, Set<string>>();
  for (const answer of answers) {
    const { interview_id: id, text } = answer;
    byInterview.set(id, [...(byInterview.get(id) ?? []), answer]);
    const digest = digestOf(text);
    if (digest) holders.set(digest, (holders.get(digest) ?? new Set<string>()).add(id));
  }
  const isCopied = (digest: string): boolean => (holders.get(digest)?.size ?? 0) > 1;
  const texts = textsFor(study.spec.language);
  return new Map(
    [...byInterview].map(([id, own]) => [
      id,
      trustOf({ respondent: own[0]?.respondent ?? 'person' }, own, texts, isCopied).score,
    ]),
  );
}

/** Announces each ending's scores once, as `interview.scored`. */
export const scoreOnEnding: Listener = async (app, { id: after, type, interview_id }) => {
  if (!interview_id || (type !== 'interview.completed' && type !== 'interview.partial')) return;
  await app.db.transaction().execute(async (tx) => {
    const interview = await lockInterview(app, tx, interview_id);
    if (!interview || interview.status === 'withdrawn') return;
    const earlier = await tx
      .selectFrom('events')
      .select('data')
      .where('interview_id', '=', interview_id)
      .where('type', '=', 'interview.scored')
      .execute();
    if (earlier.some(({ data }) => JSON.parse(data).after === after)) return;
    const { engagement, coverage, trust, sentiment, flags } = await scoreInterview(app, tx, interview_id);
    const data = { after, engagement, coverage, trust: trust.score, sentiment: sentiment.trend, flags: flags.length };
    await emit(app, tx, {
      type: 'interview.scored',
      workspace_id: interview.workspace_id,
      study_id: interview.study_id,
      interview_id,
      data,
    });
    // The new event must not keep the time of day of an anonymous interview.
    await unlinkIfDue(app, tx, interview);
  });
};
