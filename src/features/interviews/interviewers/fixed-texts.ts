import type { App } from '../../../platform/app/app.js';
import { textsFor } from '../../../platform/language/texts/index.js';
import { wordCount } from '../../../platform/language/words.js';
import { sliceOf } from '../../../platform/text.js';
import { castOf } from '../../studies/personas/cast.js';
import type { AnswerValue, Question } from '../../studies/spec/question.js';
import type { Spec } from '../../studies/spec/spec.js';
import { consentText, forgottenTexts, withFullStop } from '../consent.js';
import { labelsOf } from '../reading/choice.js';
import type { Hesitation } from '../reading/consent.js';
import { isGrave } from '../reading/cues.js';
import { type Fact, isFact } from '../reading/reading.js';
import { writeValue } from '../reading/values.js';
import { type Asking, type Confirmation, freshState, type Line, type Move } from '../state.js';
import { showsEmotion } from '../wording/wording.js';
import type { Briefing, Utterance } from './briefing.js';
import { factText } from './facts.js';

// The texts that are the same whoever interviews.

/** Said before any question: that this is an AI, and on a panel who is speaking. */
export function openingOf({ speaker }: Asking, { spec, state, transcript, interview, hearing }: Briefing): string[] {
  const { says } = textsFor(spec.language);
  const member = castOf(spec)[speaker] ?? castOf(spec)[0];
  if (state.current === null) {
    // The consent text has said so, unless it was left to a caller to show it.
    const told = interview.channel === 'web' || transcript.some(({ kind, seq }) => kind === 'consent' && seq > 0);
    const who = spec.panel ? [says.joins(member.name)] : told ? [] : [says.disclosure];
    return [...who, spec.welcome ?? member.welcome ?? says.welcome];
  }
  // A change of speaker would be a jarring thing to announce to someone who is worried, hurt or in a hurry.
  if (speaker === state.speaker || state.hurried || state.cared !== undefined || hearing.facts?.length) return [];
  return [state.used[speaker]?.turns ? says.returns(member.name) : says.joins(member.name)];
}

/** The question as its author wrote it, with how to answer a structured one. */
export function asWritten(
  { text, type, options, min, max }: Question,
  { spec, spoken }: Pick<Briefing, 'spec' | 'spoken'>,
): Omit<Utterance, 'lead'> {
  const { hints } = textsFor(spec.language);
  if (type === 'open') return { question: text };
  if (type === 'yes_no') return { question: text, hint: hints.yes_no };
  if (type === 'scale' || type === 'nps') return { question: text, hint: hints.scale(min, max) };
  if (spoken) return { question: text, hint: `${hints[type]} ${options.join('; ')}.` };
  const labels = labelsOf(options);
  return { question: text, hint: [hints[type], ...options.map((option, at) => `${labels[at]}) ${option}`)].join('\n') };
}

export function contactOf(spec: Spec): string {
  const { says } = textsFor(spec.language);
  return spec.support_contact ? says.support(withFullStop(spec.support_contact)) : says.noSupport;
}

/** The acknowledgement of something grave, then `choice`, then where to turn. */
function careOf({ spec, hearing: { cue }, reading }: Briefing, ...choice: string[]): string[] {
  const { says } = textsFor(spec.language);
  if (cue === 'crisis') return [says.care, ...choice, says.crisis, contactOf(spec)];
  const limit = reading.loss ? says.onlyListening : says.noChannel;
  return [cue === 'disclosure' ? says.disclosed : says.care, ...choice, limit, contactOf(spec)];
}

function shown(value: AnswerValue, { spec }: Briefing): string {
  const texts = textsFor(spec.language);
  if (typeof value === 'boolean') return value ? texts.yes : texts.no;
  return (Array.isArray(value) ? value.join(', ') : writeValue(value)) || texts.says.none;
}

/** A structured question that they have as good as answered, with that answer to confirm. */
export function suggesting(question: Question, value: AnswerValue, lead: string[], briefing: Briefing): Utterance {
  const { says } = textsFor(briefing.spec.language);
  // Where several may apply, they must see what else there is to choose.
  const options = Array.isArray(value) ? [asWritten(question, briefing).hint] : [];
  const hint = [...options, says.suggested(shown(value, briefing))].join(briefing.spoken ? ' ' : '\n');
  return { lead: [...lead, says.implied], question: question.text, hint };
}

const hesitationIn = (line?: Line): Hesitation | undefined =>
  line?.kind === 'control' ? JSON.parse(line.meta).about : undefined;

