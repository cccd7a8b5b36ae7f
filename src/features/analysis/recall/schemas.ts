import { z } from 'zod';
import { pageInput } from '../../../platform/paging.js';
import { selectionShape } from '../../coding/options.js';
import { quoteView } from '../results/schemas.js';

export const recallInput = z.object({
  query: z
    .string()
    .trim()
    .min(1, 'must not be empty')
    .max(1000)
    .describe('Words or a question; "quoted words" must all occur in that order'),
  study: z.string().optional().describe('Default: every study that you may read'),
  ...selectionShape,
  question_id: z.string().optional(),
  interview_id: z.string().optional(),
  limit: z.int().min(1).max(100).default(10),
  cursor: pageInput.shape.cursor,
});

export const recalled = z.object({
  results: z.array(
    quoteView.extend({
      interview_id: z.string(),
      study: z.string(),
      participant: z.string(),
      respondent: z.enum(['person', 'agent']),
      question: z.string().nullable(),
      match: z.enum(['words', 'meaning']),
    }),
  ),
  next_cursor: z.string().nullable(),
});
export type Recalled = z.output<typeof recalled>;
