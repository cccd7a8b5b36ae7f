import { z } from 'zod';
import { shorten } from '../../../platform/text.js';
import { speakerOf } from '../../studies/personas/cast.js';
import { depthLeft, leadsLeft, questionsLeft } from '../engine/coverage.js';
import { minutesOf } from '../engine/pacing.js';
import { mayPlayBack, moveNames, steer } from '../engine/steering.js';
import { isGrave } from '../reading/cues.js';
import { acts, type Move } from '../state.js';
import type { Briefing } from './briefing.js';

/** The engine's briefing as a model or an assistant reads it. */
export const briefSchema = z.object({
  act: z.enum(acts),
  language: z.string(),
  minutes_left: z.number(),
  open: z.string().optional().describe('The id of the question that is out, "playback" or "confirm"'),
  to_ask: z.array(z.string()),
  moves: z.array(
    z.object({
      move: z.enum(moveNames),
      task: z.string(),
      id: z.string().optional(),
      question: z.string().optional(),
      probes: z.array(z.string()).optional(),
      speaker: z.string().optional(),
      last_round: z.string().optional(),
    }),
  ),
  depth_left: z.number(),
  spare_follow_ups: z.number(),
  may_return: z.array(z.string()).optional().describe('At the end, the questions that have follow-ups left'),
  playback: z.boolean().optional(),
  disclosed: z.boolean().optional(),
  hurried: z.boolean().optional(),
  conversation: z.array(
    z.object({
      role: z.string(),
      text: z.string(),
      n: z.number().optional(),
      on: z.string().optional(),
      new: z.boolean().optional(),
    }),
  ),
});
export type Brief = z.output<typeof briefSchema>;

/** Whether a model has anything to read or word. Consent, the opening, an order and talk of harm never wait for one. */
export function wantsModel({ moves: [first], state, hearing }: Briefing): boolean {
  if (state.current === null || hearing.cue === 'steering' || isGrave(hearing.cue)) return false;
  if (first.kind === 'pause' || (first.kind === 'end' && first.ending !== 'completed')) return false;
  return hearing.said !== '' || first.kind === 'ask' || first.kind === 'why';
}

/** The briefing as it would be if the new words answered the question. A model has yet to say whether they do. */
export function ifAnswered(briefing: Briefing): Briefing {
  const { before, hearing, reading } = briefing;
  const unread = before.awaiting === 'value' && hearing.value === undefined;
  if (hearing.said === '' || (!unread && !reading.cue)) return briefing;
  return briefing.withReading({ answers: true, values: unread ? [{ question: before.current ?? '', value: [] }] : [] });
}

function taskOf(move: Move): string {
  if (move.kind === 'playback')
    return 'Once no follow-up is worth asking: play back what you understood, and ask nothing.';
  if (!('question' in move))
    return move.kind === 'care'
      ? 'Only if they seem distressed. Earshot words it.'
      : 'End the interview. Earshot words it.';
  if (move.lead) return 'Spend a spare follow-up on a lead or a gap that matters to the goal.';
  if (move.kind === 'probe') return 'Ask one follow-up on this question.';
  if (move.kind === 'why') return 'Ask openly why they gave that answer.';
  if (move.kind === 'rephrase') return 'Only if they have not answered: ask the same thing in other words.';
  return move.question.type === 'open'
    ? 'Ask this question, keeping its key words.'
    : 'Only react. Earshot adds this question and its options.';
}

/** The latest messages are given nearly whole, and older ones as far as there is room. The oldest go when `room` characters are used. */
function conversationOf({ transcript }: Briefing, room: number): Brief['conversation'] {
  const lines = transcript.filter(({ kind }) => !['consent', 'notice'].includes(kind)).slice(-80);
  const shown: Brief['conversation'] = [];
  const share = Math.min(Math.max(room / lines.length, 800), 4000);
  let left = room;
  for (const [back, { role, kind, text, seq, question_id, pending, meta }] of lines.toReversed().entries()) {
    if (left < 100 && back > 1) break;
    const most = Math.floor(Math.max(Math.min(back < 4 ? 4000 : share, left / 2), 200));
    const signal = kind === 'control' ? JSON.parse(meta).signal : undefined;
    if (signal === 'consent' || signal === 'greet') continue;
    const said = signal ? `(${signal})` : shorten(text.slice(0, most * 2), most);
    const own = role === 'participant' && !signal;
    shown.push({
      role,
      text: said,
      ...(own && { n: seq, on: question_id ?? undefined, new: pending ? true : undefined }),
    });
    left -= said.length + 60;
  }
  return shown.reverse();
}

const isUnspent = (move?: Move): boolean => move?.kind === 'probe' && !move.lead;

export function briefOf(briefing: Briefing, room = 60_000): Brief {
  const { spec, state, before, lastRound, interview } = briefing;
  const current = spec.questions.find(({ id }) => id === state.current);
  const person = interview.respondent === 'person';
  const moves = moveNames.flatMap((name): Brief['moves'] => {
    const steered = steer(briefing, name);
    const move = steered?.kind === 'playback' && !person ? briefing.moves[0] : steered;
    if (!move || (name === 'follow_up' && move.kind === 'why')) return [];
    const task = `${name === 'pass' ? 'Only if they have already told you what "next" asks: ' : ''}${taskOf(move)}`;
    if (!('question' in move)) return [{ move: name, task }];
    const { kind, question } = move;
    const then = kind === 'ask' ? lastRound.get(question.id) : undefined;
    // A model judges for itself which probes are answered, so only those that were put word for word are left out.
    const probes = question.probes.filter((probe) => !briefing.asked.some((said) => said.includes(probe)));
    // Where the follow-ups cannot reach every probe, the question itself has to take some of them in.
    const probing =
      kind === 'probe' ||
      kind === 'why' ||
      (kind === 'ask' && question.type === 'open' && probes.length > question.depth);
    return [
      {
        move: name,
        task,
        id: question.id,
        question: question.text,
        probes: probing ? probes.slice(0, room < 6000 ? 3 : 10) : undefined,
        speaker: speakerOf(spec, move),
        last_round: then && shorten(then, 400),
      },
    ];
  });
  const ending = { ...briefing, moves: [{ kind: 'end', ending: 'completed' }] satisfies Briefing['moves'] };
  const toAsk = questionsLeft(spec, state).map(({ id }) => id);
  const unspent =
    toAsk.length > 0 ? [] : spec.questions.filter(({ id }) => isUnspent(steer(briefing, 'follow_up', id)));
  return {
    act: state.act,
    language: state.language ?? spec.language,
    minutes_left: Math.max(Math.round(minutesOf(spec) - state.active_ms / 60_000), 0),
    open: before.confirm ? 'confirm' : before.awaiting === 'closing' ? 'playback' : current?.id,
    to_ask: toAsk,
    moves,
    depth_left: current ? depthLeft(spec, state, current) : 0,
    spare_follow_ups: current ? leadsLeft(spec, state, current) : 0,
    may_return: unspent.length > 0 ? unspent.map(({ id }) => id) : undefined,
    playback: (person && mayPlayBack(ending)) || undefined,
    disclosed: state.cared !== undefined || undefined,
    hurried: state.hurried,
    conversation: conversationOf(briefing, room - JSON.stringify(moves).length - 300),
  };
}
