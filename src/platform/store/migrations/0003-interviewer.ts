import { owned, statements } from '../migration.js';

export default statements(`
create table personas (${owned}, key text not null, persona text not null, unique (workspace_id, key));

create table hosts (study_id text primary key references studies(id) on delete cascade,
  workspace_id text not null references workspaces(id) on delete cascade, seen_at bigint not null);

create table answer_digests (message_id text primary key references messages(id) on delete cascade,
  workspace_id text not null references workspaces(id) on delete cascade,
  study_id text not null references studies(id) on delete cascade,
  interview_id text not null references interviews(id) on delete cascade, digest text not null);
create index answer_digests_study on answer_digests (study_id, digest);
create index answer_digests_interview on answer_digests (interview_id)
`);
