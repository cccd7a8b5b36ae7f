import { type Texts, textsFor } from '../../../platform/language/texts/index.js';
import { plain, readLength, wordCount } from '../../../platform/language/words.js';
import type { AnswerValue, Question } from '../../studies/spec/question.js';
import { readChoice } from './choice.js';
import { yesOrNo } from './cues.js';
import { readNumber } from './number.js';

/** A value as a person would type it. In a list, an option with a comma or a quotation mark is quoted. */
export function writeValue(value: AnswerValue): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (!Array.isArray(value)) return `${value}`;
  return value.map((option) => (/[,"]/.test(option) ? `"${option.replaceAll('"', '""')}"` : option)).join(', ');
}

/** The reverse of `writeValue` for choices, so that a control's value never rests on a guess. */
function readWritten({ type, options }: Question, text: string): AnswerValue | undefined {
  if (type === 'single') return options.find((option) => option === text);
  const left = new Map(options.map((option) => [option, `${writeValue([option])}, `]));
  const chosen: string[] = [];
  for (let rest = `${text}, `; rest !== ''; ) {
    const [option, written] = [...left].find(([, each]) => rest.startsWith(each)) ?? [];
    if (option === undefined || written === undefined) return undefined;
    chosen.push(option);
    left.delete(option);
    rest = rest.slice(written.length);
  }
  return chosen;
}

function readIn(question: Question, text: string, texts: Texts): { value: AnswerValue; bare: boolean } | undefined {
  if (question.type === 'yes_no') {
    const value = yesOrNo(text, texts);
    return value === undefined ? undefined : { value, bare: wordCount(text) <= 3 };
  }
  const read = question.options.length > 0 ? readChoice(question, text, texts) : readNumber(question, text, texts);
  const idle = (word: string): boolean => word === '' || texts.values.padding.has(word);
  return read && { value: read.value, bare: plain(read.rest).split(' ').every(idle) };
}

/** Reads a structured answer from typed or spoken text. `bare` means that the text holds nothing but the value. */
export function readValue(
  question: Question,
  text: string,
  language: string,
): { value: AnswerValue; bare: boolean } | undefined {
  if (question.type === 'open') return undefined;
  const written = question.options.length > 0 ? readWritten(question, text.trim()) : undefined;
  if (written !== undefined) return { value: written, bare: true };
  const said = text.trim().slice(0, readLength);
  const read = readIn(question, said, textsFor(language));
  // `writeValue` writes yes and no in English, whatever the language.
  return read ?? (/^(yes|no)$/i.test(said) ? readIn(question, said, textsFor('en')) : undefined);
}
