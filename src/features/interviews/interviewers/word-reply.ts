import type { App } from '../../../platform/app/app.js';
import { textsFor } from '../../../platform/language/texts/index.js';
import { sentencesOf } from '../../../platform/language/words.js';
import { hasModel } from '../../../platform/models/ask.js';
import { speakerOf } from '../../studies/personas/cast.js';
import { type Report, readByModel } from '../reading/by-model.js';
import { readByRules } from '../reading/by-rules.js';
import type { Move } from '../state.js';
import type { Briefing, Wording, WordingOptions } from './briefing.js';
import { fixedText, hesitationOf, openingOf, responsesTo } from './fixed-texts.js';
import { chooseGuided, reactionTo, wordGuided } from './guided.js';
import { waitForHost } from './host.js';
import { checkUnknown } from './message-check.js';
import { askForTurn, type EarlySpeech, type Failure, type ModelTurn } from './model.js';
import { wantsModel } from './model-view.js';
import { judge } from './proposal.js';
import { translatorFor, withOriginal } from './translation.js';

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

/** The briefing once the new messages are read: by a model's report if it gave one, and else by the rules. */
export async function afterReading(app: App, briefing: Briefing, report?: Report): Promise<Briefing> {
  const { spec, before, transcript, hearing, interview } = briefing;
  if (hearing.said === '') return briefing;
  const reader = { spec, state: before, transcript };
  if (report?.is.length) return briefing.withReading(readByModel(report, reader));
  // The rules' examples are of people. An AI agent has tools for leaving, and its values must be plain.
  return interview.respondent === 'agent' ? briefing : briefing.withReading(await readByRules(app, reader));
}

/** Adds the fixed texts that no interviewer may leave out or change, in the person's language. `said` was heard already. */
export async function withFixedTexts(
  app: App,
  wording: Wording,
  briefing: Briefing,
  said: string[] = [],
): Promise<Wording> {
  const { move, question, hint } = wording;
  const { interview, spec, state } = briefing;
  const own = [...('question' in move ? openingOf(move, briefing) : []), ...wording.lead];
  const fixed = 'question' in move ? [] : fixedText(app, move, briefing);
  const { disclosed, disclosedAgain, cannotSay, cannotSayMore, unknown } = textsFor(spec.language).says;
  // A model can acknowledge a disclosure by what it was, so its words take the place of the general ones.
  const acknowledged = wording.produced_by !== 'guided' && wording.lead.length > 0;
  const all = [...responsesTo(app, move, briefing), ...own, ...fixed].flatMap((text) =>
    acknowledged && (text === disclosed || text === disclosedAgain) ? wording.lead : text,
  );
  const lead = [...new Set(all)].filter((each) => !said.includes(each));
  const translate = await translatorFor(app, interview, spec, state.language);
  // What `guided` words is taken to hold none of a model's words, also when an answer is erased.
  const asked = wording.produced_by === 'guided' ? undefined : checkUnknown(briefing);
  const shown = lead.map((text) => {
    if (asked && (text === cannotSay || text === cannotSayMore))
      return (translate?.(unknown) ?? unknown).replace('{}', () => asked);
    if (!translate) return text;
    return move.kind === 'consent' && !hesitationOf(briefing) ? withOriginal(text, spec, translate) : translate(text);
  });
  if (!translate) return { ...wording, lead: [...said, ...shown] };
  return {
    ...wording,
    lead: [...said, ...shown],
    question: question && translate(question),
    hint: hint && translate(hint),
  };
}

async function byModel(
  app: App,
  briefing: Briefing,
  signal?: AbortSignal,
  early?: EarlySpeech,
): Promise<ModelTurn | Failure | undefined> {
  const { interviewer } = briefing.spec;
  if (interviewer === 'guided' || !wantsModel(briefing)) return undefined;
  if (interviewer === 'host') return waitForHost(app, briefing, signal);
  if (hasModel(app)) return askForTurn(app, briefing, signal, early);
  if (interviewer === 'auto') return undefined;
  app.log.error('A study asks for a model to interview, but none is set up. `guided` stands in. Run `earshot doctor`.');
  return { fallback: 'no_key' };
}

function wordingOf(turn: ModelTurn, briefing: Briefing, reacted: boolean): Wording {
  const verdict = judge(turn, briefing);
  // `claude` is the released name of any model.
  if (verdict?.words) return { move: verdict.move, ...verdict.words, produced_by: 'claude', model: turn.model };
  // Where the reading leaves nothing to choose or word, a fixed text is no fallback.
  const chose = briefing.free && turn.message !== '';
  const fallback = !verdict ? chose && 'malformed' : verdict.faults && turn.message !== '' && 'refused_wording';
  const wording = guidedWording(
    briefing,
    verdict?.move ?? (turn.move === 'next' ? briefing.moves[0] : undefined),
    reacted,
  );
  if (fallback) return { ...wording, fallback, refused: verdict?.faults };
  const allGuided = 'question' in wording.move && !briefing.reading.unknown;
  return allGuided ? wording : { ...wording, produced_by: 'claude', model: turn.model };
}

/** Reads the new messages, picks one of the allowed moves and words it. Whatever goes wrong with a model, `guided` stands in. */
export async function wordReply(
  app: App,
  heard: Briefing,
  { signal, onSentence }: WordingOptions = {},
): Promise<{ briefing: Briefing; wording: Wording }> {
  const said: string[] = [];
  // A new speaker's name comes first, so nothing is said early while a handoff is possible.
  const sameSpeaker = heard.moves.every((move) => !('speaker' in move) || move.speaker === heard.state.speaker);
  const say = (sentence: string): void => {
    said.push(sentence);
    onSentence?.(sentence, speakerOf(heard.spec, heard.state));
  };
  const outcome = await byModel(app, heard, signal, onSentence && sameSpeaker ? { said, say } : undefined);
  const turn = outcome && 'move' in outcome ? outcome : undefined;
  const briefing = await afterReading(app, heard, turn);
  const reacted = said.length > 0;
  const chosen = turn
    ? wordingOf(turn, briefing, reacted)
    : { ...outcome, ...guidedWording(briefing, undefined, reacted) };
  if (chosen.fallback) app.log.warn({ cause: chosen.fallback }, 'guided worded a turn in place of a model');
  const wording = await withFixedTexts(app, chosen, briefing, said);
  const { lead, question = '', hint = '' } = wording;
  const rest = onSentence ? [...lead.slice(said.length), question, hint].flatMap(sentencesOf) : [];
  for (const sentence of rest)
    onSentence?.(sentence, 'speaker' in wording.move ? speakerOf(briefing.spec, wording.move) : undefined);
  return { briefing, wording };
}
