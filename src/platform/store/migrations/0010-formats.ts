import { statements } from '../migration.js';

export default statements(`
create table erased_interviews (id text primary key,
  workspace_id text not null references workspaces(id) on delete cascade,
  study_id text not null references studies(id) on delete cascade, source_key text);
create index erased_interviews_study on erased_interviews (study_id)
`);
