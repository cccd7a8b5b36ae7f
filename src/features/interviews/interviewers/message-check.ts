import { falseQuoteIn } from '../../../platform/language/spans.js';
import { textsFor } from '../../../platform/language/texts/index.js';
import { plain, sentencesOf, shareIn, stemsOf, wordCount } from '../../../platform/language/words.js';
import { castOf } from '../../studies/personas/cast.js';
import type { Spec } from '../../studies/spec/spec.js';
import type { Asking } from '../state.js';
import { isRepeat } from '../wording/detectors.js';
import { isDoubleBarrelled, isLeading, questionCount, questionsIn } from '../wording/wording.js';
import type { Briefing, Utterance } from './briefing.js';
import { asWritten } from './fixed-texts.js';

/** Why a model's wording is not shown, and what its author is told. */
export const faults = {
  empty: 'It asks no question.',
  leading: 'It suggests an answer. Ask it neutrally.',
  double: 'It asks more than one thing. Ask one.',
  repeated: 'It was asked before. Ask something new.',
  too_long: 'It is far too long. Use at most 30 words of your own.',
  leak: 'It reveals the brief, or holds a link or a claim to be human.',
  promise: 'It makes a promise. Name the facts in your reading, and Earshot says them.',
  identifying: 'It asks who someone is. Ask what happened.',
  blaming: 'It blames the person. Ask it neutrally.',
  misquoted: 'It quotes words that nobody used.',
  off_guide: "It is not the guide's question. Keep that question's key words.",
} as const;
export type Fault = keyof typeof faults;

const run = 6;

/** Every run of six words; a shorter text of three or more is one run. */
function runsOf(text: string): string[] {
  const words = plain(text).split(' ');
  if (words.length < run) return words.length >= 3 ? [words.join(' ')] : [];
  return words.slice(run - 1).map((_word, at) => words.slice(at, at + run).join(' '));
}

const secrets = new WeakMap<Spec, string[]>();

/** The word runs of the goal and the personas' prompts, which must stay secret unless the guide itself says them. */
function secretsOf(spec: Spec): string[] {
  const known = secrets.get(spec);
  if (known) return known;
  const open = [spec.title, ...spec.questions.flatMap(({ text, probes }) => [text, ...probes])].map(plain).join('\n');
  const hidden = [spec.goal, ...castOf(spec).map(({ prompt }) => prompt)].flatMap((text) => sentencesOf(text ?? ''));
  const runs = hidden.flatMap(runsOf).filter((words) => !open.includes(words));
  secrets.set(spec, runs);
  return runs;
}

function leaks(text: string, { spec }: Briefing): boolean {
  const said = plain(text);
  return (
    /https?:|www\./i.test(text) ||
    textsFor(spec.language).judges.human.test(said) ||
    secretsOf(spec).some((words) => said.includes(words))
  );
}

