import type { App } from '../../../platform/app/app.js';
import { sentencesOf } from '../../../platform/language/words.js';
import { hasModel } from '../../../platform/models/ask.js';
import { speakerOf } from '../../studies/personas/cast.js';
import type { Move } from '../state.js';
import type { Briefing, Wording, WordingOptions } from './briefing.js';
import { fixedText, openingOf } from './fixed-texts.js';
import { chooseGuided, reactionTo, wordGuided } from './guided.js';
import { waitForHost } from './host.js';
import { type EarlySpeech, type Failure, wordByModel } from './model.js';
import { wantsWording } from './model-view.js';

export type { WordingOptions };

/** The `guided` interviewer's wording. It keeps a move that a model chose, unless that is a follow-up and it has none. */
export function guidedWording(briefing: Briefing, chosen?: Move, reacted = false): Wording {
  const { move, probe } =
    chosen && chosen.kind !== 'probe' ? { move: chosen, probe: undefined } : chooseGuided(briefing);
  if (!('question' in move)) return { move, lead: [], produced_by: 'earshot' };
  const { lead, ...question } = probe ?? wordGuided(move, briefing);
  const reacts = !reacted && ['ask', 'probe', 'why'].includes(move.kind);
  return { move, lead: [...(reacts ? reactionTo(move, briefing) : []), ...lead], ...question, produced_by: 'guided' };
}

/** Adds the fixed texts that no interviewer may leave out or change. `said` was heard already, and stays in front. */
export function withFixedTexts(
  app: Pick<App, 'env'>,
  wording: Wording,
  briefing: Briefing,
  said: string[] = [],
): Wording {
  const { move } = wording;
  const lead = 'question' in move ? [...openingOf(move, briefing), ...wording.lead] : fixedText(app, move, briefing);
  return { ...wording, lead: [...said, ...lead.filter((sentence) => !said.includes(sentence))] };
}

async function byModel(
  app: App,
  briefing: Briefing,
  signal?: AbortSignal,
  early?: EarlySpeech,
): Promise<Wording | Failure | undefined> {
  const { interviewer } = briefing.spec;
  if (interviewer === 'guided' || !wantsWording(briefing)) return undefined;
  if (interviewer === 'host') return waitForHost(app, briefing, signal);
  if (hasModel(app)) return wordByModel(app, briefing, signal, early);
  if (interviewer === 'auto') return undefined;
  app.log.error('A study asks for the claude interviewer, but ANTHROPIC_API_KEY is not set. `guided` stands in.');
  return { fallback: 'no_key' };
}

/** Picks one of the allowed moves and words it. Whatever goes wrong with a model, `guided` stands in. */
export async function wordReply(
  app: App,
  briefing: Briefing,
  { signal, onSentence }: WordingOptions = {},
): Promise<Wording> {
  const said: string[] = [];
  // A new speaker's name comes first, so nothing is said early while a handoff is possible.
  const sameSpeaker = briefing.moves.every((move) => !('speaker' in move) || move.speaker === briefing.state.speaker);
  const say = (sentence: string): void => {
    said.push(sentence);
    onSentence?.(sentence, speakerOf(briefing.spec, briefing.state));
  };
  const outcome = await byModel(app, briefing, signal, onSentence && sameSpeaker ? { said, say } : undefined);
  const worded = outcome && 'produced_by' in outcome;
  if (outcome && !worded) app.log.warn({ cause: outcome.fallback }, 'guided worded a turn in place of a model');
  const wording = withFixedTexts(
    app,
    worded ? outcome : { ...outcome, ...guidedWording(briefing, outcome?.move, said.length > 0) },
    briefing,
    said,
  );
  const { lead, question = '', hint = '' } = wording;
  const rest = onSentence ? [...lead.slice(said.length), question, hint].flatMap(sentencesOf) : [];
  for (const sentence of rest)
    onSentence?.(sentence, 'speaker' in wording.move ? speakerOf(briefing.spec, wording.move) : undefined);
  return wording;
}
