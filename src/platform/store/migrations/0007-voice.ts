import { statements } from '../migration.js';

// No cascade reaches this table: a row outlives its message, and even its workspace, until its file is deleted.
export default statements(`
create table recordings (id text primary key, workspace_id text not null, created_at bigint not null,
  message_id text unique references messages(id) on delete set null, type text not null, store text not null)
`);
