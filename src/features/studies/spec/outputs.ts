import { z } from 'zod';
import { line } from './question.js';

const outputTypes = ['text', 'number', 'boolean', 'choice'] as const;

export const outputSchema = z
  .strictObject({
    name: z
      .string()
      .regex(/^[a-z]\w{0,39}$/i, 'must be a letter, then letters, digits or _')
      .describe('Names the field in reports and webhooks.'),
    description: line(500).optional().describe('What to look for, as a question or a phrase.'),
    type: z.enum(outputTypes).default('text').describe('The kind of value.'),
    options: z.array(line(75)).max(25).default([]).describe('For `choice`.'),
    question: line(1500).optional().describe('The id or text of the question whose answers hold it.'),
  })
  .refine(({ type, options }) => (type === 'choice' ? options.length >= 2 : options.length === 0), {
    path: ['options'],
    error: 'a choice needs at least two options, and no other type takes any',
  });
export type OutputField = z.output<typeof outputSchema>;

/** The study settings for analysis. */
export const analysisShape = {
  min_group: z
    .number()
    .int()
    .min(1)
    .max(1000)
    .default(3)
    .describe('The fewest people in a summary or a segment; in an anonymous study, also before any transcript shows.'),
  outputs: z
    .array(outputSchema)
    .max(30)
    .default([])
    .refine((all) => new Set(all.map(({ name }) => name)).size === all.length, 'each name must differ')
    .describe('Typed fields to extract from each interview, each with the words that it was read from.'),
};
