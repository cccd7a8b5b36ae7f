import { owned, statements } from '../migration.js';

export default statements(`
create table rate_windows (bucket text not null, resets_at bigint not null, used integer not null,
  primary key (bucket, resets_at));
create table idempotency_keys (${owned}, request text not null, response text);
create index idempotency_keys_time on idempotency_keys (created_at)
`);
