import type { App } from '../../platform/app/app.js';
import { recognizerOf } from '../../platform/models/speech/recognizer.js';
import type { Actor } from '../../platform/operation/actor.js';
import { noInterview } from '../interviews/interview.js';
import { interviewToken, owns } from '../interviews/ownership.js';
import { interviewFor } from '../interviews/transcripts/transcripts.js';
import { checkCallable } from './dialogue.js';

export const voicePath = '/voice';

/** What a client of the API needs to open the socket. It is refused for whatever the socket would refuse. */
export async function voiceCredentials(
  app: App,
  actor: Actor,
  interviewId: string,
): Promise<{ server_url: string; token: string }> {
  const { interview } = await interviewFor(app, actor, interviewId);
  // A researcher may read an interview, but not speak in it.
  if (!owns(actor, interview)) throw noInterview();
  checkCallable(interview);
  await recognizerOf(app);
  return { server_url: app.publicUrl.replace(/^http/, 'ws') + voicePath, token: interviewToken(app, interviewId) };
}
