import type { z } from 'zod';
import type { App } from '../../../platform/app/app.js';
import { EarshotError } from '../../../platform/errors.js';
import { networkFaultIn } from '../../../platform/network/faults.js';
import { outboundOf } from '../../../platform/network/outgoing.js';
import integrationSettings from '../../../platform/settings/groups/integrations.js';
import { shorten } from '../../../platform/text.js';
import type { Payable } from '../../rewards/ledger.js';

/** A payment that the vendor has on record. */
export interface Booked {
  vendor_id: string;
  status: 'sent' | 'paid' | 'returned';
  detail: string | null;
}

/** What differs between the services that pay. `payee` is the vendor's own id of the person. */
export interface Vendor {
  whyNot(entry: Payable): string | undefined;
  describe(entry: Payable): string;
  /** This must be safe to repeat. */
  payeeOf(entry: Payable): Promise<string>;
  find(entry: Payable, payee: string): Promise<Booked | undefined>;
  pay(entry: Payable, payee: string): Promise<Booked>;
}

/** The vendor said no, so it did nothing. After any other failure it may have paid. */
export class Refusal extends EarshotError {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super('refused', message);
  }
}

export function unlessMissing(error: unknown): undefined {
  if (error instanceof Refusal && error.status === 404) return undefined;
  throw error;
}

/** The vendors' keys are the server's, so only the one workspace that the operator named may use them. */
export async function ownsVendorAccounts(app: App, workspaceId: string): Promise<boolean> {
  const workspace = await app.db
    .selectFrom('workspaces')
    .select('name')
    .where('id', '=', workspaceId)
    .executeTakeFirst();
  return workspace?.name === integrationSettings(app.env).EARSHOT_PAYOUT_WORKSPACE;
}

export function required(name: string, value: string | undefined): string {
  if (value) return value;
  throw new EarshotError('misconfigured', `${name} is not set. Set it in the environment or in .env.`);
}

/** One call, never repeated. The address is the operator's own setting, so it needs no guard. */
export async function callVendor<S extends z.ZodType>(
  app: App,
  name: string,
  url: URL,
  request: { headers: Record<string, string>; method: string; body?: string },
  schema: S,
): Promise<z.output<S>> {
  const unsure = (why: string, cause?: unknown): never => {
    const remedy = networkFaultIn(cause);
    throw new EarshotError('upstream_failed', `${name} ${why}.${remedy ? ` ${remedy}` : ''}`);
  };
  const { status, text } = await outboundOf(app)
    .fetch(url, {
      ...request,
      headers: { 'content-type': 'application/json', accept: 'application/json', ...request.headers },
      redirect: 'error',
      signal: AbortSignal.timeout(integrationSettings(app.env).EARSHOT_OUTBOUND_TIMEOUT_MS),
    })
    .then(async (reply) => ({ status: reply.status, text: await reply.text() }))
    .catch((cause: unknown) => unsure('could not be reached, or did not answer in time', cause));
  if (status >= 500 || status === 408) unsure(`answered ${status}`);
  if (status >= 400)
    throw new Refusal(status, `${name} answered ${status}: ${shorten(text.replace(/\s+/g, ' '), 300)}`);
  try {
    return schema.parse(JSON.parse(text));
  } catch {
    return unsure('sent a reply that Earshot cannot read');
  }
}
