import { z } from 'zod';
import type { App } from '../../../platform/app/app.js';
import { sentencesOf } from '../../../platform/language/words.js';
import { askModel, ModelError } from '../../../platform/models/ask.js';
import modelSettings from '../../../platform/settings/groups/model.js';
import { castOf } from '../../studies/personas/cast.js';
import type { Move } from '../state.js';
import type { Briefing, Wording } from './briefing.js';
import { checkMessage, type Fault, faults, isSafeLead } from './message-check.js';
import { briefOf, moveNames, namedMoves } from './model-view.js';
import { systemPromptOf } from './prompt.js';

// The same for every study and turn: a schema that changed would void the cache. It has no field for reasoning,
// which could carry the brief and would delay the first sentence.
const turnSchema = z.object({
  move: z.preprocess((name) => String(name).toLowerCase(), z.enum(moveNames)),
  message: z.string(),
});

/** Says a model's checked opening sentences while the rest is still being written. */
export interface EarlySpeech {
  said: string[];
  say(sentence: string): void;
}

/** The move and the finished sentences in the JSON so far. */
function readSoFar(json: string): { name: string; sentences: string[] } | undefined {
  const [, name, written] =
    json.match(/^\s*\{\s*"move"\s*:\s*"(\w+)"\s*,\s*"message"\s*:\s*"((?:[^"\\]|\\u[\da-f]{4}|\\[^u])*)/i) ?? [];
  if (name === undefined || written === undefined) return undefined;
  try {
    return { name: name.toLowerCase(), sentences: sentencesOf(JSON.parse(`"${written}"`)).slice(0, -1) };
  } catch {
    // The finished reply will be found malformed.
    return undefined;
  }
}

/** What went wrong, when `guided` has to word the turn. */
export interface Failure {
  fallback: string;
  refused?: Fault[];
  /** The model's choice, which still stands if only its words were refused. */
  move?: Move;
}

/** One call chooses and words the move. Words that fail the check are asked for once more. */
export async function wordByModel(
  app: App,
  briefing: Briefing,
  signal?: AbortSignal,
  early?: EarlySpeech,
): Promise<Wording | Failure> {
  const { spec, state, interview, spoken, context } = briefing;
  const named: Map<string, Move> = namedMoves(briefing);
  const { model, effort } = castOf(spec)[state.speaker] ?? castOf(spec)[0];
  const brief = { spoken, participant: context, ...briefOf(briefing) };
  const deadline = Date.now() + modelSettings(app.env).EARSHOT_MODEL_TIMEOUT_MS;
  const refused: Fault[] = [];
  let redo: { message: string; faults: string[] } | undefined;
  const onText = (json: string): void => {
    const { name = '', sentences = [] } = readSoFar(json.slice(0, 600)) ?? {};
    const move = named.get(name);
    if (!early || redo || !move || !('question' in move)) return;
    for (const sentence of sentences.slice(early.said.length, 2)) {
      if (!isSafeLead(sentence, briefing) || move.question.text.includes(sentence)) return;
      early.say(sentence);
    }
  };
  for (;;) {
    const reply = await askModel(app, {
      workspaceId: interview.workspace_id,
      lane: 'live',
      system: systemPromptOf(spec),
      prompt: JSON.stringify({ ...brief, your_refused_attempt: redo }),
      schema: turnSchema,
      // Thinking spends these too.
      maxTokens: effort === 'low' ? 2000 : 8000,
      model,
      effort,
      timeoutMs: Math.max(deadline - Date.now(), 1),
      signal,
      onText: early && onText,
    }).catch((error: unknown) => {
      if (error instanceof ModelError) return error;
      throw error;
    });
    if (reply instanceof ModelError) return { fallback: reply.fault, refused };
    const { message } = reply.value;
    const move = named.get(reply.value.move);
    if (!move) return { fallback: 'malformed', refused };
    const by = { produced_by: 'claude', model: reply.model, refused };
    if (!('question' in move)) return { ...by, move, lead: [] };
    const checked = checkMessage(message, move, briefing);
    // A second attempt's reaction would follow the first one's.
    if (!Array.isArray(checked)) return { ...by, ...checked, ...(redo && early?.said.length && { lead: [] }), move };
    // A sound question that is not the guide's is a follow-up, whatever the model called it.
    const follow = named.get('follow_up');
    const asFollowUp =
      `${checked}` === 'off_guide' && follow && 'question' in follow && checkMessage(message, follow, briefing);
    if (asFollowUp && !Array.isArray(asFollowUp)) return { ...by, ...asFollowUp, move: follow };
    refused.push(...checked);
    // The guide has a good wording for its own questions, and a listener should not wait for a second call.
    if (redo || spoken || move.kind === 'ask') return { fallback: 'refused_wording', refused, move };
    redo = { message: message.slice(0, 1000), faults: checked.map((fault) => faults[fault]) };
  }
}
