import type { App } from '../../../platform/app/app.js';
import { textsFor } from '../../../platform/language/texts/index.js';
import { hasModel } from '../../../platform/models/ask.js';
import { writeMoney } from '../../studies/money.js';
import type { Spec } from '../../studies/spec/spec.js';
import { organiserTexts, privacyTexts, whereWordsGo, withFullStop } from '../consent.js';
import { progressOf } from '../engine/coverage.js';
import { minutesOf } from '../engine/pacing.js';
import type { Fact } from '../reading/reading.js';
import { facts } from '../reading/reading.js';
import type { State } from '../state.js';
import { freshState } from '../state.js';

/** The answer to a participant's question. It comes from the study's settings, so it is true whoever interviews. */
export function factText(app: Pick<App, 'env'>, fact: Fact, spec: Spec, state: State): string[] {
  const { says, consent } = textsFor(spec.language);
  const { answered, total } = progressOf(spec, state);
  const begun = state.phase !== 'consent';
  const mayHelp = spec.contact ? says.mayHelp(withFullStop(spec.contact)) : says.inviterMayHelp;
  const texts: Record<Fact, () => string[]> = {
    privacy: () => [...texts.anonymity(), says.quoted, says.readers],
    anonymity: () => privacyTexts(spec),
    readers: () => [says.quoted, says.shownAs[spec.privacy], says.readers],
    recognised: () => [says.recognised, says.canErase],
    storage: () => [...texts.retention(), ...whereWordsGo(spec, app)],
    retention: () => [spec.retention_days ? consent.retention(spec.retention_days) : consent.kept],
    erasure: () => [spec.privacy === 'anonymous' ? consent.forgetAnonymous : consent.forget],
    length: () =>
      begun
        ? [says.remaining(Math.max(total - answered, 1))]
        : [says.minutes(Math.round(minutesOf(spec))), says.remaining(total), says.shorter],
    organiser: () => (spec.run_by || spec.contact ? organiserTexts(spec) : [says.noOrganiser]),
    purpose: () => [says.purpose(spec.title)],
    outcome: () => [says.outcome],
    trouble: () => [says.trouble],
    approach: () => [says.approach],
    choice: () => [says.choice],
    off_record: () => [says.offRecord, says.canErase],
    reward: () => [spec.reward ? consent.reward(writeMoney(spec.reward)) : says.noReward],
    identity: () => [says.identity],
    opinion: () => [says.noOpinion],
    language: () => [hasModel(app) && spec.interviewer !== 'guided' ? says.anyLanguage : says.oneLanguage],
    leaving: () => [says.leaving],
    erased: () => [says.stillErased],
    removal: () => [says.canErase],
    // An assistant that hosts may have tools of its own.
    sight: () => (spec.interviewer === 'host' ? texts.other() : [says.sight]),
    reach: () => (spec.interviewer === 'host' ? texts.other() : [says.reach, mayHelp]),
    binding: () => [says.binding],
    other: () => [says.cannotSay, mayHelp],
  };
  return texts[fact]();
}

/** Every fact as it is said before the first question. */
export function factTexts(app: Pick<App, 'env'>, spec: Spec): Record<string, string[]> {
  return Object.fromEntries(facts.map((fact) => [fact, factText(app, fact, spec, freshState(0))]));
}

/** The facts that a model or a host chooses among, in the words that will be said. It names `other` by `unknown`. */
export function factsToChoose(app: Pick<App, 'env'>, spec: Spec): Record<string, string> {
  const { says } = textsFor(spec.language);
  const { privacy: _both, other = [], ...single } = factTexts(app, spec);
  const all = { ...single, length: [says.remaining(3)], unknown: [says.unknown, ...other.slice(1)] };
  return Object.fromEntries(Object.entries(all).map(([fact, texts]) => [fact, texts.join(' ')]));
}
