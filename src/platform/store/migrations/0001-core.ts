import { owned, statements } from '../migration.js';

export default statements(`
create table workspaces (id text primary key, name text not null unique, created_at bigint not null);
insert into workspaces values ('default', 'default', 0);

create table participants (${owned}, kind text not null, name text, email text, time_zone text,
  opted_out integer not null default 0, transient integer not null default 0);
create index participants_email on participants (workspace_id, email);

create table identities (workspace_id text not null references workspaces(id) on delete cascade,
  channel text not null, external_id text not null,
  participant_id text not null references participants(id) on delete cascade,
  primary key (workspace_id, channel, external_id));
create index identities_participant on identities (participant_id);

create table keys (${owned}, name text not null, hash text not null unique, hint text not null, scopes text not null,
  participant_id text references participants(id) on delete cascade, expires_at bigint, revoked_at bigint);
create index keys_participant on keys (participant_id);

create table audit_log (${owned}, actor text not null, action text not null, target text not null);
create index audit_log_time on audit_log (workspace_id, created_at, id);

create table studies (${owned}, slug text not null, title text not null, status text not null, privacy text not null,
  guide_id text not null, round integer not null default 1, joined integer not null default 0,
  unique (workspace_id, slug));

create table guides (${owned}, study_id text not null references studies(id) on delete cascade,
  spec text not null, source text not null);
create index guides_study on guides (study_id);

create table study_researchers (workspace_id text not null references workspaces(id) on delete cascade,
  study_id text not null references studies(id) on delete cascade,
  participant_id text not null references participants(id) on delete cascade,
  primary key (study_id, participant_id));

create table interviews (${owned}, study_id text not null references studies(id) on delete cascade,
  guide_id text not null references guides(id), participant_id text references participants(id) on delete set null,
  opened_by text, pseudonym text not null, respondent text not null default 'person', channel text not null,
  address text, status text not null, state text, version integer not null default 0,
  lease_owner text, lease_until bigint, round integer not null default 1, is_test integer not null default 0,
  metadata text not null default '{}', source_key text, consented_at bigint, active_at bigint not null,
  ended_at bigint);
create index interviews_study on interviews (study_id, status);
create index interviews_order on interviews (study_id, id);
create unique index interviews_participant on interviews (participant_id, study_id, round);
create index interviews_address on interviews (address);
create unique index interviews_source on interviews (study_id, source_key);
create index interviews_live on interviews (active_at) where ended_at is null;

create table messages (${owned}, interview_id text not null references interviews(id) on delete cascade,
  seq integer not null, role text not null, kind text not null, text text not null, question_id text,
  channel text not null, external_id text, pending integer not null default 0, reply_id text, produced_by text,
  meta text not null default '{}', edited_at bigint, unique (interview_id, seq));
create unique index messages_external on messages (channel, external_id);

create table deliveries (id text primary key references messages(id) on delete cascade,
  workspace_id text not null references workspaces(id) on delete cascade, created_at bigint not null,
  interview_id text not null references interviews(id) on delete cascade, failure text);
create index deliveries_interview on deliveries (interview_id);

create table events (${owned}, type text not null, study_id text references studies(id) on delete cascade,
  interview_id text, data text not null);
create index events_time on events (workspace_id, created_at);
create index events_interview on events (interview_id);

create table jobs (id text primary key, queue text not null, data text not null, run_at bigint not null,
  attempts integer not null default 0);
create index jobs_due on jobs (queue, run_at)
`);
