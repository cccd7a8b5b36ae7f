import type { App } from '../../../platform/app/app.js';
import { sentencesOf } from '../../../platform/language/words.js';
import type { Interview, Row } from '../../../platform/store/database.js';
import { interviewById } from '../../../platform/store/database.js';
import { rowsOf, statement } from '../../../platform/store/statement.js';
import { specOf } from '../../studies/find.js';
import { castOf, speakerOf } from '../../studies/personas/cast.js';
import type { AnswerValue } from '../../studies/spec/question.js';
import { apply } from '../engine/apply.js';
import { depthLeft, progressOf } from '../engine/coverage.js';
import { plan } from '../engine/engine.js';
import { noInterview, stateOf } from '../interview.js';
import { type Briefing, textOf, type Wording, type WordingOptions } from '../interviewers/briefing.js';
import { lastRoundOf } from '../interviewers/earlier-answers.js';
import { wordReply } from '../interviewers/word-reply.js';
import type { Reading } from '../reading/reading.js';
import type { ReplyMeta, TurnNotes } from '../reply.js';
import type { Heard, Line, Move, State } from '../state.js';
import { type Filing, filingsOf } from './filing.js';
import type { Incoming } from './meaning.js';
import { meaningOf, rowOf } from './meaning.js';

/** A reply that is decided and worded, but not yet committed. */
export interface Draft {
  move: Move;
  text: string;
  produced_by: string;
  /** The state and the messages that it replies to. A prepared draft is used only if these are unchanged. */
  basis: string;
  state: State;
  filings: Filing[];
  meta: ReplyMeta & TurnNotes;
}

/** An interview's messages. `unsent` is set on those that still have to be delivered. */
export type Transcript = (Row<'messages'> & { unsent: string | null })[];

const readTranscript = statement((db, { id }: { id: string }) =>
  db
    .selectFrom('messages')
    .leftJoin('deliveries', (join) => join.onRef('deliveries.id', '=', 'messages.id').on('failure', 'is', null))
    .selectAll('messages')
    .select('deliveries.id as unsent')
    .where('messages.interview_id', '=', id)
    .orderBy('seq'),
);

export function transcriptOf(app: App, id: string): Promise<Transcript> {
  return rowsOf(app.dialect, app.db, readTranscript({ id }));
}

function heardIn(transcript: Line[]): Heard[] {
  return transcript
    .filter(({ pending }) => pending)
    .map(({ kind, text, meta, seq }) => {
      const { signal, value } = JSON.parse(meta);
      return kind === 'control' ? { signal } : { answer: text, value, seq };
    });
}

/** The latest structured answer to each question. */
function valuesIn(transcript: Line[]): Record<string, AnswerValue> {
  const given = transcript.filter(({ role, pending }) => role === 'participant' && !pending);
  return Object.fromEntries(
    given
      .map(({ question_id, meta }) => [question_id, JSON.parse(meta).value])
      .filter(([, value]) => value !== undefined),
  );
}

export function basisOf(interview: Interview, transcript: Line[]): string {
  return JSON.stringify([interview.state, heardIn(transcript)]);
}

export async function briefingFor(
  app: App,
  interview: Interview,
  transcript: Line[],
  { spoken, forgetful }: { spoken?: boolean; forgetful?: boolean } = {},
): Promise<Briefing> {
  const spec = await specOf(app, interview.guide_id);
  const [before, heard, now] = [stateOf(interview), heardIn(transcript), app.now()];
  const values = spec.questions.some(({ ask_if }) => ask_if) ? valuesIn(transcript) : {};
  // `_fresh_from` is set when another browser took the interview up. That person must not hear what came before.
  const { _notice: notice, _context: context, _fresh_from: from } = JSON.parse(interview.metadata);
  const visible = from ? transcript.filter(({ seq }) => seq >= Number(from)) : transcript;
  const unseen = from && transcript.some(({ seq, pending }) => pending && seq < Number(from));
  const setting = {
    before,
    interview,
    spec,
    transcript: visible,
    asked: transcript.filter(({ role, kind }) => role === 'interviewer' && kind !== 'consent').map(({ text }) => text),
    lastRound: from || forgetful ? new Map<string, string>() : await lastRoundOf(app, interview, spec),
    notice,
    context,
    spoken,
  };
  const withReading = (reading?: Reading): Briefing => ({
    ...plan(spec, before, heard, now, reading, values),
    ...(unseen && { hearing: { said: '' } }),
    ...setting,
    withReading,
  });
  return withReading();
}

