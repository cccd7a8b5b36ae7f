import type { App } from '../../platform/app/app.js';
import { textsFor } from '../../platform/language/texts/index.js';
import { modelFor } from '../../platform/models/choice.js';
import { canRecognize } from '../../platform/models/speech/recognizer.js';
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

/**
 * What a person agrees to. `notice` is what their channel adds, such as who else can read the thread.
 * Without `app` it cannot be known that no model is in use, so the text says that one is.
 */
export function consentText(spec: Spec, notice?: string, app?: Pick<App, 'env'>): string {
  const { consent } = textsFor(spec.language);
  const anonymous = spec.privacy === 'anonymous';
  const paragraphs = [
    [consent.intro(spec.title, Math.round(minutesOf(spec))), spec.run_by && consent.runBy(spec.run_by)],
    [
      consent[spec.privacy],
      ...whereWordsGo(spec, app),
      (!app || canRecognize(app)) && consent.speech,
      spec.recording && consent.recording,
      spec.memory && !anonymous && consent.memory,
      spec.retention_days && consent.retention(spec.retention_days),
      spec.reward && consent.reward(writeMoney(spec.reward)),
    ],
    [notice],
    [consent.controls, anonymous ? consent.forgetAnonymous : consent.forget],
    [consent.question],
  ];
  return paragraphs
    .map((sentences) => sentences.filter(Boolean).join(' '))
    .filter(Boolean)
    .join('\n\n');
}
