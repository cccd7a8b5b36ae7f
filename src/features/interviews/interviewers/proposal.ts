import { type MoveName, steer } from '../engine/steering.js';
import type { Move } from '../state.js';
import type { Briefing, Utterance } from './briefing.js';
import { asWritten, suggesting } from './fixed-texts.js';
import { checkMessage, checkPlayback, type Fault, safeLeadOf } from './message-check.js';

/** What a model or a host would like to do next. */
export interface Proposal {
  move: MoveName;
  question?: string;
  message: string;
}

/** The move that stands, with the proposed words if they may be shown and else their faults. */
export interface Verdict {
  move: Move;
  words?: Utterance;
  faults?: Fault[];
}

/** Holds a proposal against the plan that its own reading led to. Undefined if the rules do not allow its move. */
export function judge({ move: name, question, message }: Proposal, briefing: Briefing): Verdict | undefined {
  const [first] = briefing.moves;
  const move = steer(briefing, name, question);
  if (!move) return undefined;
  if (move.kind === 'playback' && move !== first) {
    const lead = briefing.interview.respondent === 'person' ? checkPlayback(message, briefing) : undefined;
    return lead ? { move, words: { lead } } : { move: first };
  }
  // A correction of the playback is said back, so that the person knows how it was understood.
  const corrects = briefing.before.awaiting === 'closing' && (briefing.hearing.added || briefing.reading.goesOn);
  const acknowledges = move.kind === 'care' && briefing.hearing.cue === 'disclosure';
  if (acknowledges || (corrects && (move.kind === 'end' || move.kind === 'playback')))
    return { move, words: { lead: safeLeadOf(message, briefing) } };
  if (!('question' in move)) return { move, words: { lead: [] } };
  const suggested = briefing.reading.implied?.find((each) => each.question === move.question.id)?.value;
  // The answer would be shown in the study's language, which someone who changed language may not read.
  const readable = briefing.interview.respondent === 'person' && !briefing.state.language;
  if (move.kind === 'ask' && suggested !== undefined && readable)
    return {
      move: { ...move, suggested },
      words: suggesting(move.question, suggested, safeLeadOf(message, briefing), briefing),
    };
  // What is put again after a structured question or a change of mind is put as written.
  const reworded = name === 'clarify' || move.kind === 'rephrase' || question === move.question.id;
  const again = !['ask', 'probe', 'why'].includes(move.kind);
  if (again && (!reworded || move.kind === 'revisit')) return { move };
  if (again && briefing.state.awaiting === 'value') {
    const lead = name === 'clarify' ? safeLeadOf(message, briefing) : [];
    return lead.length > 0 || briefing.reading.unknown
      ? { move, words: { lead, ...asWritten(move.question, briefing) } }
      : { move };
  }
  const checked = checkMessage(message, move, briefing);
  if (!Array.isArray(checked)) return { move, words: checked };
  // A sound question that is not the guide's is a follow-up. But if its author says that it is the guide's, it may be, and
  // the answer would then be filed under the wrong question.
  const follow =
    `${checked}` === 'off_guide' && question !== move.question.id
      ? briefing.moves.find(({ kind }) => kind === 'probe')
      : undefined;
  const asFollowUp = follow && 'question' in follow && checkMessage(message, follow, briefing);
  return asFollowUp && !Array.isArray(asFollowUp) ? { move: follow, words: asFollowUp } : { move, faults: checked };
}