/** The answers to what a reply to the consent text asked. */
function answersBeforeConsent(app: Pick<App, 'env'>, { spec }: Briefing, line?: Line): string[] {
  const about = hesitationIn(line);
  const asked: Fact[] = line?.kind === 'control' ? (JSON.parse(line.meta).facts ?? []) : [];
  const facts = isFact(about) ? [about, ...asked.filter((fact) => fact !== 'other')] : asked;
  return [...new Set(facts.flatMap((fact) => factText(app, fact, spec, freshState(0))))];
}

const newestIn = ({ transcript }: Briefing): Line | undefined => transcript.findLast(({ pending }) => pending);

/** Why someone who has read the consent text has not agreed yet. Undefined if the whole text is due. */
export function hesitationOf(briefing: Briefing): Hesitation | undefined {
  const shown = briefing.transcript.some(({ kind }) => kind === 'consent');
  return shown ? hesitationIn(newestIn(briefing)) : undefined;
}

/** A fact that they asked for. Someone who asks again is not read the whole text again. */
function answerTo(app: Pick<App, 'env'>, fact: Fact, briefing: Briefing): string[] {
  const { spec, state, before, hearing, transcript } = briefing;
  // Once the language has changed, the reply itself is the answer.
  if (fact === 'language' && state.language !== before.language) return [];
  const { says } = textsFor(spec.language);
  // The consent text is easily skimmed, so only the answers to their questions before it count as told.
  const early = transcript.flatMap((line) => answersBeforeConsent(app, briefing, line));
  const texts = factText(app, fact, spec, state);
  const isFresh = (text: string): boolean => ![...briefing.asked, ...early].some((said) => said.includes(text));
  // These two open with the answer itself and then say whom to ask, which is worth hearing once.
  if (fact === 'other' || fact === 'reach') {
    const [answer = '', ...whom] = texts;
    const partly = fact === 'other' && (hearing.erased || hearing.facts?.some((each) => each !== fact));
    // Whoever invited them may be the very person whom they told of.
    const turnTo = state.cared === undefined ? whom.filter(isFresh) : [contactOf(spec)];
    return [partly ? says.cannotSayMore : answer, ...turnTo];
  }
  const fresh = texts.filter(isFresh);
  if (fresh.length === 0 && texts.length === 1) return texts;
  return fresh.length > 0 ? fresh : [says.asBefore, ...texts.slice(-1)];
}

/** What Earshot says first, whatever the move: what it did at the person's wish, and the facts that they asked for. */
export function responsesTo(app: Pick<App, 'env'>, move: Move, briefing: Briefing): string[] {
  const { spec, state, hearing, before } = briefing;
  const { says } = textsFor(spec.language);
  const { cue, facts = [], amended, added, erased } = hearing;
  if (move.kind === 'end' && move.ending === 'withdrawn') return [];
  const grave = isGrave(cue) && move.kind !== 'care' && move.kind !== 'end';
  // Someone who told of a loss before has not heard yet that a complaint goes nowhere from here.
  const warned = (): boolean => briefing.reading.loss || briefing.asked.some((said) => said.includes(says.noChannel));
  const again = (): string[] =>
    cue === 'disclosure'
      ? [says.disclosedAgain, ...(warned() ? [] : [says.noChannel]), says.mayLeave]
      : [says.careAgain, contactOf(spec)];
  const changed = amended !== undefined;
  const erasing = move.kind === 'confirm' && move.confirm.what === 'retract';
  // A farewell itself says how much is left.
  const answers = facts
    .toSorted((a, b) => Number(a === 'other') - Number(b === 'other'))
    .flatMap((fact) => (fact === 'length' && move.kind === 'end' ? [] : answerTo(app, fact, briefing)));
  // A question that came with their consent is answered before anything is asked of them.
  const withConsent = before.phase === 'consent' && 'question' in move;
  return [
    ...(withConsent ? answersBeforeConsent(app, briefing, newestIn(briefing)) : []),
    ...(grave ? (state.cared === undefined ? careOf(briefing) : again()) : []),
    ...(erased ? [erased.length > 0 ? says.erased : says.notFound] : []),
    ...(changed ? [says.amended(shown(amended, briefing))] : []),
    ...(added && !changed && !isGrave(cue) ? [before.awaiting === 'closing' ? says.corrected : says.added] : []),
    // What two facts share is said once, at the end.
    ...answers.filter((text, at) => at === answers.lastIndexOf(text) && !(erasing && text === says.canErase)),
    ...(facts.length > 0 && briefing.reading.request === 'skip' && move.kind === 'ask' ? [says.skipped] : []),
  ];
}

