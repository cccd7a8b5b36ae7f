import type { Generated } from 'kysely';
import type { Flag, Owned } from './core.js';

export const webhookStatuses = ['unconfirmed', 'active', 'paused', 'tripped'] as const;
/** `held` waits for others of an anonymous study, and is never listed. `dropped` may no longer be sent. */
const outboxStatuses = ['held', 'pending', 'delivered', 'failed', 'dropped'] as const;
export const runStatuses = ['waiting', 'invited', 'mailed', 'link', 'nobody', 'ignored'] as const;
export const requestStatuses = ['pending', 'consented', 'completed', 'declined', 'expired'] as const;
export const payoutMethods = ['csv', 'gigwage', 'deel'] as const;
/** `unknown` is written before the vendor is called, so it is also what a crash leaves. */
export const payoutStatuses = ['unknown', 'refused', 'sent', 'paid', 'returned', 'exported'] as const;

declare module './core.js' {
  interface Tables {
    /** `headers` and both secrets are encrypted. `failures` counts failed attempts in a row. */
    webhooks: Owned & {
      study_id: string | null;
      url: string;
      filters: string;
      headers: string;
      secret: string;
      old_secret: string | null;
      old_secret_until: number | null;
      owner_email: string | null;
      status: (typeof webhookStatuses)[number];
      failures: Generated<number>;
    };
    /** What is sent to a webhook or to Workable. It holds ids only: the body is built for each attempt. */
    outbox: Owned & {
      /** Names the receiver. Different receivers are sent to at the same time. */
      lane: string;
      webhook_id: string | null;
      request_id: string | null;
      event_id: string;
      type: string;
      study_id: string | null;
      interview_id: string | null;
      data: Generated<string>;
      status: (typeof outboxStatuses)[number];
      /** Released together with others of an anonymous study. */
      batched: Generated<Flag>;
      due_at: number;
      attempts: Generated<number>;
      tries: Generated<string>;
    };
    triggers: Owned & {
      study_id: string;
      source: string;
      event: string;
      secret: string;
      delay_ms: number;
      email_path: string | null;
      header: string | null;
      conditions: string;
      refused_at: number | null;
    };
    /** One row for each person in an event. The keys are signed digests, kept to recognise repeats. `link` is encrypted. */
    trigger_runs: Owned & {
      trigger_id: string;
      event_key: string;
      body_key: string;
      invitee_key: string | null;
      status: (typeof runStatuses)[number];
      detail: string | null;
      email: string | null;
      link: string | null;
      due_at: number;
    };
    workable_accounts: { workspace_id: string; hash: string; callback_token: string | null };
    /** `link` is what the next person must open. It is encrypted, and kept only until it has been mailed. */
    workable_requests: Owned & {
      study_id: string;
      kind: 'interview' | 'check';
      status: (typeof requestStatuses)[number];
      callback_url: string;
      job_title: string;
      candidate_id: string | null;
      invitation_id: string | null;
      interview_id: string | null;
      link: string | null;
    };
    /** The id is the ledger entry's. `payee_ref` and `vendor_id` are the vendor's ids of payee and payment. */
    payouts: Owned & {
      method: (typeof payoutMethods)[number];
      status: (typeof payoutStatuses)[number];
      detail: string | null;
      batch: string | null;
      payee_ref: string | null;
      vendor_id: string | null;
      tried_at: number;
      /** The time in the newest status webhook. */
      reported_at: Generated<number>;
    };
  }
}
