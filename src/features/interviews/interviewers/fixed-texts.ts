import type { App } from '../../../platform/app/app.js';
import { textsFor } from '../../../platform/language/texts/index.js';
import { castOf } from '../../studies/personas/cast.js';
import type { Question } from '../../studies/spec/question.js';
import { consentText } from '../consent.js';
import { labelsOf } from '../reading/choice.js';
import { isGrave } from '../reading/cues.js';
import type { Asking, Move } from '../state.js';
import { showsEmotion } from '../wording/wording.js';
import type { Briefing, Utterance } from './briefing.js';

// The texts that are the same whoever interviews.

/** Said before any question: that this is an AI, and on a panel who is speaking. */
export function openingOf({ speaker }: Asking, { spec, state }: Briefing): string[] {
  const { says } = textsFor(spec.language);
  const member = castOf(spec)[speaker] ?? castOf(spec)[0];
  if (state.current === null)
    return [spec.panel ? says.joins(member.name) : says.disclosure, spec.welcome ?? member.welcome ?? says.welcome];
  if (speaker === state.speaker) return [];
  return [state.used[speaker]?.turns ? says.returns(member.name) : says.joins(member.name)];
}

/** The question as its author wrote it, with how to answer a structured one. */
export function asWritten(
  { text, type, options, min, max }: Question,
  { spec, spoken }: Briefing,
): Omit<Utterance, 'lead'> {
  const { hints } = textsFor(spec.language);
  if (type === 'open') return { question: text };
  if (type === 'yes_no') return { question: text, hint: hints.yes_no };
  if (type === 'scale' || type === 'nps') return { question: text, hint: hints.scale(min, max) };
  if (spoken) return { question: text, hint: `${hints[type]} ${options.join('; ')}.` };
  const labels = labelsOf(options);
  return { question: text, hint: [hints[type], ...options.map((option, at) => `${labels[at]}) ${option}`)].join('\n') };
}

export function supportOf({ spec, hearing }: Briefing): string[] {
  const { says } = textsFor(spec.language);
  // No full stop is put after an address, where it would be taken for part of it.
  const contact = spec.support_contact?.replace(/(?<![.!?]|[@/]\S*)$/, '.');
  const support = contact ? says.support(contact) : says.noSupport;
  return hearing.cue === 'crisis' ? [says.crisis, support] : [support];
}

function farewell({ ending, cause }: Extract<Move, { kind: 'end' }>, { spec }: Briefing): string[] {
  const { says } = textsFor(spec.language);
  const anonymous = spec.privacy === 'anonymous';
  if (ending === 'completed') return [spec.closing ?? castOf(spec)[0].closing ?? says.completed];
  if (ending === 'screened_out') return [says.screenedOut];
  if (ending === 'withdrawn')
    return [cause === 'forget' ? says.forgotten : cause === 'full' ? says.full : says.declined];
  const kept = anonymous ? says.stoppedAnonymous : says.stopped;
  const first = cause === 'timeout' ? says.silent : ending === 'partial' ? kept : says.left;
  return anonymous ? [first] : [first, says.rejoin];
}

/** The text for a move that asks nothing. These make promises, so no model words them. */
export function fixedText(app: Pick<App, 'env'>, move: Exclude<Move, Asking>, briefing: Briefing): string[] {
  const { spec, notice, hearing } = briefing;
  const { says } = textsFor(spec.language);
  if (move.kind === 'end') {
    if (move.ending === 'withdrawn') return farewell(move, briefing);
    const sympathy =
      hearing.value === undefined && showsEmotion(hearing.said, textsFor(spec.language))
        ? says.sympathy.slice(0, 1)
        : [];
    return [...(isGrave(hearing.cue) ? [says.care, ...supportOf(briefing)] : sympathy), ...farewell(move, briefing)];
  }
  if (move.kind === 'care') return [says.care, says.careChoice, ...supportOf(briefing)];
  return [move.kind === 'consent' ? consentText(spec, notice, app) : says.paused];
}
