import { EarshotError } from '../../platform/errors.js';
import type { Interview } from '../../platform/store/database.js';
import { lengthOf } from '../../platform/text.js';
import type { State } from './state.js';

export const longestAnswer = 100_000;

export function checkAnswer(text: string): void {
  if (!/[^\s\p{Cc}\p{Cf}]/u.test(text))
    throw new EarshotError('invalid_input', 'The answer is empty. Send some words, or "skip".');
  if (lengthOf(text) > longestAnswer) {
    const limit = longestAnswer.toLocaleString('en');
    throw new EarshotError('too_large', `The answer is over ${limit} characters. Send it in several messages.`);
  }
}

export function stateOf(interview: Interview): State {
  if (interview.state === null) throw finishedError(interview);
  return JSON.parse(interview.state);
}

export function finishedError({ status }: Pick<Interview, 'status'>): EarshotError {
  const remedy =
    status === 'partial' || status === 'abandoned' ? 'Join the study again to go on.' : 'It takes no more answers.';
  return new EarshotError('interview_finished', `This interview has finished (${status.replace('_', ' ')}). ${remedy}`);
}

export function noInterview(): EarshotError {
  return new EarshotError('not_found', 'There is no such interview here. Check the id, or join the study to get one.');
}
