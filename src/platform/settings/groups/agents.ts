import { z } from 'zod';
import { defineSettings, wholeNumber } from '../define.js';

export default defineSettings('AI agents', {
  EARSHOT_AGENT_STUDY: z
    .string()
    .trim()
    .toLowerCase()
    .optional()
    .describe('Opens agent registration, and names the study behind the AgentCast routes. That study admits agents.'),
  EARSHOT_AGENTS_PER_ADDRESS: wholeNumber
    .default(100)
    .describe('Agent registrations an hour from one address. 0 turns the limit off.'),
  EARSHOT_AGENTS_PER_WORKSPACE: wholeNumber
    .default(1000)
    .describe('New agents an hour in one workspace, while its registration is open. 0 turns the limit off.'),
});
