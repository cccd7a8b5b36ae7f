import { owned, statements } from '../migration.js';

const workspace = 'workspace_id text not null references workspaces(id) on delete cascade';

export default statements(`
  create table annotations (${owned}, study_id text not null references studies(id) on delete cascade,
    kind text not null, target_id text, mark text, body text not null);
  create index annotations_study on annotations (study_id);
  create table annotation_spans (${workspace}, annotation_id text not null references annotations(id) on delete cascade,
    message_id text not null references messages(id) on delete cascade, span_start integer not null,
    span_end integer not null, side integer not null, position integer not null, primary key (annotation_id, position));
  create index annotation_spans_message on annotation_spans (message_id);
  create table unit_categories (${workspace}, unit_id text not null references units(id) on delete cascade,
    category_id text not null references categories(id) on delete cascade, primary key (unit_id, category_id));
  create index unit_categories_category on unit_categories (category_id);
  alter table analyses add column goal text;
  alter table analyses add column destination text;
  alter table analyses add column expected_tokens integer;
  alter table analysis_answers add column filed integer not null default 0;
  alter table categories add column parent_id text;
  alter table categories add column background integer not null default 0;
  alter table categories add column loose integer not null default 0;
  alter table findings add column cites text;
  alter table findings add column among integer;
  alter table findings add column annotation_id text references annotations(id) on delete cascade;
  create index findings_annotation on findings (annotation_id)
`);
