import type { App } from '../../../platform/app/app.js';
import { unseal } from '../../../platform/app/secrets.js';
import type { Outgoing } from '../../../platform/network/guard.js';
import type { Row } from '../../../platform/store/database.js';

/** Standard Webhooks. While a rotation overlaps, both secrets sign, and a receiver needs either. */
export async function signedRequest(
  app: App,
  endpoint: Row<'webhooks'>,
  id: string,
  payload: object,
): Promise<Outgoing> {
  const { Webhook } = await import('standardwebhooks');
  const { url, secret, old_secret, old_secret_until } = endpoint;
  const secrets = old_secret && (old_secret_until ?? 0) > app.now() ? [secret, old_secret] : [secret];
  const body = JSON.stringify(payload);
  const at = new Date(app.now());
  const headers = {
    ...JSON.parse(unseal(app, endpoint.headers)),
    'webhook-id': id,
    'webhook-timestamp': `${Math.floor(at.getTime() / 1000)}`,
    'webhook-signature': secrets.map((each) => new Webhook(unseal(app, each)).sign(id, at, body)).join(' '),
  };
  return { method: 'POST', url, headers, body };
}
