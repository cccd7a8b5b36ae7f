import { z } from 'zod';
import { selectionShape } from '../../coding/options.js';
import { quoteView } from './schemas.js';

export const askInput = z.object({
  question: z.string().trim().min(1, 'must not be empty').max(1000),
  by: z.string().max(200).optional().describe('Compares by "round", a segment or a closed question'),
  save: z.boolean().optional().describe('Keeps it as findings'),
  ...selectionShape,
});
export type AskInput = z.input<typeof askInput>;

const quotes = z.array(
  quoteView.extend({
    interview_id: z.string(),
    participant: z.string(),
    respondent: z.enum(['person', 'agent']),
    question: z.string().nullable(),
  }),
);

export const answerView = z.object({
  question: z.string(),
  answer: z.string().describe('The statements with their counts. With no model, only what was found'),
  unanswered: z.string().nullable().describe('What the statements leave unanswered. Say it before them'),
  people: z.number().describe('Participants whose words bear on a statement. With no model, those who are quoted'),
  of: z.number().describe('Participants whose answers were searched'),
  respondent: z.enum(['person', 'agent']),
  quotes,
  statements: z.array(
    z.object({
      text: z.string(),
      people: z.number(),
      opposed: z.number(),
      mixed: z.number(),
      quotes,
      opposing_quotes: quotes,
      groups: z.array(z.object({ name: z.string(), people: z.number(), of: z.number() })),
    }),
  ),
  produced_by: z.string().describe('"local", or the name of a model'),
  saved: z.boolean(),
  notes: z.array(z.string()),
});
export type AnswerView = z.output<typeof answerView>;
