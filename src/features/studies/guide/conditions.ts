// A line that begins "If yes, …" depends on the question before it, however it is indented.
import { fold } from '../../../platform/formats/text.js';
import type { Question } from '../spec/question.js';
import type { Closed } from './closed.js';

export interface Drafted extends Partial<Closed>, Pick<Question, 'ask_if'> {
  text: string;
  topic?: string;
  required: boolean;
  depth?: number;
  clarify?: string;
  probes: string[];
}

export interface Condition {
  /** Yes or no, or the options that it names. */
  is: boolean | string[];
  /** How a probe says it, in the guide's language. */
  lead: string;
}

const opening =
  /^[[(]?(?:if|(wenn|falls)) (?:(?:you|they|the \p{L}+) (?:answer(?:ed|s)?|sa(?:ys?|id)|chose|selected|is) )?(?:["“„']?(yes|ja)["”“']? (?=\p{L}[^,:]*$)|([^,:;?\])–—→]{1,80}?)(?: ?[,:;\])–—→…]+| -+>?|\.{3}|(?= (?:why|what|how|warum|wie)\b)) ?)(?:then |dann )?(.*)$/iu;
const backReference = / (?:to )?(?:the )?(?:above|(?:previous|last) question|that|this)$/i;

/** Splits a line into the condition that it puts on the answer to `before`, and the rest. */
export function conditionIn(line: string, before?: Drafted): { condition?: Condition; rest: string } {
  const [, german, bare, named = bare ?? '', rest = ''] = line.match(opening) ?? [];
  const answer = fold(named.replace(backReference, ''));
  const capital = rest.replace(/^\p{Ll}/u, (first) => first.toUpperCase());
  if (/^(?:yes|so|ja|no|not|nein|nicht)$/.test(answer)) {
    const is = !answer.startsWith('n');
    const lead = german ? `Wenn ${is ? 'ja' : 'nein'},` : `If ${is ? 'yes' : 'no'},`;
    return { condition: { is, lead }, rest: capital };
  }
  const options = !answer || before?.type === 'ranking' ? [] : (before?.options ?? []);
  const among = (names: string[]): string[] => options.filter((option) => names.map(fold).includes(fold(option)));
  const names = among([named]).length > 0 ? [named] : named.split(/ or | oder | ?\/ ?/);
  return among(names).length === names.length
    ? { condition: { is: among(names), lead: '' }, rest: capital }
    : { rest: line };
}

function answersFor({ is }: Condition, { type, options = [] }: Drafted): (boolean | string)[] {
  if (Array.isArray(is)) return is;
  if (type === 'yes_no') return [is];
  return type === 'single' ? options.filter((option) => (is ? /^(?:yes|ja)\b/i : /^(?:no|nein)\b/i).test(option)) : [];
}

/** Makes a question depend on `before`, one of `all`. Returns false if it became a probe, as it does after an open question. */
export function tieTo(before: Drafted, all: Drafted[], question: Drafted, condition: Condition): boolean {
  const is = answersFor(condition, before);
  // A closed question is followed by a "why" anyway, so a bare "why not?" takes its place.
  const isBare = before.type === 'yes_no' && !question.type && question.text.split(' ').length <= 3;
  if (is.length > 0 && !isBare) {
    question.ask_if = { question: `q${all.indexOf(before) + 1}`, is };
    return true;
  }
  const { text, type, options, min = 0, max = 10, probes } = question;
  const answers = options?.join(' / ') ?? (type === 'scale' || type === 'nps' ? `${min}-${max}` : undefined);
  const asked = answers && !text.includes(`${max}`) ? `${text} (${answers})` : text;
  before.probes.push(...[asked, ...probes].map((probe) => `${condition.lead} ${probe}`));
  return false;
}
