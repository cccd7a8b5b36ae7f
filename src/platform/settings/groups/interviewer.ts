import { z } from 'zod';
import { defineSettings, wholeNumber } from '../define.js';

export default defineSettings('Interviewer', {
  EARSHOT_HOST_WAIT_MS: wholeNumber
    .max(40_000)
    .default(30_000)
    .describe('How long a turn waits for an assistant that hosts the study before `guided` words it.'),
  EARSHOT_READING: z
    .enum(['encoder', 'patterns'])
    .default('encoder')
    .describe(
      'How `guided` reads short messages. `patterns` saves the memory of the encoder, and misses most requests.',
    ),
});
