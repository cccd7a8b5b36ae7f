import { textsFor } from '../../../platform/language/texts/index.js';
import { plain } from '../../../platform/language/words.js';
import type { InterviewStatus } from '../../../platform/store/tables/core.js';
import type { Control } from '../state.js';

/**
 * A control counts only as the whole message: "I had to stop using it" is an answer.
 * The English words work in every language.
 */
export function controlIn(text: string, status: InterviewStatus, language: string): Control | undefined {
  const trimmed = text.trim();
  if (trimmed.length > 60) return undefined;
  const said = plain(trimmed);
  const matches = (control: Control | 'greeting'): boolean =>
    [textsFor(language), textsFor('en')].some(({ controls }) => controls[control].test(said));
  // "Ok?" and "okay..." are no consent.
  if (status === 'consent' && /[?…]|\.\.|\p{Extended_Pictographic}/u.test(trimmed) && matches('consent'))
    return undefined;
  const possible: Control[] = ['skip', 'pause', 'stop', 'forget'];
  if (status === 'consent') possible.push('consent', 'decline');
  else possible.push('resume');
  const away = status !== 'consent' && status !== 'active';
  return possible.find(matches) ?? (away && matches('greeting') ? 'resume' : undefined);
}
