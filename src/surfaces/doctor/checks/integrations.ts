import { directories, missingSettings } from '../../../features/integrations/triggers/look-up.js';
import { trippedText } from '../../../features/integrations/webhooks/courier.js';
import { everyWebhook } from '../../../features/integrations/webhooks/endpoints.js';
import type { Check, Diagnosis } from '../diagnosis.js';

const integrations: Check = async (app) => {
  const webhooks = await everyWebhook(app);
  const stopped = webhooks.flatMap(({ status, ...webhook }): Diagnosis[] => {
    const subject = `Webhook ${webhook.id}`;
    if (status === 'tripped') return [{ subject, state: 'fault', detail: trippedText(webhook) }];
    const fix = `Run "earshot webhook test ${webhook.id}".`;
    return status === 'unconfirmed' ? [{ subject, state: 'warning', detail: 'It is not confirmed.', fix }] : [];
  });
  const halfSet = Object.values(directories).flatMap((vendor): Diagnosis[] => {
    const missing = missingSettings(app, vendor);
    if (missing.length === 0 || missing.length === vendor.settings.length) return [];
    return [
      {
        subject: vendor.name,
        state: 'fault',
        detail: 'It is only partly set up.',
        fix: `Set ${missing.join(' and ')}.`,
      },
    ];
  });
  const active = webhooks.filter(({ status }) => status === 'active').length;
  return [
    { subject: 'Webhooks', state: active > 0 ? 'ok' : 'off', detail: `${active} active.` },
    ...stopped,
    ...halfSet,
  ];
};

export default integrations;
