import { type Texts, textsFor } from '../../../platform/language/texts/index.js';
import { plain } from '../../../platform/language/words.js';
import { controlIn } from './controls.js';
import { type Fact, isFact } from './reading.js';

/** Why someone has not agreed yet. It is all that is kept of what they wrote. */
export type Hesitation = Fact | 'later' | 'unsure';

const thumbsUp = /👍|✅|👌|:(?:\+1|thumbsup|white_check_mark|ok_hand):/gu;
const yesElsewhere = /^(?:s[ií]|oui|sim|ja|tak|da|да|так|evet|はい|是|好|同意|네|نعم|हाँ)$/u;

const patternsFor = (language: string): Texts['agreeing'][] => [textsFor(language).agreeing, textsFor('en').agreeing];

const isHesitant = (text: string): boolean => /[?…🤔😬🤷]|\.\./u.test(text) || text.length > 300;

function wordsOf(text: string): string {
  return plain(
    text
      .slice(0, 300)
      .replace(thumbsUp, ' yes ')
      .replace(/:skin-tone-\d:/g, '')
      .replace(/👎|❌|:(?:-1|thumbsdown):/gu, ' no '),
  );
}

/** Whether a text says yes, and nothing else. */
export function isPlainYes(text: string, language: string): boolean {
  const said = wordsOf(text);
  const agrees =
    yesElsewhere.test(said) || patternsFor(language).some(({ yes, whole }) => yes.test(said) && whole.test(said));
  return agrees && !isHesitant(text);
}

type WordList = 'outright' | 'willing' | 'harmless' | 'takesBack' | 'doubt' | 'no' | 'hurry';

/** The tests that every reading of a reply to the consent text shares. Each takes words from `wordsOf`. */
interface Tests {
  has(list: WordList, words: string): boolean;
  topicOf(words: string): Hesitation | undefined;
  isOutright(words: string): boolean;
  declines(words: string): boolean;
}

function testsFor(language: string): Tests {
  const all = patternsFor(language);
  const has: Tests['has'] = (list, words) => all.some((patterns) => patterns[list].test(words));
  return {
    has,
    topicOf: (words) => all.flatMap(({ topics }) => topics).find(([, pattern]) => pattern.test(words))?.[0],
    isOutright: (words) => isPlainYes(words, language) && has('outright', words),
    declines: (words) => controlIn(words, 'consent', language) === 'decline',
  };
}

/**
 * Reads a reply to the consent text. No model may see it, since nothing is agreed yet. It is a yes only if its words
 * plainly are, so a condition, a doubt or a question never is.
 */
export function readConsent(text: string, language: string): 'consent' | 'decline' | Hesitation | undefined {
  const said = wordsOf(text);
  const all = patternsFor(language);
  const { has, topicOf, isOutright, declines } = testsFor(language);
  // Being short of time is a remark, and no condition.
  const unhurried = (words: string): string => all.reduce((rest, { hurry }) => rest.replace(hurry, ''), words).trim();
  const clauses = text
    .slice(0, 300)
    .split(/[,.!;–—\n]|\s-\s/)
    .map((clause) => unhurried(wordsOf(clause)))
    .filter(Boolean);
  const isYes = (words = ''): boolean => isPlainYes(words, language);
  const agreeing = clauses.filter(isYes);
  const closes = isOutright(wordsOf(text.split(/[.!]\s+/).at(-1) ?? ''));
  const outright = closes || (isYes(clauses.find((words) => !has('harmless', words))) && agreeing.some(isOutright));
  // No list holds every way to take a yes back. So it must have the last word, say that they are willing, or come only
  // with remarks that are known to be harmless.
  const stands =
    closes ||
    agreeing.some((words) => has('willing', words)) ||
    clauses.every((words) => isYes(words) || has('harmless', words));
  const refuses = clauses.some(declines);
  const rest = unhurried(said);
  const chats =
    outright &&
    stands &&
    !refuses &&
    !has('takesBack', rest) &&
    (closes || !topicOf(rest)) &&
    topicOf(rest) !== 'later';
  if (!isHesitant(text) && (chats || isYes(rest))) return 'consent';
  const about = topicOf(said);
  if (about) return about;
  // A question is never met with a request for a plain yes or no.
  if (text.includes('?') && !isPlainYes(text.replaceAll('?', ''), language)) return 'other';
  if (text.includes('?')) return 'unsure';
  if (outright || has('doubt', said) || said.split(' ').some((word) => word === 'yes' || yesElsewhere.test(word)))
    return 'unsure';
  // "Fine, not that it matters" is no refusal, and no plain yes either.
  return has('no', said) ? (isYes(clauses[0]) ? 'unsure' : 'decline') : undefined;
}

/**
 * Whether someone who was asked once more opens with an outright yes and takes nothing back. They are not asked a third
 * time because of a remark or a question that follows it.
 */
export function insistsOnYes(text: string, language: string): boolean {
  const { has, isOutright, declines } = testsFor(language);
  const sentences = text.split(/[.!?\n]/).map(wordsOf);
  const opening = (sentences[0] ?? '').split(' ');
  return (
    [1, 2].some((count) => isOutright(opening.slice(0, count).join(' '))) &&
    // In the sentence of the yes itself, a question or a word such as "when" may be a condition.
    !/^[^.!\n]*\?/.test(text) &&
    !has('doubt', opening.join(' ')) &&
    !isHesitant(text.replaceAll('?', '')) &&
    !sentences.some((words) => has('takesBack', words) || declines(words))
  );
}

/** The facts that answer a reply to the consent text: one for each thing asked, and the length for someone in a hurry. */
export function factsAskedIn(text: string, language: string): Fact[] {
  const { has, topicOf } = testsFor(language);
  const questions = text.slice(0, 300).match(/[^.!?]+\?/g) ?? [];
  const asked = questions
    .flatMap((question) => question.split(/,? (?:and|und) /))
    .map((part) => topicOf(wordsOf(part)))
    .flatMap((topic): Fact[] => (isFact(topic) ? [topic] : []));
  if (has('hurry', wordsOf(text))) asked.push('length');
  return asked.length === 0 && questions.length > 0 ? ['other'] : [...new Set(asked)];
}
