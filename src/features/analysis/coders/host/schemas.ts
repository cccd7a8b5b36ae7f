import { z } from 'zod';
import { citedQuote, findingTypes, proposedSummary } from '../../results/schemas.js';

const text = (most: number): z.ZodString => z.string().trim().min(1).max(most);
const ids = z.array(z.string());

export const submission = z.object({
  categories: z
    .array(
      z.object({
        name: text(200),
        definition: text(2000),
        rule: text(2000),
        replaces: ids.optional(),
        background: z.boolean().optional(),
      }),
    )
    .optional(),
  codes: z
    .array(z.object({ category: z.string(), passages: ids.max(1000) }))
    .max(300)
    .optional(),
  read: ids.optional(),
  file_rest: z.boolean().optional(),
  units: z
    .array(
      z.object({
        ...citedQuote,
        category: z.string().optional(),
        paraphrase: z.string().optional(),
        generalization: z.string().optional(),
        sentiment: z.number().optional(),
      }),
    )
    .max(1000)
    .optional(),
  no_units: ids.optional().describe('Messages that hold no evidence'),
  assignments: z.array(z.object({ category: z.string(), unit_ids: ids })).optional(),
  findings: z
    .array(
      z.object({
        type: z.enum(findingTypes),
        title: text(300),
        description: text(2000).optional(),
        unit_ids: ids,
        against: ids.optional(),
        neither: ids.optional(),
        category: z.string().optional(),
      }),
    )
    .max(100)
    .optional(),
  summaries: z.array(proposedSummary).max(100).optional(),
  finish: z.boolean().optional(),
});
export type Submission = z.output<typeof submission>;

export const receipt = z.object({
  unit_ids: z.array(z.string().nullable()).describe('For each unit sent; null if refused'),
  refused: ids,
  messages_left: z.number(),
  finished: z.boolean(),
});
export type Receipt = z.output<typeof receipt>;

export const batchInput = z.object({
  cursor: z.string().max(500).optional(),
  sample: z.boolean().optional().describe('Random interviews, for a large study'),
  category: z.string().optional().describe('Reviews this one'),
});

const rows = z.array(z.looseObject({}));
export const batchView = z.object({
  instructions: z.string(),
  categories: rows,
  messages: rows,
  units: rows,
  messages_left: z.number(),
  next_cursor: z.string().nullable(),
});
export type Batch = z.output<typeof batchView>;
