import { setImmediate as breathe } from 'node:timers/promises';
import { type Expression, type SqlBool, sql } from 'kysely';
import type { App } from '../app/app.js';
import type { WriteIf } from '../store/together.js';
import { type Draft, draftReply, type Transcript, transcriptOf } from './draft.js';
import type { Interview } from './lease.js';
import { type Incoming, prepareStoring } from './receive.js';

/** What storing a message has just left, which spares its turn from reading or wording it again. */
export interface HeadStart {
  interview: Interview;
  transcript?: Transcript;
  draft?: Promise<Draft>;
}

/** A channel's own note that it has handled a message. */
export interface Receipt {
  isNew: Expression<SqlBool>;
  write: WriteIf;
}

/**
 * Step 1 of a turn in a single statement, with the reply being worded meanwhile. It does for most messages: they are
 * new, and their interview is open, between turns and still as it was read. Otherwise it stores and returns nothing,
 * and a transaction must decide.
 */
export async function receiveAtOnce(
  app: App,
  read: Interview,
  incoming: Incoming,
  receipt: Receipt,
): Promise<HeadStart | undefined> {
  if (read.ended_at !== null || read.status === 'withdrawn' || read.lease_owner !== null) return undefined;
  const storing = await prepareStoring(app, app.db, read, incoming);
  if (!storing) return undefined;
  const { interview, message } = storing;
  // Empty if the message was handled or deleted before it came: then its words must not reach a model.
  const before = await transcriptOf(app, read.id, receipt.isNew);
  if (before.length === 0 || before.some(({ unsent }) => unsent)) return undefined;
  // Any other change to it raises the version, so it is whole if the write goes through.
  const transcript = [...before, { ...message, unsent: null }];
  const stop = new AbortController();
  const draft = draftReply(app, interview, transcript, { signal: stop.signal });
  draft.catch(() => {});
  // Lets the model's request leave first.
  await breathe();
  const unchanged = sql<SqlBool>`version = ${read.version} and lease_owner is null and ${receipt.isNew}`;
  let stored = false;
  try {
    stored = await storing.write(unchanged, receipt.write);
    return stored ? { interview, transcript, draft } : undefined;
  } finally {
    if (!stored) stop.abort();
  }
}
