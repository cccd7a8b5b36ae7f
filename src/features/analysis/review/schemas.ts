import { z } from 'zod';
import { line } from '../../studies/spec/question.js';

// The schemas for correcting, comparing and verifying. They are apart so that an operation can load its code lazily.

const category = line(200).describe("A category's id or name");
export const renameInput = z.object({
  category,
  name: line(200),
  definition: line(2000).optional(),
  rule: line(2000).optional(),
});
export const mergeInput = z.object({
  categories: z.array(category).min(1).max(200),
  into: line(200).describe('A category, or a new name'),
});
export const recodeInput = z.object({
  unit_id: z.string(),
  category: line(200).nullable().describe('A category, a new name, or null for none'),
});
export const corrected = z.object({ analysis_id: z.string(), category_id: z.string().nullable() });

export const kappaInput = z.object({
  first: z.string().optional().describe("An analysis's id. Default: the one before the second"),
  second: z.string().optional().describe('Default: the latest'),
});
export const agreementView = z.object({
  first: z.string(),
  second: z.string(),
  kappa: z.number(),
  agreement: z.number(),
  answers: z.number(),
  pairs: z.array(z.object({ first: z.string(), second: z.string() })).describe('Categories taken to be the same'),
});

export const verification = z.object({
  analysis_id: z.string(),
  ok: z.boolean(),
  findings: z.number(),
  units: z.number(),
  /** Units, and the quotes in interview summaries and output fields. */
  quotes: z.number(),
  faults: z.array(z.string()),
});