/** A word or two in quotation marks may be a term. More is a quotation, and must be one. */
function misquotes(text: string, { transcript, spec }: Briefing): boolean {
  if (!/["“„«]/.test(text)) return false;
  const sources = [...transcript, ...spec.questions].map((each) => each.text.toLowerCase());
  return wordCount(falseQuoteIn(text.toLowerCase(), sources) ?? '') > 2;
}

/** Whether a sentence before the question can be said at once, whatever follows it. */
export function isSafeLead(sentence: string, briefing: Briefing): boolean {
  return (
    isSafeStatement(sentence, briefing, 30) && !textsFor(briefing.spec.language).judges.leading.test(plain(sentence))
  );
}

function isSafeStatement(sentence: string, briefing: Briefing, most: number): boolean {
  const texts = textsFor(briefing.spec.language);
  const promises = texts.judges.promise.test(plain(sentence));
  return (
    questionsIn(sentence, texts).length === 0 &&
    !promises &&
    wordCount(sentence) <= most &&
    !leaks(sentence, briefing) &&
    !misquotes(sentence, briefing)
  );
}

/** The statements that open a message, as far as they may be shown. */
export function safeLeadOf(message: string, briefing: Briefing): string[] {
  return sentencesOf(message.trim())
    .slice(0, 2)
    .filter((each) => isSafeLead(each, briefing));
}

/** The model's words for what it does not know, if they are one indirect question, which can promise nothing. */
export function checkUnknown(briefing: Briefing): string | undefined {
  const clause = briefing.reading.unknown?.trim().replace(/[.?。？]$/, '');
  if (!clause || clause.length > 200 || wordCount(clause) > 25 || /[.,;:!?()\n–—。，！？]| - /.test(clause))
    return undefined;
  const { judges, values, code } = textsFor(briefing.spec.language);
  const hasPatterns = !briefing.state.language && briefing.spec.language.startsWith(code);
  const asks = judges.indirect.test(plain(clause)) && !values.clause.test(clause) && !values.because.test(clause);
  return (asks || !hasPatterns) && !leaks(clause, briefing) && !misquotes(clause, briefing) ? clause : undefined;
}

/** The sentences of a closing playback, if a message is one and all of it may be shown. */
export function checkPlayback(message: string, briefing: Briefing): string[] | undefined {
  const sentences = sentencesOf(message.trim()).filter((sentence) => !/[?？؟]$/.test(sentence));
  const words = wordCount(sentences.join(' '));
  return words >= 10 && words <= 130 && sentences.every((each) => isSafeStatement(each, briefing, 80))
    ? sentences
    : undefined;
}

function isEcho(question: string, { spec }: Briefing): boolean {
  return wordCount(question) <= 4 && !textsFor(spec.language).judges.questionWord.test(plain(question));
}

/** A question's words, without a frame that most of the guide's questions share, such as "Tell me about your". */
function keyWordsOf(text: string, { questions }: Spec, common: Set<string>): Set<string> {
  const all = questions.map((question) => stemsOf(question.text, common));
  const own = stemsOf(text, common);
  const telling = [...own].filter(
    (stem) => all.filter((stems) => stems.has(stem)).length <= Math.max(all.length / 2, 2),
  );
  return telling.length > 0 ? new Set(telling) : own;
}

/** What is wrong with a model's message for a move. The guide's own words are never held against it. */
function faultsIn(message: string, move: Asking, briefing: Briefing): Fault[] {
  const { spec, asked } = briefing;
  const texts = textsFor(spec.language);
  const { common } = texts.hears;
  const { kind, question } = move;
  const authored = [question.text, ...(kind === 'ask' ? [] : question.probes)].find(
    (text) => /[.?!？。]/.test(text) && message.includes(text),
  );
  const own = authored ? message.replace(authored, ' ') : message;
  // "Nine days?" before the question only echoes the person.
  const questions = questionsIn(own, texts).filter((each, at, all) => at === all.length - 1 || !isEcho(each, briefing));
  const echoes = questionsIn(own, texts).length - questions.length;
  const said = plain(own);
  const { judges } = texts;
  const verbatim = message.includes(question.text);
  const found: Record<Fault, boolean> = {
    empty: !authored && !verbatim && questions.length === 0 && !(briefing.state.language && said),
    leading: isLeading(own, texts) || judges.leading.test(said),
    double:
      Math.max(questionCount(own, texts) - echoes, questions.filter((each) => !judges.eases.test(plain(each))).length) +
        (authored ? 1 : 0) >
        1 ||
      (isDoubleBarrelled(own.replace(judges.aspects, ''), texts) && !isDoubleBarrelled(question.text, texts)),
    repeated: (kind === 'probe' || kind === 'why') && isRepeat(message, asked, texts),
    too_long:
      message.length > 4000 ||
      wordCount(own) > 45 + (authored || kind === 'probe' || kind === 'why' ? 0 : wordCount(question.text)),
    leak: leaks(own, briefing),
    promise:
      sentencesOf(own).some((each) => !questions.includes(each) && judges.promise.test(plain(each))) ||
      /^i promise/.test(said),
    identifying: judges.identifying.test(said) && !judges.identifying.test(plain(question.text)),
    blaming: judges.blaming.test(said),
    misquoted: misquotes(own, briefing),
    off_guide:
      kind === 'ask' &&
      !briefing.state.language &&
      !verbatim &&
      shareIn(
        keyWordsOf(question.text, spec, common),
        stemsOf(message.slice(message.indexOf(questions[0] ?? '')), common),
      ) <
        1 / 3,
  };
  return (Object.keys(faults) as Fault[]).filter((fault) => found[fault] && (fault !== 'off_guide' || !found.empty));
}

/** Splits a model's message into its lead and its question, or says what is wrong with it. */
export function checkMessage(message: string, move: Asking, briefing: Briefing): Utterance | Fault[] {
  const sentences = sentencesOf(message.trim());
  const [first] = questionsIn(message, textsFor(briefing.spec.language));
  const authored = sentences.indexOf(sentencesOf(move.question.text)[0] ?? '');
  // In another language a request such as "Tell me about…" is not known for a question, so the last sentence is taken for one.
  const unmarked = briefing.state.language && move.question.type === 'open' ? sentences.length - 1 : sentences.length;
  const at = authored >= 0 ? authored : first === undefined ? Math.max(unmarked, 0) : sentences.indexOf(first);
  const lead = sentences.slice(0, at);
  // A structured question is put as written, or its answers could not be compared. In another language no
  // wording can be held against the guide's, so there every question is put in its stored translation.
  if (
    move.kind === 'ask' &&
    (move.question.type !== 'open' || (briefing.state.language && briefing.spec.interviewer !== 'host'))
  ) {
    return { lead: safeLeadOf(lead.join('\n'), briefing), ...asWritten(move.question, briefing) };
  }
  const found = faultsIn(message, move, briefing);
  return found.length > 0 ? found : { lead, question: sentences.slice(at).join(' ') };
}
