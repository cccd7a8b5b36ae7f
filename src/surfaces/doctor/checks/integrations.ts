import { trippedText } from '../../../features/integrations/webhooks/courier.js';
import { everyWebhook } from '../../../features/integrations/webhooks/endpoints.js';
import integrationSettings from '../../../platform/settings/groups/integrations.js';
import type { Check, Diagnosis } from '../diagnosis.js';

const vendors = {
  'Gig Wage': ['GIGWAGE_API_URL', 'GIGWAGE_API_KEY', 'GIGWAGE_API_SECRET'],
  Deel: ['DEEL_API_URL', 'DEEL_API_TOKEN'],
} as const;

const integrations: Check = async (app) => {
  const settings = integrationSettings(app.env);
  const webhooks = await everyWebhook(app);
  const stopped = webhooks.flatMap(({ status, ...webhook }): Diagnosis[] => {
    const subject = `Webhook ${webhook.id}`;
    if (status === 'tripped') return [{ subject, state: 'fault', detail: trippedText(webhook) }];
    const fix = `Run "earshot webhook test ${webhook.id}".`;
    return status === 'unconfirmed' ? [{ subject, state: 'warning', detail: 'It is not confirmed.', fix }] : [];
  });
  const halfSet = Object.entries(vendors).flatMap(([subject, names]): Diagnosis[] => {
    const missing = names.filter((name) => !settings[name]);
    if (missing.length === 0 || missing.length === names.length) return [];
    return [{ subject, state: 'fault', detail: 'It is only partly set up.', fix: `Set ${missing.join(' and ')}.` }];
  });
  const active = webhooks.filter(({ status }) => status === 'active').length;
  return [
    { subject: 'Webhooks', state: active > 0 ? 'ok' : 'off', detail: `${active} active.` },
    ...stopped,
    ...halfSet,
  ];
};

export default integrations;
