// Reminders, closing notes and follow-up questions wait here until their person can be written to.

import { z } from 'zod';
import type { App } from '../../../platform/app/app.js';
import { seal, sign, unseal } from '../../../platform/app/secrets.js';
import { type Db, inBatches, type Row } from '../../../platform/store/database.js';
import type { PlatformName } from '../../../platform/store/tables/chat.js';
import type { Study } from '../../studies/find.js';

/** A message is held for this long, which is longer than sending it can take. */
const holdMs = 120_000;

export const noteSchema = z.object({ from: z.string().optional(), heard: z.string(), plans: z.string() });
export type Note = z.output<typeof noteSchema>;

const contentSchema = z.discriminatedUnion('kind', [
  /** `post` is the invitation's message. */
  z.object({ kind: z.literal('reminder'), user: z.string(), round: z.number(), post: z.string().optional() }),
  z.object({ kind: z.literal('note'), user: z.string(), note: noteSchema }),
  z.object({ kind: z.literal('follow_up'), user: z.string(), follow_up: z.string() }),
]);
export type Content = z.output<typeof contentSchema>;
/** `since` is when it was first put off. It is sealed with the content. */
export type Queued = Omit<Row<'chat_outbox'>, 'sealed'> & { content: Content; since?: number };
const waitSchema = z.object({ since: z.number().optional() });

export interface Addition {
  /** Of two with one key, only the first waits. */
  key: string;
  platform: PlatformName;
  content: Content;
  due_at?: number;
}

const idOf = (app: App, key: string): string => sign(app, 'outbox', key);

function opened(app: App, { sealed, ...row }: Row<'chat_outbox'>): Queued {
  const stored: unknown = JSON.parse(unseal(app, sealed));
  return { ...row, content: contentSchema.parse(stored), ...waitSchema.parse(stored) };
}

export async function addToOutbox(app: App, tx: Db, study: Study, additions: Addition[]): Promise<void> {
  const rows = additions.map(({ key, platform, content, due_at = app.now() }) => ({
    ...{ id: idOf(app, key), workspace_id: study.workspace_id, study_id: study.id, platform, due_at },
    sealed: seal(app, JSON.stringify(content)),
  }));
  for (const some of inBatches(rows))
    await tx
      .insertInto('chat_outbox')
      .values(some)
      .onConflict((conflict) => conflict.doNothing())
      .execute();
}

export async function findInOutbox(app: App, key: string): Promise<Queued | undefined> {
  const row = await app.db.selectFrom('chat_outbox').selectAll().where('id', '=', idOf(app, key)).executeTakeFirst();
  return row && opened(app, row);
}

export async function dropFromOutbox(app: App, key: string): Promise<void> {
  await app.db.deleteFrom('chat_outbox').where('id', '=', idOf(app, key)).execute();
}

/** Holds the next message that is due for this server. It is returned as it was, so `tried_at` tells of an earlier try. */
export async function claimFromOutbox(app: App): Promise<Queued | undefined> {
  for (;;) {
    const due = app.db.selectFrom('chat_outbox').selectAll().where('due_at', '<=', app.now());
    const next = await due.orderBy('due_at').limit(1).executeTakeFirst();
    if (!next) return undefined;
    const claimed = await app.db
      .updateTable('chat_outbox')
      .set({ due_at: app.now() + holdMs, tried_at: next.tried_at ?? app.now() })
      .where('id', '=', next.id)
      .where('due_at', '=', next.due_at)
      .returning('id')
      .executeTakeFirst();
    if (claimed) return opened(app, next);
  }
}

/** Ends a claim: the message is done with, or it was not tried and waits until `later`. */
export async function settleInOutbox(app: App, queued: Queued, later?: number): Promise<void> {
  const { id, tried_at, content, since = app.now() } = queued;
  if (!later) return void (await app.db.deleteFrom('chat_outbox').where('id', '=', id).execute());
  const sealed = seal(app, JSON.stringify({ ...content, since }));
  await app.db.updateTable('chat_outbox').set({ due_at: later, tried_at, sealed }).where('id', '=', id).execute();
}
