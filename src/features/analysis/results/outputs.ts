import type { Span } from '../../../platform/language/spans.js';
import { termsOf } from '../../../platform/language/terms.js';
import { textsFor } from '../../../platform/language/texts/index.js';
import { plain, shareIn, wordCount } from '../../../platform/language/words.js';
import { guessValue, readValue } from '../../interviews/reading/values.js';
import type { OutputField } from '../../studies/spec/outputs.js';
import { type AnswerValue, type Question, questionSchema } from '../../studies/spec/question.js';
import type { Spec } from '../../studies/spec/spec.js';
import type { Answer } from '../corpus/corpus.js';
import { coveringWords, coversOf } from '../corpus/counted-words.js';
import { segment, sentencesIn } from '../corpus/segment.js';
import type { InterviewSummary, Quote } from './schemas.js';

export type Output = InterviewSummary['outputs'][number];

export function quoteOf({ id }: Pick<Answer, 'id'>, { start, end, quote }: Span): Quote {
  return { message_id: id, start, end, quote };
}

/** A value as the field's type, or undefined when it is not one. Models and assistants give every value as text. */
export function typed({ type, options }: OutputField, value: AnswerValue): AnswerValue | undefined {
  const text = [value].flat().join(', ').trim();
  if (type === 'choice') return options.find((option) => option.toLowerCase() === text.toLowerCase());
  if (type === 'number') return /^-?\d+(\.\d+)?$/.test(text) ? Number(text) : undefined;
  if (type === 'boolean') return /^(true|yes|false|no)$/i.test(text) ? /^[ty]/i.test(text) : undefined;
  return text || undefined;
}

/** The one number in a sentence. "8 out of 10" holds one, and "2 or 3" holds two. */
function numberIn(sentence: string, language: string): number | undefined {
  const found = sentence
    .replace(/(?<=\d) ?(?:\/|out of|von) ?\d+/g, '')
    .match(/(?<![\p{L}\d.,])-?\d+(?:[.,]\d+)*[kK]?(?![\p{L}\d])/gu);
  if (found?.length !== 1) return undefined;
  const digits = language === 'en' ? found[0].replaceAll(',', '') : found[0].replaceAll('.', '').replace(',', '.');
  const number = Number(digits.replace(/k$/i, 'e3'));
  return Number.isFinite(number) ? number : undefined;
}

function readFrom(field: OutputField, answer: Answer, language: string): Output | undefined {
  const { name, type, options } = field;
  const sentences = sentencesIn(answer.evidence);
  const [first] = sentences;
  const given = answer.value === undefined ? undefined : typed(field, answer.value);
  if (first && given !== undefined) return { name, value: given, source: quoteOf(answer, first) };
  const closed: Question = {
    ...questionSchema.parse({ text: name }),
    id: name,
    options,
    type: type === 'choice' ? 'single' : 'yes_no',
  };
  const read = (text: string): AnswerValue | undefined => {
    if (type === 'text') return text;
    if (type === 'number') return numberIn(text, language);
    // The sentence is shown beside the value, so an option that it names without doubt or denial is enough.
    const stated = !/[?？]/.test(text) && !textsFor(language).values.hedge.test(plain(text));
    return readValue(closed, text, language)?.value ?? (stated ? guessValue(closed, text, language) : undefined);
  };
  for (const span of type === 'text'
    ? segment(answer.evidence, language)
    : sentences.slice(0, type === 'boolean' ? 1 : 3)) {
    const value = read(span.quote);
    if (value !== undefined) return { name, value, source: quoteOf(answer, span) };
  }
  return undefined;
}

/** The answers to the question that the field names, or else to the one that is closest to its name and description. */
function answersFor(field: OutputField, answers: Answer[], { questions }: Spec, language: string): Answer[] {
  const named = questions.find(({ id, text }) => id === field.question || text === field.question);
  if (named) {
    return answers.flatMap((answer) => {
      if (answer.question_id === named.id) return answer;
      if (coversOf(answer, named.id).length === 0) return [];
      return { ...answer, evidence: coveringWords(answer, named.id), value: undefined };
    });
  }
  const wanted = [field.question, field.description, field.name.replaceAll('_', ' ')].map(
    (text) => new Set(termsOf(text ?? '', language)),
  );
  const scored = answers.map((answer) => {
    const asked = new Set(
      termsOf(questions.find(({ id }) => id === answer.question_id)?.text ?? answer.asked, language),
    );
    return { answer, score: Math.max(...wanted.map((terms) => shareIn(terms, asked))) };
  });
  const best = Math.max(0.5, ...scored.map(({ score }) => score));
  return scored.filter(({ score }) => score === best).map(({ answer }) => answer);
}

/** Reads output fields by rule. What is not plainly said stays empty. */
export function readOutputs(answers: Answer[], spec: Spec, language: string): Output[] {
  return spec.outputs.map((field) => {
    const candidates = answersFor(field, answers, spec, language);
    // For a free-text field, prefer the reason that follows a bare "7" to the number itself.
    const worded =
      field.type === 'text' ? candidates.filter(({ quotable, text }) => quotable && wordCount(text) > 1) : [];
    for (const answer of [...worded, ...candidates]) {
      const output = readFrom(field, answer, language);
      if (output) return output;
    }
    return { name: field.name, value: null, source: null };
  });
}
