import type { App } from '../../platform/app/app.js';
import { textsFor } from '../../platform/language/texts/index.js';
import { hasModel } from '../../platform/models/ask.js';
import { canRecognize } from '../../platform/models/speech/recognizer.js';
import { writeMoney } from '../studies/money.js';
import type { Spec } from '../studies/spec/spec.js';
import { minutesOf } from './engine/pacing.js';

/**
 * What a person agrees to. `notice` is what their channel adds, such as who else can read the thread.
 * Without `app` it cannot be known that no model is in use, so the text says that one is.
 */
export function consentText(spec: Spec, notice?: string, app?: Pick<App, 'env'>): string {
  const { consent } = textsFor(spec.language);
  const anonymous = spec.privacy === 'anonymous';
  const provider = spec.interviewer === 'host' ? 'host' : !app || hasModel(app) ? 'model' : 'local';
  const paragraphs = [
    [consent.intro(spec.title, Math.round(minutesOf(spec)))],
    [
      consent[spec.privacy],
      consent[provider],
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
