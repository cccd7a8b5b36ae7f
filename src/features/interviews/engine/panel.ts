import { castOf, type Member } from '../../studies/personas/cast.js';
import type { Question } from '../../studies/spec/question.js';
import type { Spec } from '../../studies/spec/spec.js';
import type { Asking, Score, State } from '../state.js';
import { unhappy } from './pacing.js';

const weights = { topic_match: 0.35, sentiment_fit: 0.25, continuation: 0.2, balance: 0.15, readiness: 0.15 };

const holds = ({ topics }: Member, { topic = '' }: Question): boolean => topics.includes(topic.toLowerCase());

/** Who asks a question: the topic's specialist, else the first generalist, else the lead. The lead does the screening. */
function ownerOf(cast: Member[], question: Question): number {
  if (question.screen_out.length > 0) return 0;
  const specialist = cast.findIndex((member) => holds(member, question));
  return specialist >= 0
    ? specialist
    : Math.max(
        cast.findIndex(({ topics }) => topics.length === 0),
        0,
      );
}

/** The order of asking: the guide's, except that a sequential panel goes interviewer by interviewer. */
export function orderOf(spec: Spec): Question[] {
  if (spec.panel?.mode !== 'sequential') return spec.questions;
  const cast = castOf(spec);
  return spec.questions.toSorted((a, b) => ownerOf(cast, a) - ownerOf(cast, b));
}

const rounded = (value: number): number => Math.round(value * 1000) / 1000 + 0;

/** The five-part score of each interviewer for a move. */
export function scoresFor(spec: Spec, state: State, kind: Asking['kind'], question: Question): Score[] {
  const cast = castOf(spec);
  const turns = state.used.reduce((sum, used) => sum + used.turns, 0);
  const upset = state.sentiment < unhappy ? -state.sentiment : 0;
  const probes = state.questions[question.id]?.probes ?? 0;
  return cast.map((member, index) => {
    const domain = spec.questions.filter((each) => holds(member, each) || ownerOf(cast, each) === index);
    const excess = turns > 0 ? (state.used[index]?.turns ?? 0) / turns - member.share : 0;
    const probing = kind !== 'ask' && index === state.speaker && probes < question.depth;
    const parts = {
      topic_match: holds(member, question) ? 1 : member.topics.length === 0 ? 0.5 : 0,
      sentiment_fit: rounded(0.5 + upset * { empathetic: 0.5, neutral: 0, analytical: -0.4 }[member.style]),
      continuation: probing ? rounded(1 - probes / question.depth) : 0,
      // An interviewer who is 30 points over their share of the time loses half of this part, and at 60 all of it.
      balance: rounded(-Math.min(Math.max(excess, 0) / 0.6, 1)),
      readiness: rounded(domain.filter(({ id }) => !state.questions[id]).length / Math.max(domain.length, 1)),
    };
    const total = (Object.keys(weights) as (keyof typeof weights)[]).reduce(
      (sum, part) => sum + weights[part] * parts[part],
      0,
    );
    return { total: rounded(total), ...parts };
  });
}

/** Who makes a move. The lead opens, and whoever put a question also puts it again. */
export function route(
  spec: Spec,
  state: State,
  kind: Asking['kind'],
  question: Question,
): Pick<Asking, 'speaker' | 'scores'> {
  const fresh = kind === 'ask' || kind === 'probe' || kind === 'why';
  if (!spec.panel || !fresh || state.current === null) return { speaker: state.speaker };
  const scores = scoresFor(spec, state, kind, question);
  if (spec.panel.mode === 'sequential')
    return { speaker: kind === 'ask' ? ownerOf(castOf(spec), question) : state.speaker, scores };
  const best = Math.max(...scores.map(({ total }) => total));
  const stays = scores[state.speaker]?.total === best;
  return { speaker: stays ? state.speaker : scores.findIndex(({ total }) => total === best), scores };
}
