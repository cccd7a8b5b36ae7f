import { textsFor } from '../../../platform/language/texts/index.js';
import { plain, sentencesOf, wordCount } from '../../../platform/language/words.js';
import type { Question } from '../../studies/spec/question.js';
import { probeKinds } from '../../studies/spec/style.js';
import { progressOf } from '../engine/coverage.js';
import { admitsNotKnowing, isGrave } from '../reading/cues.js';
import type { Asking, Move } from '../state.js';
import { isYesNo, showsEmotion } from '../wording/wording.js';
import type { Briefing, Utterance } from './briefing.js';
import { earlierWords, isAnswered } from './earlier-answers.js';
import { echoOf } from './echo.js';
import { asWritten } from './fixed-texts.js';
import { guideProbes, probeFor, whyOf } from './probes.js';

/** Picks the phrase that has been used least, so that none is repeated too often. */
function leastUsed(phrases: string[], { asked }: Briefing): string[] {
  const uses = (phrase: string): number => asked.filter((text) => text.includes(phrase)).length;
  return phrases.toSorted((a, b) => uses(a) - uses(b)).slice(0, 1);
}

/** Whether `responsesTo` has something to say, which then needs no reaction beside it. */
function isRespondedTo({ hearing: { cue, facts = [], amended, added, erased } }: Briefing): boolean {
  return isGrave(cue) || facts.length > 0 || amended !== undefined || added === true || erased !== undefined;
}

/** A few words on what was just said. */
export function reactionTo(move: Asking, briefing: Briefing): string[] {
  const { spec, state, hearing } = briefing;
  const texts = textsFor(spec.language);
  const { says } = texts;
  const { said, cue } = hearing;
  if (state.current === null || isRespondedTo(briefing)) return [];
  if (cue === 'steering') return leastUsed(says.steering, briefing);
  if (!said && (state.phase === 'paused' || hearing.value !== undefined))
    return move.kind === 'ask' ? says.noted.slice(0, 1) : [];
  if (cue || !said || !briefing.reading.answers) return leastUsed(says.noMatter, briefing);
  if (hearing.value === undefined && showsEmotion(said, texts)) return leastUsed(says.sympathy, briefing);
  if (move.kind !== 'ask') return [];
  if (state.cared !== undefined) return says.noted.slice(0, 1);
  return leastUsed(wordCount(said) < 8 ? says.noted : says.thanks, briefing);
}

/** A sentence before the next question, on where the interview stands or what the person said about it earlier. */
function bridgeTo({ question, speaker }: Asking, briefing: Briefing): string[] {
  const { spec, state, lastRound } = briefing;
  const texts = textsFor(spec.language);
  const { says } = texts;
  if (question.type === 'open') {
    const then = echoOf(lastRound.get(question.id) ?? '', question.text, texts);
    if (then) return [says.lastRound(then)];
    const earlier = earlierWords(question, briefing);
    if (earlier) return [says.earlier(earlier)];
  }
  if (state.current === null || speaker !== state.speaker) return [];
  const { answered, total } = progressOf(spec, state);
  if (total > 2 && answered === total - 1) return [says.last];
  if (total >= 8 && answered === Math.floor(total / 2)) return [says.halfway];
  const before = spec.questions.find(({ id }) => id === state.current);
  // Where each topic has one question, saying so every time would be tiresome.
  const hadSeveral = spec.questions.filter(({ topic }) => topic === before?.topic).length > 1;
  return before?.topic !== question.topic && hadSeveral ? leastUsed(says.turns, briefing) : [];
}

/** The question that is still open: the last follow-up if there was one, else the guide's. */
function openQuestion(question: Question, briefing: Briefing): Omit<Utterance, 'lead'> {
  const last = briefing.transcript.findLast(({ kind }) => ['ask', 'revisit', 'probe', 'why'].includes(kind));
  if (!last || last.kind === 'ask' || last.kind === 'revisit') return asWritten(question, briefing);
  const own = sentencesOf(last.text)
    .slice(-(JSON.parse(last.meta).question_sentences ?? 1))
    .join(' ');
  return /[.?!？。]$/.test(own) ? { question: own } : asWritten(question, briefing);
}

function rephrased(question: Question, briefing: Briefing): Utterance {
  const { spec, state, asked } = briefing;
  const texts = textsFor(spec.language);
  const { rephrase } = texts;
  const written = asWritten(question, briefing);
  if (state.questions[question.id]?.probes) {
    if (question.type !== 'open') return { lead: [rephrase.why], question: question.text };
    const probe = openQuestion(question, briefing).question ?? question.text;
    const general = [...probeKinds, 'afterYes' as const].some((kind) => texts.probes[kind].includes(probe));
    if (general || probe === question.text) return { lead: [rephrase.probe], question: question.text };
    return { lead: [isYesNo(probe, texts) ? rephrase.closed : rephrase.plainly], question: probe };
  }
  const rewritten = rephrase.rules
    .filter(([from]) => from.test(question.text))
    .map(([from, to]) => question.text.replace(from, to));
  const other = [question.clarify, ...(question.type === 'open' ? rewritten : [])].find(
    (text) => text && !asked.some((said) => said.includes(text)),
  );
  if (other) return { lead: [rephrase.lead], ...written, question: other };
  if (question.type !== 'open') return { lead: [rephrase.nearest], ...written };
  if (isYesNo(question.text, texts)) return { lead: [rephrase.closed], ...written };
  const instance = guideProbes(question, briefing).find(
    ({ text }) => !texts.judges.pointsBack.test(plain(text)) && wordCount(text) > 4,
  );
  return instance
    ? { lead: [rephrase.lead, rephrase.instance], question: instance.text }
    : { lead: [rephrase.plainly], ...written };
}

/** Words any move except a follow-up, which `chooseGuided` words as it chooses it. */
export function wordGuided(move: Asking, briefing: Briefing): Utterance {
  const { kind, question } = move;
  const { says } = textsFor(briefing.spec.language);
  if (kind === 'ask') {
    const touched = question.type === 'open' && isAnswered(question.text, briefing) ? [says.touched] : [];
    return { lead: [...bridgeTo(move, briefing), ...touched], ...asWritten(question, briefing) };
  }
  if (kind === 'revisit') return { lead: [says.revisit], ...asWritten(question, briefing) };
  if (kind === 'rephrase') return rephrased(question, briefing);
  if (kind === 'resume') return { lead: [says.back], ...openQuestion(question, briefing) };
  if (kind === 'redirect') return { lead: reactionTo(move, briefing), ...openQuestion(question, briefing) };
  if (kind !== 'retry') return { lead: [], question: whyOf(question, briefing) };
  const { said, cue } = briefing.hearing;
  const screening =
    question.screen_out.length > 0 && (!said || cue !== undefined || briefing.reading.request === 'skip');
  return { lead: [screening ? says.needed : says.unreadable], ...asWritten(question, briefing) };
}

/** Chooses by rule: a follow-up if the answer calls for one, else the next question that is not answered already. */
export function chooseGuided(briefing: Briefing): { move: Move; probe?: Utterance } {
  const { moves, interview, hearing } = briefing;
  const asks = moves.filter((move): move is Asking => 'question' in move);
  const follow = asks.find(({ kind }) => kind === 'probe');
  const admitted = interview.respondent === 'agent' && admitsNotKnowing(hearing.said);
  const probe = follow && !admitted ? probeFor(follow, briefing) : undefined;
  if (probe && follow) return { move: follow, probe };
  return { move: asks.findLast(({ passing }) => passing?.every(({ text }) => isAnswered(text, briefing))) ?? moves[0] };
}
