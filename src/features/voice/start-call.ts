import { type App, perApp } from '../../platform/app/app.js';
import { hasModel, loadModelClient } from '../../platform/models/ask.js';
import { recognizerOf } from '../../platform/models/speech/recognizer.js';
import { synthesizerOf } from '../../platform/models/speech/synthesizer.js';
import { noInterview } from '../interviews/interview.js';
import { specOf } from '../studies/find.js';
import { Call } from './call.js';
import { checkCallable } from './dialogue.js';
import type { Line } from './line.js';

const callsOf = perApp(() => new Map<string, Call>());

/** Begins to speak at once. An interview has one call: an earlier one is hung up first. */
export async function startCall(app: App, interviewId: string, line: Line): Promise<Call> {
  const calls = callsOf(app);
  const speech = { recognizer: await recognizerOf(app), synthesizer: synthesizerOf(app) };
  // Loading the SDK at the first answer would delay that reply, and stall the audio.
  if (hasModel(app)) await loadModelClient(app);
  await calls.get(interviewId)?.hangUp();
  const interview = await app.db.selectFrom('interviews').selectAll().where('id', '=', interviewId).executeTakeFirst();
  if (!interview) throw noInterview();
  checkCallable(interview);
  const spec = await specOf(app, interview.guide_id);
  // Another may have begun while this one waited.
  void calls.get(interviewId)?.hangUp();
  const call = new Call(app, { interview, spec, ...speech }, line);
  calls.set(interviewId, call);
  void call.ended.then(() => calls.get(interviewId) === call && calls.delete(interviewId));
  return call;
}