function confirming(confirm: Confirmation, briefing: Briefing): string {
  const { says, code } = textsFor(briefing.spec.language);
  if (confirm.what === 'value') return says.didYouMean(shown(confirm.value, briefing));
  if (confirm.what !== 'retract') return says.confirm[confirm.what];
  const quoted = (all: string[]): string =>
    [...new Set(all)].map((words) => (code === 'de' ? `„${words}“` : `“${words}”`)).join(', ');
  const opening = (text: string, more: number): string =>
    text.match(new RegExp(`[^\\s“”„"]{1,40}(?: [^\\s“”„"]{1,40}){0,${more}}`, 'u'))?.[0] ?? '…';
  // A long passage is named by its opening, since it may be painful to read again.
  const shortly = (passage: string): string =>
    wordCount(passage) > 16 ? `${opening(passage, 7)} …` : opening(passage, 20);
  const [parts, wholes]: [string[], string[]] = [[], []];
  for (const { seq, text } of briefing.transcript.filter((line) => confirm.messages.includes(line.seq))) {
    const own = confirm.passages?.filter((passage) => passage.seq === seq) ?? [];
    parts.push(...own.map(({ start, end }) => shortly(sliceOf(text, start, end))));
    if (own.length === 0) wholes.push(opening(text, 9));
  }
  return [
    parts.length > 0 && says.confirmErasePart(quoted(parts)),
    wholes.length > 0 && says.confirmErase(quoted(wholes)),
  ]
    .filter(Boolean)
    .join(' ');
}

/** The whole consent text, or one line and its question for someone who has read it and hesitates. */
function askingConsent(app: Pick<App, 'env'>, briefing: Briefing): string[] {
  const { spec, notice } = briefing;
  const { consent } = textsFor(spec.language);
  const about = hesitationOf(briefing);
  if (!about) return [consentText(spec, notice, app)];
  return isFact(about)
    ? [...answersBeforeConsent(app, briefing, newestIn(briefing)), consent.knowing]
    : [consent[about]];
}

function farewell(
  { ending, cause }: Extract<Move, { kind: 'end' }>,
  { spec, state, before, hearing, interview }: Briefing,
): string[] {
  const { says } = textsFor(spec.language);
  const anonymous = spec.privacy === 'anonymous';
  // A study's own closing may be cheerful.
  if (ending === 'completed' && (state.cared !== undefined || isGrave(hearing.cue))) return [says.gentleEnd];
  if (ending === 'completed')
    return [
      spec.closing ?? castOf(spec)[0].closing ?? (before.awaiting === 'closing' ? says.thanksForAll : says.completed),
    ];
  if (ending === 'screened_out') return [says.screenedOut];
  if (ending === 'withdrawn')
    return cause === 'forget' ? forgottenTexts(spec, interview) : [cause === 'full' ? says.full : says.declined];
  const kept = anonymous ? says.stoppedAnonymous : says.stopped;
  const why = cause === 'timeout' ? says.silent : cause === 'unread' ? says.unread : undefined;
  const first = why ?? (ending === 'partial' ? kept : says.left);
  return anonymous ? [first] : [first, says.rejoin];
}

/** The text for a move that asks nothing. These make promises, so no model words them. */
export function fixedText(app: Pick<App, 'env'>, move: Exclude<Move, Asking>, briefing: Briefing): string[] {
  const { spec, hearing } = briefing;
  const { says } = textsFor(spec.language);
  if (move.kind === 'end') {
    if (move.ending === 'withdrawn') return farewell(move, briefing);
    const sympathy =
      hearing.value === undefined && showsEmotion(hearing.said, textsFor(spec.language))
        ? says.sympathy.slice(0, 1)
        : [];
    return [...(isGrave(hearing.cue) ? careOf(briefing) : sympathy), ...farewell(move, briefing)];
  }
  if (move.kind === 'care') return careOf(briefing, hearing.cue === 'crisis' ? says.careChoice : says.disclosedChoice);
  if (move.kind === 'confirm') return [confirming(move.confirm, briefing)];
  if (move.kind === 'playback')
    return [hearing.objects ? says.whatToCorrect : briefing.before.played_back ? says.anythingElse : says.playback];
  return move.kind === 'consent' ? askingConsent(app, briefing) : [says.paused];
}
