import { statements } from '../migration.js';

export default statements(`
create table translations (guide_id text not null references guides(id) on delete cascade, language text not null,
  workspace_id text not null references workspaces(id) on delete cascade, texts text not null,
  primary key (guide_id, language))
`);
