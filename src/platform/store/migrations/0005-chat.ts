import { type Migration, owned, statements } from '../migration.js';

const migration: Migration = (run, dialect) =>
  statements(`
create index identities_external on identities (channel, external_id);

create table chat_teams (platform text not null, team text not null, name text not null,
  workspace_id text not null references workspaces(id) on delete cascade, primary key (platform, team));

create table chat_receipts (id text primary key, day integer not null) ${dialect === 'sqlite' ? 'without rowid' : ''};

create table chat_leases (name text primary key, lease_owner text, lease_until bigint);

create table chat_invitations (${owned}, study_id text not null references studies(id) on delete cascade,
  round integer not null, batch text not null, platform text not null, person text, state text not null,
  tried_at bigint, held_until bigint not null default 0);
create index chat_invitations_batch on chat_invitations (batch, state, held_until);
create index chat_invitations_study on chat_invitations (study_id, round);

create table schedules (study_id text primary key references studies(id) on delete cascade,
  workspace_id text not null references workspaces(id) on delete cascade, cron text not null,
  time_zone text not null, audience text not null, next_at bigint not null);

create table reminders (interview_id text primary key references interviews(id) on delete cascade,
  workspace_id text not null references workspaces(id) on delete cascade)
`)(run, dialect);

export default migration;
