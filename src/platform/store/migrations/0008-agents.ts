import { type Migration, owned, statements } from '../migration.js';

const tables = (bytes: string): string => `
create table rewards (${owned}, participant_id text references participants(id) on delete set null,
  respondent text not null, study_id text not null, study text not null, round integer not null,
  amount integer not null check (amount > 0), currency text not null, worked_on text not null,
  active_ms bigint not null);
create unique index rewards_once on rewards (participant_id, study_id, round);
create index rewards_time on rewards (workspace_id, created_at, id);

create table reviews (id text primary key references interviews(id) on delete cascade,
  workspace_id text not null references workspaces(id) on delete cascade, created_at bigint not null,
  decision text not null, decided_by text not null, reason text, rewarded integer not null);

create table agent_registration (workspace_id text primary key references workspaces(id) on delete cascade);

create table agents (id text primary key references participants(id) on delete cascade,
  workspace_id text not null references workspaces(id) on delete cascade, created_at bigint not null,
  speaks_for text not null, public_key text, guest_step text, revoked_at bigint, barred integer not null default 0,
  claim_hash text unique, owner_hash text unique, owner_name text, owner_email text,
  automatic integer not null default 0, profile text, proposed_profile text, reputation integer not null default 0,
  challenge text, failures integer not null default 0, cooldown_until bigint, verified_until bigint);
create index agents_time on agents (workspace_id, created_at, id);

create table agent_choices (${owned}, study_id text not null references studies(id) on delete cascade,
  agent_id text references agents(id) on delete cascade, choice text not null, reason text);
create index agent_choices_study on agent_choices (study_id);
create index agent_choices_agent on agent_choices (agent_id);

create table agent_memories (id text primary key references messages(id) on delete cascade,
  workspace_id text not null references workspaces(id) on delete cascade, created_at bigint not null,
  token_hash text not null, memory text not null);

create table episodes (${owned}, interview_id text not null unique references interviews(id) on delete cascade,
  closing_id text not null references messages(id) on delete cascade, audio ${bytes}, seconds integer);
create index episodes_closing on episodes (closing_id);

drop index interviews_participant;
create index interviews_participant on interviews (participant_id, study_id, round);
create unique index interviews_once on interviews (participant_id, study_id, round)
  where respondent = 'person' or ended_at is null`;

const fixed =
  'id, workspace_id, created_at, respondent, study_id, study, round, amount, currency, worked_on, active_ms';
const refusal = "'The rewards ledger is append-only.'";
const workspaceStays = 'exists (select 1 from workspaces where id = old.workspace_id)';

/** The database itself keeps the ledger append-only. Erasure may still clear who an entry was for. */
const guards = {
  sqlite: [
    `before update of ${fixed} on rewards`,
    'before update of participant_id on rewards when new.participant_id is not null',
    `before delete on rewards when ${workspaceStays}`,
  ].map((when, n) => `create trigger rewards_guard_${n} ${when} begin select raise(abort, ${refusal}); end`),
  postgres: [
    `create function rewards_guard() returns trigger language plpgsql as
      $$ begin if ${workspaceStays} then raise exception ${refusal}; end if; return old; end $$`,
    ...[
      `before update of ${fixed} on rewards for each row`,
      'before update of participant_id on rewards for each row when (new.participant_id is not null)',
      'before delete on rewards for each row',
    ].map((when, n) => `create trigger rewards_guard_${n} ${when} execute function rewards_guard()`),
  ],
};

export default (async (run, dialect) => {
  await statements(tables(dialect === 'postgres' ? 'bytea' : 'blob'))(run, dialect);
  for (const guard of guards[dialect]) await run(guard);
}) satisfies Migration;
