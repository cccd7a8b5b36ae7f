import type { App } from '../app/app.js';
import { emitting } from '../app/events.js';
import { newId } from '../base/ids.js';
import { storable } from '../base/text.js';
import type { Db } from '../store/database.js';
import { inserting, type WriteIf, writeTogether } from '../store/together.js';
import { unlinkIfDue } from './delivery.js';
import type { Draft } from './draft.js';
import { type Interview, released } from './lease.js';
import { type Reply, replyOf } from './reply.js';

interface Committed {
  interview: Interview;
  reply: Reply;
}

/**
 * Step 4 of a turn: the reply, the new state, the outgoing message and the events, together.
 * Commits nothing if the interview has changed since it was read.
 */
export async function commit(app: App, read: Interview, draft: Draft): Promise<Committed | undefined> {
  const { id, workspace_id, study_id, channel, address } = read;
  const { move, text, produced_by, meta } = draft;
  const version = read.version + 1;
  const row = { id: newId('msg'), workspace_id, created_at: app.now(), interview_id: id };
  const question_id = 'question' in move ? move.question.id : null;
  const message = {
    ...row,
    seq: version,
    role: 'interviewer' as const,
    kind: move.kind,
    text,
    question_id,
    channel,
    produced_by,
    meta: JSON.stringify(meta),
  };
  const change = {
    version,
    state: JSON.stringify(draft.state),
    status: meta.status,
    ended_at: meta.finished ? app.now() : null,
    // With an address the lease is kept until the reply is sent.
    ...(address === null && released),
  };

  const ending = move.kind === 'end' && read.consented_at !== null && move.ending;
  const others: (WriteIf | false)[] = [
    inserting('messages', message),
    (db, unchanged) =>
      db
        .updateTable('messages')
        .set({ pending: 0, reply_id: row.id })
        .where('interview_id', '=', id)
        .where('pending', '=', 1)
        .where(unchanged),
    address !== null && inserting('deliveries', row),
    ...(ending ? await emitting(app, { type: `interview.${ending}`, workspace_id, study_id, interview_id: id }) : []),
  ];

  async function write(on: Db): Promise<Committed | undefined> {
    const changed = await writeTogether(
      app.dialect,
      on,
      (db) =>
        db
          .updateTable('interviews')
          .set(change)
          .where('id', '=', id)
          .where('version', '=', read.version)
          .returning('id'),
      others,
    );
    if (changed.length === 0) return undefined;
    return { interview: { ...read, ...change }, reply: replyOf({ ...message, text: storable(text) }) };
  }

  // With an address, unlinking follows the sending.
  if (move.kind !== 'end' || address !== null) return write(app.db);
  return app.db.transaction().execute(async (tx) => {
    const committed = await write(tx);
    if (committed) await unlinkIfDue(app, tx, committed.interview);
    return committed;
  });
}
