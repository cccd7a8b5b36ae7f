import { z } from 'zod';
import { line } from '../studies/spec/question.js';

export const coders = ['local', 'claude', 'host'] as const;
/** `model` is another name for `claude`, which results keep. */
export const coderNames = [...coders, 'model'] as const;
export const modes = ['inductive', 'deductive', 'mixed'] as const;
export const abstractions = ['low', 'medium', 'high'] as const;
const mostCodes = 200;

const codeSchema = z.object({
  name: line(200),
  definition: z.string().trim().max(2000).optional(),
  rule: z.string().trim().max(2000).optional(),
  example: z.string().trim().max(2000).optional(),
});
export const codebookSchema = z
  .array(codeSchema)
  .min(1, 'a codebook needs at least one code')
  .max(mostCodes, `a codebook has at most ${mostCodes} codes`)
  .refine((codes) => new Set(codes.map(({ name }) => name.toLowerCase())).size === codes.length, 'names must differ');
export type Code = z.output<typeof codeSchema>;
export type Codebook = Code[];

/** Chooses interviews, for an analysis or for recall. */
export const selectionShape = {
  respondent: z.enum(['person', 'agent']).optional(),
  round: z.int32().min(1).optional(),
};

export const analysisInput = z.object({
  coder: z.enum(coderNames).optional().describe('Default: model (or claude) if set up, else local. host: you code.'),
  goal: line(4000).optional().describe("Sets the study's research goal"),
  mode: z.enum(modes).optional().describe('Default: deductive with a codebook, else inductive'),
  codebook: codebookSchema.optional(),
  abstraction: z.enum(abstractions).default('medium'),
  min_frequency: z.int32().min(1).default(2).describe('Units that a new category needs in mixed mode'),
  min_trust: z.number().min(0).max(100).optional(),
  ...selectionShape,
  budget_tokens: z.int32().min(1).optional(),
  fresh: z.boolean().optional().describe('model: also code again what an earlier run coded'),
});
export type AnalysisInput = z.input<typeof analysisInput>;

/** A run's settings, with the defaults filled in. */
export const runOptions = analysisInput.required({ mode: true }).extend({ coder: z.enum(coders) });
export type RunOptions = z.output<typeof runOptions>;

export const runStatuses = ['running', 'awaiting_host', 'completed', 'failed'] as const;

export const runView = z.object({
  id: z.string(),
  study: z.string(),
  coder: z.enum(coders),
  status: z.enum(runStatuses),
  phase: z.string(),
  percent: z.number(),
  error: z.string().nullable(),
  expected_tokens: z.number().nullable().describe('What a model will roughly read and write'),
  created_at: z.string(),
});
export type RunView = z.output<typeof runView>;