function statusAfter(move: Move): ReplyMeta['status'] {
  if (move.kind === 'end') return move.ending;
  if (move.kind === 'pause' || move.kind === 'care') return 'paused';
  return move.kind === 'consent' ? 'consent' : 'active';
}

/** What the monitor and the scorecard need to know about how a question came to be asked. */
function notesOn(
  { move, question = '' }: Wording,
  { spec, state, spoken }: Briefing,
): TurnNotes & Pick<ReplyMeta, 'speaker'> {
  if (!('question' in move)) return {};
  const names = castOf(spec).map(({ name }) => name);
  const left = spec.questions.find(({ id }) => id === state.current);
  const handoff = move.scores &&
    move.speaker !== state.speaker && {
      from: names[state.speaker] ?? '',
      to: names[move.speaker] ?? '',
      scores: Object.fromEntries(move.scores.map((score, index) => [names[index], score])),
    };
  return {
    speaker: speakerOf(spec, move),
    handoff: handoff || undefined,
    depth_left: left?.type === 'open' ? depthLeft(spec, state, left) : 0,
    question_sentences: sentencesOf(question).length,
    spoken,
  };
}

/** A question that is still being followed up is not done. */
function shownProgress({ spec }: Briefing, state: Briefing['state']): Draft['meta']['progress'] {
  const { answered, total } = progressOf(spec, state);
  const status = state.questions[state.current ?? '']?.status ?? 'asked';
  const followed = status !== 'asked' && state.phase !== 'ended' && !['nothing', 'closing'].includes(state.awaiting);
  return { answered: answered - Number(followed), total };
}

export function draftFrom(briefing: Briefing, wording: Wording, basis: string): Draft {
  const { move, produced_by, fallback, model, refused } = wording;
  const state = apply(briefing.state, move);
  const asked = 'question' in move && state.awaiting === 'value' ? move.question : undefined;
  const meta: Draft['meta'] = {
    status: statusAfter(move),
    finished: move.kind === 'end',
    progress: shownProgress(briefing, state),
    expects: state.confirm
      ? { type: 'yes_no', options: [], min: 0, max: 1 }
      : asked && { type: asked.type, options: asked.options, min: asked.min, max: asked.max },
    confirmation: state.confirm?.key,
    act: state.act,
    fallback,
    model,
    refused: refused?.length ? refused : undefined,
    ...notesOn(wording, briefing),
  };
  return {
    move,
    text: textOf(wording, briefing.spoken),
    produced_by,
    basis,
    state,
    meta,
    filings: filingsOf(briefing, state),
  };
}

/** Step 3 of a turn: decides and words the reply, with no transaction open. */
export async function draftReply(
  app: App,
  interview: Interview,
  transcript: Line[],
  options: WordingOptions,
): Promise<Draft> {
  const heard = await briefingFor(app, interview, transcript, options);
  const { briefing, wording } = await wordReply(app, heard, options);
  return draftFrom(briefing, wording, basisOf(interview, transcript));
}

/** `draftReply` for words that are not stored yet, so that a call can prepare its reply during the closing silence. */
export async function draftAhead(
  app: App,
  interviewId: string,
  incoming: Incoming,
  options: WordingOptions = {},
): Promise<Draft> {
  const interview = await interviewById(app.db, interviewId);
  if (!interview) throw noInterview();
  const meaning = meaningOf(interview, await specOf(app, interview.guide_id), incoming);
  const unstored = meaning === 'outdated' ? [] : [rowOf(app, interview, incoming, meaning)];
  return draftReply(app, interview, [...(await transcriptOf(app, interviewId)), ...unstored], options);
}
