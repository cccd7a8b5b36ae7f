import { z } from 'zod';
import { shorten } from '../../../platform/text.js';
import { speakerOf } from '../../studies/personas/cast.js';
import { depthLeft } from '../engine/engine.js';
import { isGrave } from '../reading/cues.js';
import { acts, type Move } from '../state.js';
import type { Briefing } from './briefing.js';
import { guideProbes } from './probes.js';

/** How a model or an assistant names the engine's moves. */
export const moveNames = ['next', 'follow_up', 'pass', 'clarify', 'care'] as const;
export type MoveName = (typeof moveNames)[number];

/** The engine's briefing as a model or an assistant reads it. */
export const briefSchema = z.object({
  act: z.enum(acts),
  moves: z.array(
    z.object({
      move: z.enum(moveNames),
      task: z.string(),
      question: z.string().optional(),
      probes: z.array(z.string()).optional(),
      speaker: z.string().optional(),
      last_round: z.string().optional(),
    }),
  ),
  depth_left: z.number(),
  covered: z.array(z.string()),
  conversation: z.array(z.object({ role: z.string(), text: z.string() })),
});
export type Brief = z.output<typeof briefSchema>;

export function namedMoves({ moves: [first, ...others] }: Briefing): Map<MoveName, Move> {
  const named = new Map<MoveName, Move>([['next', first]]);
  for (const move of others) {
    const name = ({ probe: 'follow_up', ask: 'pass', rephrase: 'clarify', care: 'care' } as Record<string, MoveName>)[
      move.kind
    ];
    if (name && !named.has(name)) named.set(name, move);
  }
  return named;
}

/** Whether a model has anything to choose or word. The opening and every promise are fixed texts. */
export function wantsWording({ moves, state, hearing }: Briefing): boolean {
  const fixedCue = hearing.cue === 'steering' || isGrave(hearing.cue);
  const [first] = moves;
  const asks =
    first.kind === 'ask' || first.kind === 'why' || (first.kind === 'rephrase' && state.awaiting !== 'value');
  return state.current !== null && !fixedCue && (asks || moves.some(({ kind }) => kind === 'probe'));
}

function taskOf(move: Move): string {
  if (!('question' in move)) {
    return move.kind === 'care'
      ? 'Only if they seem distressed. Earshot words it.'
      : 'End the interview. Earshot words it.';
  }
  if (move.kind === 'probe')
    return 'Ask one follow-up on this question. Prefer a listed probe that is not answered yet.';
  if (move.kind === 'why') return 'Ask openly why they gave that answer.';
  if (move.kind === 'rephrase') return 'Only if they did not understand: ask the same thing in other words.';
  const how =
    move.question.type === 'open'
      ? 'Ask this question, keeping its key words.'
      : 'Only react. Earshot adds this question and its options.';
  return move.passing ? `Only if they have already answered the question under "next": ${how}` : how;
}

/** The latest messages are given nearly whole and older ones in short, which bounds a prompt in any interview. */
function conversationOf({ transcript }: Briefing): Brief['conversation'] {
  const lines = transcript.filter(({ kind }) => !['control', 'consent', 'notice'].includes(kind)).slice(-60);
  return lines.map(({ role, text }, at) => {
    const most = at >= lines.length - 4 ? 4000 : 400;
    return { role, text: shorten(text.slice(0, most * 2), most) };
  });
}

export function briefOf(briefing: Briefing): Brief {
  const { spec, state, lastRound } = briefing;
  const current = spec.questions.find(({ id }) => id === state.current);
  const moves = [...namedMoves(briefing)].map(([name, move]) => {
    if (!('question' in move)) return { move: name, task: taskOf(move) };
    const { kind, question } = move;
    const then = kind === 'ask' ? lastRound.get(question.id) : undefined;
    const follows = kind === 'probe' || kind === 'why';
    return {
      move: name,
      task: taskOf(move),
      question: question.text,
      probes: follows
        ? guideProbes(question, briefing)
            .slice(0, 10)
            .map(({ text }) => text)
        : undefined,
      speaker: speakerOf(spec, move),
      last_round: then && shorten(then, 400),
    };
  });
  return {
    act: state.act,
    moves,
    depth_left: current ? depthLeft(spec, state, current) : 0,
    covered: spec.questions
      .filter(({ id }) => (state.questions[id]?.status ?? 'asked') !== 'asked')
      .map(({ text }) => shorten(text, 80)),
    conversation: conversationOf(briefing),
  };
}
