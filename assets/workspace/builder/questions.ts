import type { Choice, Question, QuestionType } from '../../../src/surfaces/dashboard/contract.js';

export const hasOptions = (type: QuestionType): boolean => ['single', 'multiple', 'ranking'].includes(type);

const filled = (lines: string[] = []): string[] => lines.filter((line) => line.trim());

/** The id is random, so that it is never that of a removed question whose answers are still stored. */
export function newQuestion(type: QuestionType = 'open', topic?: string): Question {
  const id = `c${Math.random().toString(36).slice(2, 8)}`;
  return { id, text: '', type, topic, probes: [], options: ['', ''], min: 1, max: 5, depth: type === 'open' ? 2 : 1 };
}

/** The ends of a question that is answered with a number. */
export function rangeOf({ type, min = 1, max = 5 }: Question): [number, number] | undefined {
  if (type === 'nps') return [0, 10];
  return type === 'scale' ? [min, max] : undefined;
}

/** The answers that a question offers. */
export function answersTo(question: Question): Choice[] {
  const { type, options } = question;
  const range = rangeOf(question);
  if (range) return Array.from({ length: range[1] - range[0] + 1 }, (_, at) => range[0] + at);
  if (type === 'yes_no') return [true, false];
  return hasOptions(type) ? filled(options).map((option) => option.trim()) : [];
}

export function answerText(answer: Choice): string {
  return typeof answer === 'boolean' ? (answer ? 'Yes' : 'No') : `${answer}`;
}

/** A card keeps what was typed under another type, in case the researcher goes back to it. That is not sent. */
export function toSend(question: Question): Question {
  const { type, topic, clarify, probes, options, screen_out } = question;
  return {
    ...question,
    topic: topic?.trim() || undefined,
    clarify: clarify?.trim() || undefined,
    probes: filled(probes),
    options: hasOptions(type) ? filled(options) : [],
    screen_out: screen_out?.filter((answer) => answersTo(question).includes(answer)),
  };
}
