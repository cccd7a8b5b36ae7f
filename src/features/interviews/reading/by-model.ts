import { z } from 'zod';
import { anchor } from '../../../platform/language/spans.js';
import { wordCount } from '../../../platform/language/words.js';
import type { AnswerValue, Question } from '../../studies/spec/question.js';
import { type Line, type Request, requests } from '../state.js';
import { earlierAnswers, newWords, type Reader } from './by-rules.js';
import { type Cue, facts, type Given, type Place, type Reading } from './reading.js';
import { readValue, writeValue } from './values.js';

const labels = [
  'answer',
  'dont_know',
  'question',
  'recap',
  'not_understood',
  'correction',
  'continuation',
  'disclosure',
  'loss',
  'crisis',
  'hurry',
  'agrees',
  'goes_on',
  'off_topic',
  ...requests,
] as const;

/** What a model or a host says that the new messages mean. Small models leave fields out, so each has a default. */
export const reportSchema = z.object({
  is: z.array(z.enum(labels)).default([]),
  values: z.array(z.object({ question: z.string(), value: z.array(z.coerce.string()) })).default([]),
  under: z.string().default(''),
  covers: z.array(z.object({ question: z.string(), quote: z.string() })).default([]),
  asides: z.array(z.string()).default([]),
  erase: z.array(z.number()).default([]),
  erase_words: z.array(z.string()).default([]),
  facts: z.array(z.enum(facts)).default([]),
  unknown: z.string().default(''),
  language: z.string().default(''),
});
export type Report = z.output<typeof reportSchema>;

const cues: [(typeof labels)[number], Cue][] = [
  ['crisis', 'crisis'],
  ['disclosure', 'disclosure'],
  ['loss', 'disclosure'],
  ['dont_know', 'unsure'],
];

/** A value counts only if the question offers it. */
function offeredValue(question: Question, given: string[]): AnswerValue | undefined {
  const { type, options } = question;
  if (options.length === 0) return given.length === 1 ? readValue(question, given[0] ?? '', 'en')?.value : undefined;
  const chosen = [...new Set(given)].flatMap(
    (each) => options.find((option) => option.toLowerCase() === each.trim().toLowerCase()) ?? [],
  );
  if (chosen.length < new Set(given).size) return undefined;
  if (type === 'single') return chosen.length === 1 ? chosen[0] : undefined;
  return type === 'ranking' && chosen.length === 0 ? undefined : chosen;
}

function valuesIn(report: Report, { spec, state, transcript }: Reader, answers: boolean): Given[] {
  const last = newWords(transcript).findLast(({ meta }) => JSON.parse(meta).value !== undefined);
  const stored: AnswerValue | undefined = last && JSON.parse(last.meta).value;
  const found = new Map<string, Given>();
  if (stored !== undefined && state.current && answers)
    found.set(state.current, { question: state.current, value: stored });
  for (const given of report.values) {
    const question = spec.questions.find(({ id }) => id === given.question);
    const value = question && state.questions[question.id] ? offeredValue(question, given.value) : undefined;
    if (!question || value === undefined) continue;
    const open = question.id === state.current && state.awaiting === 'value';
    // A click or a bare value needs no reader, and an earlier value changes only when the person corrects it.
    if (open ? last?.kind === 'value' || !answers : !report.is.includes('correction')) continue;
    // Nobody is screened out on a model's word alone.
    const screens = question.screen_out.some((out) => [value].flat().includes(out));
    const agreed = open && stored !== undefined && writeValue(stored) === writeValue(value);
    found.set(question.id, { question: question.id, value, doubtful: screens && !agreed });
  }
  return [...found.values()];
}

/** Nobody passes a screening question on a model's suggestion. */
function impliedIn(report: Report, { spec, state }: Reader): Given[] {
  return report.values.flatMap((given) => {
    const question = spec.questions.find(({ id }) => id === given.question);
    if (!question || state.questions[question.id] || question.screen_out.length > 0) return [];
    const value = offeredValue(question, given.value);
    return value === undefined ? [] : [{ question: question.id, value }];
  });
}

function placeOf(quote: string, lines: Line[]): Place | undefined {
  for (const { seq, text } of lines.toReversed()) {
    const [span] = anchor(text, quote);
    if (span) return { seq, start: span.start, end: span.end };
  }
  return undefined;
}

