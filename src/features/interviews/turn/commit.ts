import type { App } from '../../../platform/app/app.js';
import { newId } from '../../../platform/ids.js';
import { emitWrites } from '../../../platform/jobs/events.js';
import type { Db, Interview } from '../../../platform/store/database.js';
import { statement } from '../../../platform/store/statement.js';
import { insertInto, writeTogether } from '../../../platform/store/together.js';
import { storable } from '../../../platform/text.js';
import { type Reply, replyOf } from '../reply.js';
import type { Draft } from './draft.js';
import { fileMessages } from './filing.js';
import { released } from './lease.js';
import { unlinkIfDue } from './send.js';

/** `changed`: the interview has changed since it was read, so nothing was committed. */
type CommitResult = { outcome: 'committed'; interview: Interview; reply: Reply } | { outcome: 'changed' };

const addMessage = insertInto('messages');
const addDelivery = insertInto('deliveries');
const changeAtVersion = statement(
  (db, { id, version, change }: { id: string; version: number; change: Partial<Interview> }) =>
    db.updateTable('interviews').set(change).where('id', '=', id).where('version', '=', version).returning('id'),
);
const markAnswered = statement((db, { id, reply_id }: { id: string; reply_id: string }, condition) =>
  db
    .updateTable('messages')
    .set({ pending: 0, reply_id })
    .where('interview_id', '=', id)
    .where('pending', '=', 1)
    .where(condition),
);

/** Step 4 of a turn: writes the reply, the new state, the outgoing message and the events together. */
export async function commit(app: App, read: Interview, draft: Draft): Promise<CommitResult> {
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
  const others = [
    addMessage(message),
    markAnswered({ id, reply_id: row.id }),
    address !== null && addDelivery(row),
    ...(ending ? await emitWrites(app, { type: `interview.${ending}`, workspace_id, study_id, interview_id: id }) : []),
  ];

  async function write(on: Db): Promise<CommitResult> {
    const changed = await writeTogether(
      app.dialect,
      on,
      changeAtVersion({ id, version: read.version, change }),
      others,
    );
    if (changed.length === 0) return { outcome: 'changed' };
    return {
      outcome: 'committed',
      interview: { ...read, ...change },
      reply: replyOf({ ...message, text: storable(text) }),
    };
  }

  // Unlinking removes the address, so an interview that has one is unlinked only after its reply is sent.
  const unlinks = move.kind === 'end' && address === null;
  if (!unlinks && draft.filings.length === 0) return write(app.db);
  return app.db.transaction().execute(async (tx) => {
    const committed = await write(tx);
    if (committed.outcome === 'changed') return committed;
    await fileMessages(app, tx, read, draft.filings);
    if (unlinks) await unlinkIfDue(app, tx, committed.interview);
    return committed;
  });
}
