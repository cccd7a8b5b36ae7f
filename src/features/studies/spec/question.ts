import { z } from 'zod';

export const questionTypes = ['open', 'yes_no', 'scale', 'nps', 'single', 'multiple', 'ranking'] as const;
export type QuestionType = (typeof questionTypes)[number];

export const line = (most: number): z.ZodString => z.string().trim().min(1, 'must not be empty').max(most);

/** A structured answer: yes or no, a number, one option, or options (in order, for a ranking). */
export const answerValue = z.union([z.boolean(), z.number(), z.string(), z.array(z.string())]);
export type AnswerValue = z.output<typeof answerValue>;

export const mostOptions = 25;
export const mostOptionChars = 300;

const choiceTypes: QuestionType[] = ['single', 'multiple', 'ranking'];

/** YAML 1.2 reads a bare `no` as text. */
export function asYesOrNo<T>(value: T): T | boolean {
  return /^(yes|no)$/i.test(`${value}`) ? /^y/i.test(`${value}`) : value;
}

/** Whether a value is an answer, or one of the choices in an answer, that a question can have. */
export function canHave(
  { type, options, min, max }: { type: QuestionType; options: string[]; min: number; max: number },
  value: unknown,
): boolean {
  if (type === 'yes_no') return typeof value === 'boolean';
  if (type === 'scale' || type === 'nps') return typeof value === 'number' && value >= min && value <= max;
  return type !== 'ranking' && typeof value === 'string' && options.includes(value);
}

export const questionSchema = z
  .strictObject({
    id: z
      .string()
      .regex(/^[a-z][\w-]{0,39}$/i, 'must be a letter, then letters, digits, - or _')
      .optional()
      .describe('Names the question across edits. Default: q1, q2, …'),
    text: line(1500).describe('What is asked.'),
    topic: line(200).optional().describe('The topic that it belongs to.'),
    required: z.boolean().default(true).describe('An optional question is dropped when time runs short.'),
    depth: z.number().int().min(0).max(5).default(2).describe('The most follow-ups.'),
    probes: z.array(line(1500)).max(50).default([]).describe('Follow-ups to prefer.'),
    clarify: line(1500).optional().describe('Another way to put it, for someone who asks what it means.'),
    hands_on: z
      .boolean()
      .default(false)
      .describe('A task to carry out. An AI agent must record what it did, or that it could not.'),
    type: z.enum(questionTypes).default('open').describe('Anything but `open` is followed by an open "why".'),
    options: z
      .array(line(mostOptionChars))
      .max(mostOptions)
      .default([])
      .describe('For `single`, `multiple` and `ranking`.'),
    min: z.number().int().min(0).max(9).default(1).describe('The low end of a `scale`.'),
    max: z.number().int().min(1).max(10).default(5).describe('The high end of a `scale`.'),
    screen_out: z
      .array(z.union([z.boolean(), z.number(), z.string()]))
      .max(25)
      .default([])
      .describe('Answers to a structured question that end the interview politely.'),
    ask_if: z
      .strictObject({
        question: z.string().describe('The id of an earlier structured question.'),
        is: z
          .preprocess(
            (given) => [given].flat(),
            z
              .array(z.union([z.boolean(), z.number(), z.string()]))
              .min(1)
              .max(25),
          )
          .describe('One of its answers, or a list of them.'),
      })
      .optional()
      .describe('Asks this only after one of these answers.'),
  })
  .transform((question) => ({
    ...question,
    ...(question.type === 'nps' && { min: 0, max: 10 }),
    ...(question.type === 'yes_no' && {
      screen_out: question.screen_out.map(asYesOrNo),
    }),
  }))
  .superRefine(({ type, options, min, max, screen_out }, context) => {
    const fault = (field: string, message: string): void =>
      context.addIssue({ code: 'custom', path: [field], message });
    const isChoice = choiceTypes.includes(type);
    if (isChoice && options.length < 2) fault('options', `a ${type} question needs at least two options`);
    if (!isChoice && options.length > 0) fault('type', 'options need the type single, multiple or ranking');
    if (new Set(options.map((option) => option.toLowerCase())).size < options.length) fault('options', 'must differ');
    if (min >= max) fault('max', 'must be above min');
    if (!screen_out.every((value) => canHave({ type, options, min, max }, value)))
      fault('screen_out', 'must list answers that this question can have');
  });

export type Question = Omit<z.output<typeof questionSchema>, 'id'> & { id: string };

/** Whom a question is put to, for a researcher. It is undefined if that is everyone. */
export function conditionOf({ ask_if }: Pick<Question, 'ask_if'>, all: { id: string }[]): string | undefined {
  const answers = ask_if?.is.map((answer) => (typeof answer === 'boolean' ? (answer ? 'yes' : 'no') : answer));
  return (
    ask_if && `only after ${answers?.join(' or ')} to question ${all.findIndex(({ id }) => id === ask_if.question) + 1}`
  );
}
