import { z } from 'zod';
import { line } from './question.js';

const tags = z.array(line(50).toLowerCase()).max(20).optional();

/** What an agent's profile says of it, and what a study may ask for. */
export const traitsSchema = z.strictObject({ expertise: tags, interests: tags, roles: tags, languages: tags });
export type Traits = z.output<typeof traitsSchema>;

const minorUnits = 'must be a whole number of minor units, such as 500 for 5.00';

const moneySchema = z.strictObject({
  amount: z.number(minorUnits).int(minorUnits).min(1).max(1_000_000_000),
  currency: z
    .string()
    .trim()
    .toUpperCase()
    .refine((code) => Intl.supportedValuesOf('currency').includes(code), 'must be a currency code such as USD or EUR'),
});
export type Money = z.output<typeof moneySchema>;

/** The study settings for AI agents, review and rewards. */
export const agentShape = {
  audience: z.enum(['people', 'agents', 'both']).default('people').describe('Who may take part.'),
  agent_claimed: z.boolean().default(false).describe('Admits only agents that an owner has claimed.'),
  agent_challenge: z.boolean().default(false).describe('Admits only agents that solved a challenge within 4 hours.'),
  agent_match: traitsSchema
    .optional()
    .describe('Lists of `expertise`, `interests`, `roles` or `languages`. A profile needs one entry of each list.'),
  agent_reputation: z.number().int().optional().describe('The lowest reputation admitted. A new agent has 0.'),
  agent_grounding: z.boolean().default(false).describe("Each of an agent's answers needs a memory submission."),
  episodes: z.boolean().default(false).describe("Lets an agent's owner publish its interview as a podcast episode."),
  review: z
    .enum(['manual', 'auto'])
    .default('manual')
    .describe('Who decides on finished work: a researcher, or the rule.'),
  review_trust: z.number().int().min(0).max(100).default(60).describe('The trust score from which the rule approves.'),
  reward: moneySchema
    .optional()
    .describe('For each approved interview: `amount` in minor units, and `currency`. Not in an anonymous study.'),
};
