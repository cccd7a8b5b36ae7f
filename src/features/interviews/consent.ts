import type { App } from '../../platform/app/app.js';
import { textsFor } from '../../platform/language/texts/index.js';
import { modelFor } from '../../platform/models/choice.js';
import { canRecognize } from '../../platform/models/speech/recognizer.js';
import type { Interview } from '../../platform/store/database.js';
import { writeMoney } from '../studies/money.js';
import type { Spec } from '../studies/spec/spec.js';
import { minutesOf } from './engine/pacing.js';

/** Which models read the answers, while interviewing or in analysis, and where they run. */
export function whereWordsGo(spec: Spec, app?: Pick<App, 'env'>): string[] {
  const { consent } = textsFor(spec.language);
  const host = spec.interviewer === 'host' ? [consent.host] : [];
  if (!app) return host.length > 0 ? host : [consent.model];
  const models = [modelFor(app, 'live'), modelFor(app, 'batch')].flatMap((model) => model ?? []);
  const providers = [...new Set(models.filter(({ place }) => place === 'provider').map(({ where }) => where))];
  // Of several places, the one furthest from the person is named.
  if (providers.length > 0) return [...host, consent.provider(providers.join(', '))];
  if (host.length > 0) return host;
  if (models.length === 0) return [consent.local];
  return [models.some(({ place }) => place === 'own_server') ? consent.own_server : consent.this_machine];
}

/** What the privacy mode promises, and how a researcher might tell all the same. */
export function privacyTexts({ language, privacy, min_group, mask_names }: Spec): string[] {
  const { consent } = textsFor(language);
  const limit = { named: [], confidential: [consent.canTell], anonymous: [consent.canGuess(min_group)] }[privacy];
  return [consent[privacy], ...limit, ...(mask_names ? [consent.masked] : [])];
}

/** No full stop is put after an address, where it would be taken for part of it. */
export const withFullStop = (contact: string): string => contact.replace(/(?<![.!?]|[@/]\S*)$/, '.');

/** Who runs the study, and whom to ask about it. */
export function organiserTexts({ language, run_by, contact }: Spec): string[] {
  const { consent } = textsFor(language);
  const asking = contact ? consent.contact(withFullStop(contact)) : consent.askOrganiser;
  if (run_by) return [consent.runBy(run_by), asking];
  return [contact ? asking : consent.askInviter];
}

/**
 * A channel's notice, followed by what the link's metadata tells the researchers. Only the fields are named, and only
 * in plain characters, since anyone can write a link and the text is kept in the transcript.
 */
export function noticeWith(
  spec: Spec,
  { _notice: notice, ...metadata }: Record<string, string | undefined>,
): string | undefined {
  const fields = Object.keys(metadata).filter((name) => !name.startsWith('_'));
  if (spec.privacy !== 'confidential' || fields.length === 0) return notice;
  const names = fields.slice(0, 8).map((name) => name.replace(/[^\p{L}\p{N}_-]+/gu, '_').slice(0, 24));
  const details = textsFor(spec.language).consent.details([...names, ...(fields.length > 8 ? ['…'] : [])].join(', '));
  return [notice, details].filter(Boolean).join(' ');
}

/**
 * What a person agrees to. `notice` is what their channel adds, such as who else can read the thread.
 * Without `app` it cannot be known that no model is in use, so the text says that one is.
 */
export function consentText(spec: Spec, notice?: string, app?: Pick<App, 'env'>): string {
  const { consent } = textsFor(spec.language);
  const anonymous = spec.privacy === 'anonymous';
  const paragraphs = [
    [consent.intro(spec.title, Math.round(minutesOf(spec))), ...organiserTexts(spec)],
    privacyTexts(spec),
    [
      ...whereWordsGo(spec, app),
      (!app || canRecognize(app)) && consent.speech,
      spec.recording && consent.recording,
      spec.memory && !anonymous && consent.memory,
      spec.retention_days ? consent.retention(spec.retention_days) : consent.kept,
      spec.reward && consent.reward(writeMoney(spec.reward)),
    ],
    [notice],
    [spec.consent_note],
    [consent.controls, anonymous ? consent.forgetAnonymous : consent.forget],
    [consent.question],
  ];
  return paragraphs
    .map((sentences) => sentences.filter(Boolean).join(' '))
    .filter(Boolean)
    .join('\n\n');
}

/** What someone is told after "forget me". */
export function erasureTexts({ language, privacy }: Spec, answers: number): string[] {
  const { says } = textsFor(language);
  if (answers > 0) return [says.forgotten, says.erasedCount(answers)];
  return [says.noneErased, privacy === 'anonymous' ? says.noneAnonymous : says.noneElsewhere];
}

/** `erasureTexts` for the interview that has just been withdrawn. */
export function forgottenTexts(spec: Spec, { metadata }: Pick<Interview, 'metadata'>): string[] {
  const { _erased: answers } = JSON.parse(metadata);
  return answers === undefined ? [textsFor(spec.language).says.forgotten] : erasureTexts(spec, Number(answers));
}
