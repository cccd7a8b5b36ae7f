import { z } from 'zod';
import { ofStudy, operation } from '../../../platform/operation/operation.js';
import { paint } from '../../../platform/terminal/print.js';
import { answerText } from '../rendering/terminal.js';
import { answerView, askInput } from '../results/answer-schemas.js';

const rows = z.array(z.looseObject({}));

export const ask = operation({
  summary:
    'Answers your question from what participants said, with quotes and counts; with no model, the closest quotes.',
  scopes: ['interviews:read'],
  effect: 'repeatable',
  input: askInput.extend(ofStudy.shape),
  output: answerView,
  run: async ({ app, actor, deadline }, { study, ...input }) =>
    (await import('./ask.js')).askStudy(app, actor, study, input, deadline),
  route: { at: 'POST /studies/:study/ask' },
  tool: {
    name: 'ask_study',
    untrusted: true,
    unlisted: ['respondent'],
    output: z.looseObject({ answer: z.string(), people: z.number(), quotes: rows }),
  },
  command: {
    usage: 'ask <study> <question...>',
    fields: { question: z.array(z.string()).describe('What you want to know') },
    toInput: ({ question }) => ({ question: question.join(' ') }),
    text: (answer) => answerText(answer, paint),
  },
});
