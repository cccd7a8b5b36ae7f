import { sentimentOf } from '../../../platform/language/sentiment.js';
import { textsFor } from '../../../platform/language/texts/index.js';
import { readLength } from '../../../platform/language/words.js';
import type { Row } from '../../../platform/store/database.js';
import type { Spec } from '../../studies/spec/spec.js';
import type { ReplyMeta, TurnNotes } from '../reply.js';
import { type AntiPattern, detect, type Exchange } from '../wording/detectors.js';

/** An interviewer's message, with what it replied to and how it is judged. */
export interface Turn extends Exchange {
  message: Row<'messages'>;
  notes: TurnNotes & Partial<ReplyMeta>;
  /** The sentiment of the answer before it, or null if there was none. */
  sentiment: number | null;
  flags: AntiPattern[];
}

const unjudged = ['pause', 'care', 'confirm', 'playback', 'end'];

/** Reads a transcript turn by turn. It is done when asked for, so it follows edits and costs a turn nothing. */
export function turnsIn(messages: Row<'messages'>[], spec: Spec): Turn[] {
  const texts = textsFor(spec.language);
  const turns: Turn[] = [];
  let heard = '';
  let followUps = 0;
  for (const message of messages) {
    if (message.kind === 'answer') heard = `${heard}\n${message.text}`.trim().slice(0, readLength);
    if (message.role !== 'interviewer' || message.kind === 'consent' || message.kind === 'notice') continue;
    const notes: Turn['notes'] = JSON.parse(message.meta);
    const question = spec.questions.find(({ id }) => id === message.question_id);
    const exchange: Exchange = {
      // A list of options is not the interviewer's talk.
      text:
        notes.expects && question && message.text.includes(question.text)
          ? message.text.slice(0, message.text.indexOf(question.text) + question.text.length)
          : message.text,
      heard,
      // Only the engine's own messages say what move they are.
      kind: notes.act && message.kind,
      topic: question?.topic,
      depthLeft: notes.depth_left,
      followUps,
      spoken: notes.spoken,
    };
    const flags = unjudged.includes(exchange.kind ?? '') ? [] : detect(exchange, turns, texts);
    turns.push({ ...exchange, message, notes, flags, sentiment: heard ? sentimentOf(heard, spec.language) : null });
    followUps = message.kind === 'ask' ? 0 : followUps + Number(message.kind === 'probe' || message.kind === 'why');
    heard = '';
  }
  return turns;
}
