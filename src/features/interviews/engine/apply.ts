import { type Asking, copyOf, type Move, type State } from '../state.js';

function put(state: State, { kind, question, speaker, passing = [], lead, detour, suggested }: Asking): State {
  for (const { id } of passing) state.questions[id] = { status: 'covered', probes: 0, retries: 0 };
  // A question that is left unanswered to go back is asked afresh afterwards.
  if (kind === 'revisit' && state.current !== question.id && state.questions[state.current ?? '']?.status === 'asked')
    delete state.questions[state.current ?? ''];
  const coverage = state.questions[question.id] ?? { status: 'asked', probes: 0, retries: 0 };
  state.questions[question.id] = coverage;
  if (kind === 'ask' || kind === 'revisit') state.awaiting = question.type === 'open' ? 'answer' : 'value';
  else if (state.awaiting === 'nothing') state.awaiting = 'answer';
  if (lead) state.leads = (state.leads ?? 0) + 1;
  else if ((kind === 'probe' || kind === 'why') && !detour) coverage.probes++;
  if ((kind === 'retry' || kind === 'rephrase' || kind === 'redirect') && !detour) coverage.retries++;
  if (kind === 'rephrase' && coverage.probes === 0) coverage.status = 'asked';
  if (kind === 'revisit' && coverage.status === 'skipped') coverage.status = 'asked';
  if (suggested !== undefined)
    state.confirm = {
      what: 'value',
      question: question.id,
      value: suggested,
      suggested: true,
      messages: [],
      key: `#${question.id}`,
    };
  while (state.used.length <= speaker) state.used.push({ turns: 0, ms: 0 });
  const used = state.used[speaker];
  if (used) used.turns++;
  return { ...state, phase: 'asking', current: question.id, speaker };
}

/** Gives the state after a move. It is pure. */
export function apply(planned: State, move: Move): State {
  const state = copyOf(planned);
  if ('question' in move) return put(state, move);
  if (move.kind === 'confirm')
    return { ...state, phase: 'asking', confirm: { ...move.confirm, key: `#${state.detours}` } };
  if (move.kind === 'playback') return { ...state, phase: 'asking', awaiting: 'closing', played_back: true };
  // An anonymous interview keeps no time of day.
  if (move.kind === 'end') return { ...state, phase: 'ended', last_at: 0 };
  if (move.kind === 'care' && state.current !== null) state.cared = state.current;
  if (move.kind === 'consent') return { ...state, phase: 'consent', consent_asked: (state.consent_asked ?? 0) + 1 };
  return { ...state, phase: 'paused' };
}
