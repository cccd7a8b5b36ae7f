import { createHmac } from 'node:crypto';
import { Webhook } from 'standardwebhooks';
import type { SourceName } from '../../../src/features/integrations/triggers/sources.js';

export const secret = 'whsec_MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw';
const hex = (text: string, hash = 'sha256') => createHmac(hash, secret).update(text).digest('hex');
const now = () => `${Math.floor(Date.now() / 1000)}`;

interface Vendor {
  event: string;
  /** For those whose own events have no address; one is added there to test the signature. See addresses.test.ts. */
  email_path?: string;
  body(email: string, event: string, id: string): object;
  headers(body: string, sent: { path: string; event: string; id: string }): Record<string, string>;
}

/** How each vendor posts, written from its documentation and sharing nothing with the product's table. */
export const vendors: Record<SourceName, Vendor> = {
  deel: {
    event: 'contract.created',
    body: (worker_email, event_type, event_type_id) => ({
      data: { meta: { event_type, event_type_id }, resource: [{ contract_id: 'c-1', worker_email }] },
    }),
    headers: (body) => ({ 'x-deel-signature': hex(`POST${body}`) }),
  },
  talentlyft: {
    event: 'candidate.hired',
    body: (Email, Topic, Uid) => ({ Uid, Topic, Payload: [{ Type: 'Candidate', Data: { Email } }] }),
    headers: (body) => ({ 'X-TL-Signature': `sha1=${hex(body, 'sha1')}` }),
  },
  hatchbeacon: {
    event: 'candidate_hired',
    email_path: 'data.details.candidateEmail',
    body: (candidateEmail, event) => ({
      event,
      data: { log: { userEmail: 'hr@example.com' }, details: { candidateEmail } },
    }),
    headers: (body) => ({ 'X-Webhook-Signature': hex(body) }),
  },
  worksignal: {
    event: 'voice_screen.completed',
    body: (email, event) => ({ event, data: { voice_screen: { overall_score: 78, candidate: { email } } } }),
    headers: (body, { id }) => ({ 'X-WorkSignal-Signature': `sha256=${hex(body)}`, 'X-WorkSignal-Delivery': id }),
  },
  walljobs: {
    event: 'contact.created',
    body: (email, type, id) => ({ id, type, data: { first_name: 'João', email } }),
    headers: (body) => {
      const at = now();
      return { 'X-WallJobs-Timestamp': at, 'X-WallJobs-Signature': hex(`${at}.${body}`) };
    },
  },
  instaview: {
    event: 'interview.completed',
    email_path: 'data.email',
    body: (email, _event, id) => ({ data: { interviewId: id, email } }),
    headers: (body, { event, id }) => ({
      'X-Webhook-Signature': `sha256=${hex(body)}`,
      'X-Webhook-Event': event,
      'X-Webhook-Delivery-Id': id,
    }),
  },
  gonos: {
    event: 'check.completed',
    email_path: 'data.email',
    body: (email, type, id) => ({ id, type, data: { disposition: 'consider', email } }),
    headers: (body) => ({ 'X-Gonos-Signature': `sha256=${hex(body)}` }),
  },
  zinc: {
    event: 'completed',
    email_path: 'email',
    body: (email, status, id) => ({ id, status, statusV2: 'all-clear', result: 'consider', email }),
    headers: (body) => ({ 'x-zinc-webhook-signature': hex(body) }),
  },
  gigwage: {
    event: 'payment',
    email_path: 'email',
    body: (email, event) => ({ type: event === 'payment' ? 'Payment' : 'TinCheck', id: 1, to: 'completed', email }),
    headers: (body, { path }) => ({ 'X-GIGWAGE-SIGNATURE': hex(`POST${path}${body}`) }),
  },
  koji: {
    event: 'interview.analysis_ready',
    body: (email, event, interview_id) => ({ event, data: { interview_id, metadata: { email } } }),
    headers: (body) => ({ 'X-Koji-Signature': `sha256=${hex(body)}` }),
  },
  genway: {
    event: 'interview.finished',
    email_path: 'interviewee_id',
    body: (interviewee_id, event) => ({
      interviewee_id,
      [event === 'other' ? 'published_at' : 'finished_at']: '2026-01-01',
    }),
    headers: (body, { id }) => {
      const at = now();
      const signature = Buffer.from(hex(at + body), 'hex').toString('base64');
      return { 'X-Genway-Request-Timestamp': at, 'X-Genway-Request-Signature': signature, 'X-Event-ID': id };
    },
  },
  perspective: {
    event: 'interview.completed',
    body: (email, event) => ({ event, participant_metadata: { email } }),
    headers: (_body, { id }) => ({ Authorization: secret, 'X-Idempotency-Key': id }),
  },
  verity: {
    event: 'interview.completed',
    body: (email, event, interview_id) => ({ event, interview_id, metadata: { email } }),
    headers: (body) => ({ 'X-Verity-Signature': `sha256=${hex(body)}` }),
  },
  standard: {
    event: 'employee.left',
    email_path: 'data.email',
    body: (email, type) => ({ type, data: { email } }),
    headers: (body, { id }) => {
      const at = now();
      const signature = new Webhook(secret).sign(id, new Date(Number(at) * 1000), body);
      return { 'webhook-id': id, 'webhook-timestamp': at, 'webhook-signature': signature };
    },
  },
};

/** A request as the vendor sends it. The body is indented, so a verifier that serialises it again would fail. */
export function signedPost(
  source: SourceName,
  path: string,
  email: string,
  { event = vendors[source].event, id = email, extra = {} } = {},
) {
  const body = JSON.stringify({ ...vendors[source].body(email, event, id), ...extra }, null, 1);
  return { method: 'POST', body, headers: vendors[source].headers(body, { path, event, id }) };
}
