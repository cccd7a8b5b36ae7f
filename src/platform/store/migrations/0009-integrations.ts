import { owned, statements } from '../migration.js';

export default statements(`
create table webhooks (${owned}, study_id text references studies(id) on delete cascade, url text not null,
  filters text not null, headers text not null, secret text not null, old_secret text, old_secret_until bigint,
  owner_email text, status text not null, failures integer not null default 0);
create index webhooks_workspace on webhooks (workspace_id);

create table triggers (${owned}, study_id text not null references studies(id) on delete cascade,
  source text not null, event text not null, secret text not null, delay_ms bigint not null, email_path text,
  header text, conditions text not null, refused_at bigint);

create table trigger_runs (${owned}, trigger_id text not null references triggers(id) on delete cascade,
  event_key text not null, body_key text not null, status text not null, detail text, email text, link text,
  invitee_key text unique, due_at bigint not null, unique (trigger_id, event_key), unique (trigger_id, body_key));
create index trigger_runs_time on trigger_runs (workspace_id, created_at, id);
create index trigger_runs_email on trigger_runs (email);

create table workable_accounts (workspace_id text primary key references workspaces(id) on delete cascade,
  hash text not null unique, callback_token text);

create table workable_requests (${owned}, study_id text not null references studies(id) on delete cascade,
  kind text not null, status text not null, callback_url text not null, job_title text not null,
  candidate_id text references participants(id) on delete set null, invitation_id text, interview_id text, link text,
  unique (workspace_id, callback_url));
create index workable_requests_candidate on workable_requests (candidate_id);
create index workable_requests_invitation on workable_requests (invitation_id);
create index workable_requests_status on workable_requests (status);
create index workable_requests_interview on workable_requests (interview_id);

create table outbox (${owned}, lane text not null, webhook_id text references webhooks(id) on delete cascade,
  request_id text references workable_requests(id) on delete cascade, event_id text not null, type text not null,
  study_id text references studies(id) on delete cascade,
  interview_id text references interviews(id) on delete cascade, data text not null default '{}',
  status text not null, batched integer not null default 0, due_at bigint not null,
  attempts integer not null default 0, tries text not null default '[]', unique (lane, event_id));
create index outbox_due on outbox (status, lane, due_at);
create index outbox_time on outbox (workspace_id, created_at, id);
create index outbox_interview on outbox (interview_id);

create table payouts (${owned}, method text not null, status text not null, detail text, batch text,
  payee_ref text, vendor_id text, tried_at bigint not null, reported_at bigint not null default 0);
create index payouts_vendor on payouts (vendor_id)
`);
