import { owned, statements } from '../migration.js';

export default statements(`
create table invitations (${owned}, study_id text not null references studies(id) on delete cascade,
  hash text not null unique, created_by text not null,
  participant_id text references participants(id) on delete set null, metadata text not null,
  expires_at bigint not null, revoked integer not null default 0, opens integer not null default 0, used_in integer,
  declined integer not null default 0);
create index invitations_study on invitations (study_id, created_at, id);
create index invitations_participant on invitations (participant_id);

create table share_links (${owned}, study_id text not null references studies(id) on delete cascade,
  interview_id text references interviews(id) on delete cascade, hash text not null unique, created_by text not null,
  expires_at bigint not null, revoked integer not null default 0, opens integer not null default 0);
create index share_links_study on share_links (study_id);
create index share_links_interview on share_links (interview_id);

create table sessions (${owned}, role text not null, hash text not null unique, redeemed integer not null default 0,
  actor text, participant_id text references participants(id) on delete cascade, email text, next text not null,
  expires_at bigint not null);
create index sessions_participant on sessions (participant_id);

create table claims (workspace_id text not null references workspaces(id) on delete cascade,
  guest_id text primary key references participants(id) on delete cascade,
  participant_id text not null references participants(id) on delete cascade);
create index claims_participant on claims (participant_id);

create table outside_recordings (workspace_id text not null references workspaces(id) on delete cascade,
  message_id text primary key references messages(id) on delete cascade, reference text)
`);
