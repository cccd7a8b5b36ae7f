import type { Row } from '../../../platform/store/database.js';
import type { Spec } from '../../studies/spec/spec.js';
import type { Plan } from '../engine/engine.js';
import type { Reading } from '../reading/reading.js';
import type { Line, Move, State } from '../state.js';

/** Everything that an interviewer needs in order to word a turn. */
export interface Briefing extends Plan {
  interview: Row<'interviews'>;
  spec: Spec;
  /** The state before the new messages. */
  before: State;
  /** The same turn, planned with another reading of the new messages. */
  withReading(reading: Reading): Briefing;
  /** The messages that the interviewer may refer to. */
  transcript: Line[];
  /** All that the interviewer has said, only so that nothing is asked twice. */
  asked: string[];
  /** What this person answered to each question in their last round. */
  lastRound: Map<string, string>;
  /** The channel's addition to the consent text. */
  notice?: string;
  /** How an agent described itself. */
  context?: string;
  spoken?: boolean;
}

/** A message in its parts: the sentences that lead in, the one question, and a hint on how to answer. */
export interface Utterance {
  lead: string[];
  question?: string;
  hint?: string;
}

export interface Wording extends Utterance {
  move: Move;
  /** `claude`, `guided`, `host`, or `earshot` for a fixed text. */
  produced_by: string;
  /** Why `guided` stood in. */
  fallback?: string;
  model?: string;
  /** The faults of the model's wordings that were refused before anyone saw them. */
  refused?: string[];
}

export interface WordingOptions {
  signal?: AbortSignal;
  /** The reply will be spoken, so it should be shorter and free of layout. */
  spoken?: boolean;
  /**
   * Called with each checked sentence, in order, before the reply is committed. Together they make the reply.
   * If another message arrives meanwhile, the reply is worded afresh and they begin again.
   */
  onSentence?: (sentence: string, speaker?: string) => void;
}

export function textOf({ lead, question, hint }: Utterance, spoken = false): string {
  const said = lead.join(' ');
  if (spoken) return [said, question, hint].filter(Boolean).join(' ');
  const opening = [said, question].filter(Boolean).join(said.length > 80 ? '\n\n' : ' ');
  return hint ? `${opening}\n${hint}` : opening;
}