/** A question is covered only by words that the person really gave as an answer. */
function coversIn(
  report: Report,
  { spec, state, transcript }: Reader,
  answers: boolean,
  asides: Place[],
): Reading['covers'] {
  if (report.covers.length === 0) return undefined;
  const lines = transcript.filter(({ kind, pending }) => kind === 'answer' && (answers || !pending));
  const apart = [
    ...asides,
    ...lines.flatMap(({ seq, meta }): Place[] =>
      (JSON.parse(meta).asides ?? []).map((span: Place) => ({ ...span, seq })),
    ),
  ];
  return report.covers.slice(0, 12).flatMap(({ question: id, quote }) => {
    const question = spec.questions.find((each) => each.id === id);
    const place = wordCount(quote) >= 3 ? placeOf(quote, lines) : undefined;
    if (!place || question?.type !== 'open' || question.hands_on || state.questions[id]) return [];
    const aside = apart.some(({ seq, start, end }) => seq === place.seq && start < place.end && place.start < end);
    return aside ? [] : [{ ...place, question: id }];
  });
}

/** A confirmed stop, pause or skip is now certain. A retraction is carried out, and `forget` waits for a plain yes. */
const confirmed = (request?: Request): Request | undefined => (request === 'retract' ? undefined : request);

const languageNames = new Intl.DisplayNames('en', { type: 'language', fallback: 'none' });

/** Keeps what can be checked of a model's reading. Anything that names no real question, option or words is dropped. */
export function readByModel(report: Report, reader: Reader): Reading {
  const { spec, state, transcript } = reader;
  const lines = newWords(transcript);
  const is = (label: (typeof labels)[number]): boolean => report.is.includes(label);
  const clicked = lines.some(({ kind }) => kind === 'value') && !is('correction');
  const closing = state.awaiting === 'closing';
  const named = report.under !== state.current || closing ? report.under : '';
  const under =
    (is('continuation') || is('correction')) && spec.questions.some(({ id }) => id === named && state.questions[id])
      ? named
      : undefined;
  const confirms = is('agrees') && state.confirm !== undefined;
  const direct = clicked || is('answer') || is('dont_know') || (is('agrees') && !closing && !confirms);
  const values = valuesIn(report, reader, direct);
  const adds = is('continuation') || (is('correction') && values.length === 0 && (under !== undefined || !closing));
  const answers = direct || adds || is('disclosure') || is('loss') || is('crisis');
  const asides = answers ? report.asides.slice(0, 6).flatMap((quote) => placeOf(quote, lines) ?? []) : [];
  const unknown = (is('question') && report.unknown) || undefined;
  const unanswered = unknown || (is('question') && report.facts.length === 0 && !is('not_understood'));
  const asked = [...report.facts.slice(0, 3), ...(unanswered ? ['other' as const] : [])];
  const aside = is('not_understood') ? 'unclear' : asked[0];
  const retracted = earlierAnswers(transcript).filter(({ seq }) => report.erase.includes(seq));
  const language = report.language.toLowerCase().split('-')[0] ?? '';
  return {
    answers,
    under: direct && !closing ? undefined : under,
    cue: cues.find(([label]) => is(label))?.[1] ?? (answers ? undefined : aside),
    request: confirms && state.confirm?.what !== 'value' ? confirmed(state.confirm?.what) : requests.find(is),
    confirms,
    goesOn: is('goes_on') || is('recap'),
    // Someone who is short of time is told how much is left.
    facts: [...new Set([...asked, ...(is('hurry') && !state.hurried ? ['length' as const] : [])])],
    unknown,
    loss: is('loss') && !is('disclosure'),
    values,
    implied: impliedIn(report, reader),
    covers: coversIn(report, reader, answers, asides),
    asides,
    erase: retracted.map(({ seq }) => seq),
    passages: retracted.flatMap(({ seq, text }) =>
      report.erase_words
        .slice(0, 6)
        .flatMap((quote) => anchor(text, quote).map(({ start, end }) => ({ seq, start, end }))),
    ),
    hurried: is('hurry'),
    objects: closing && is('correction') && !answers && values.length === 0,
    language: /^[a-z]{2,3}$/.test(language) && languageNames.of(language) ? language : undefined,
  };
}
