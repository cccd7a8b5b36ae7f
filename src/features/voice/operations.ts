import { z } from 'zod';
import { fileResult, ofInterview, operation, shortIds } from '../../platform/operation/operation.js';
import { voiceCredentials } from './credentials.js';
import { getRecording } from './recordings/play.js';

export const credentials = operation({
  summary: 'Returns the address and token for going on by voice.',
  scopes: ['participate'],
  effect: 'read',
  input: ofInterview,
  output: z.object({ voice_credentials: z.object({ server_url: z.string(), token: z.string() }) }),
  run: async ({ app, actor }, { interview_id }) => ({
    voice_credentials: await voiceCredentials(app, actor, interview_id),
  }),
  route: { at: 'POST /interviews/:interview/voice', names: shortIds, interviewToken: true },
});

export const recording = operation({
  summary: 'Returns the audio of a spoken answer.',
  scopes: ['interviews:read'],
  effect: 'read',
  input: z.object({ message_id: z.string() }),
  output: fileResult,
  run: ({ app, actor }, { message_id }) => getRecording(app, actor, message_id),
  route: { at: 'GET /messages/:message/recording', names: { message_id: 'message' } },
});
