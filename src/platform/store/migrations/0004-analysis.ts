import { type Migration, owned, statements } from '../migration.js';

const workspace = 'workspace_id text not null references workspaces(id) on delete cascade';
const analysis = 'analysis_id text not null references analyses(id) on delete cascade';
const message = 'message_id text not null references messages(id) on delete cascade';
const interview = 'interview_id text primary key references interviews(id) on delete cascade';

const shared = statements(`
create table analyses (${owned}, study_id text not null references studies(id) on delete cascade,
  status text not null, options text not null, model text, phase text not null, percent integer not null default 0,
  error text, usage text, dropped integer not null default 0, notes text not null default '[]',
  attempts integer not null default 0, lease_owner text, lease_until bigint, corrected_at bigint);
create index analyses_study on analyses (study_id, created_at);

create table analysis_answers (${workspace}, ${analysis}, ${message}, coded integer not null default 0,
  edited integer not null default 0, primary key (analysis_id, message_id));
create index analysis_answers_message on analysis_answers (message_id);

create table categories (id text primary key, ${workspace}, ${analysis}, name text not null, definition text not null,
  rule text not null, codes text not null default '[]', named_by text not null, residual integer not null default 0);
create index categories_analysis on categories (analysis_id);

create table units (id text primary key, ${workspace}, ${analysis}, ${message}, span_start integer not null,
  span_end integer not null, quote text not null, paraphrase text, generalization text,
  sentiment double precision not null, fit double precision not null default 0,
  category_id text references categories(id) on delete set null, coded_by text not null default 'model');
create index units_analysis on units (analysis_id);
create index units_message on units (message_id);
create index units_category on units (category_id);

create table findings (id text primary key, ${workspace}, ${analysis}, position integer not null, type text not null,
  title text, description text, sides text, category_id text references categories(id) on delete cascade,
  question_id text);
create index findings_analysis on findings (analysis_id);
create index findings_category on findings (category_id);

create table citations (${workspace}, finding_id text not null references findings(id) on delete cascade,
  unit_id text not null references units(id) on delete cascade, side integer not null, position integer not null,
  primary key (finding_id, unit_id));
create index citations_unit on citations (unit_id);

create table interview_summaries (${interview}, ${workspace}, basis text not null, produced_by text not null,
  body text not null);

create table search_marks (${interview}, ${workspace}, version integer not null)
`);

const entry = `${workspace}, ${message} unique, interview_id text not null, question_id text, terms text not null`;

const migration: Migration = async (run, dialect) => {
  await shared(run, dialect);
  if (dialect === 'postgres') {
    await run(`create table search_entries (${entry},
      vector tsvector generated always as (array_to_tsvector(string_to_array(terms, ' '))) stored)`);
    await run('create index search_entries_vector on search_entries using gin (vector) with (fastupdate = off)');
    return;
  }
  await run(`create table search_entries (place integer primary key, ${entry})`);
  await run(`create virtual table search_fts using fts5(terms, content = search_entries, content_rowid = place,
    tokenize = ascii)`);
  // Without this a deleted word stays in the index until its segment happens to be merged.
  await run("insert into search_fts (search_fts, rank) values ('secure-delete', 1)");
  await run(`create trigger search_added after insert on search_entries begin
    insert into search_fts (rowid, terms) values (new.place, new.terms); end`);
  await run(`create trigger search_removed after delete on search_entries begin
    insert into search_fts (search_fts, rowid, terms) values ('delete', old.place, old.terms); end`);
};

export default migration;
