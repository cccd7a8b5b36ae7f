import { z } from 'zod';
import { defineSettings, httpUrl, wholeNumber } from '../define.js';

export default defineSettings('Claude', {
  ANTHROPIC_API_KEY: z.string().trim().optional().describe('Turns on the `claude` interviewer and coder.'),
  ANTHROPIC_BASE_URL: httpUrl.optional().describe('A compatible server, without /v1. It too turns `claude` on.'),
  EARSHOT_MODEL: z.string().default('claude-sonnet-5-5').describe('The model that interviews and codes.'),
  EARSHOT_MODEL_TIMEOUT_MS: wholeNumber
    .min(1)
    .default(20_000)
    .describe('How long a turn waits for the model before `guided` words it.'),
  EARSHOT_MODEL_CONCURRENCY: wholeNumber
    .min(2)
    .default(256)
    .describe('Model calls in flight for each process. Analysis takes at most half, and waits behind live turns.'),
});
