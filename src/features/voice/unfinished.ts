// An answer is stored when its speaker has finished. Until then its recognised sentences are kept here, so that they
// survive a crash.

import { type App, perApp } from '../../platform/app/app.js';
import { EarshotError } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import { type Db, type Interview, lockInterview, type Row } from '../../platform/store/database.js';
import { storable } from '../../platform/text.js';
import { stateOf } from '../interviews/interview.js';
import { lastReply } from '../interviews/reply.js';
import { editAnswer } from '../interviews/transcripts/revise.js';
import { leaseFor, released, releaseLease } from '../interviews/turn/lease.js';
import { storeMessage } from '../interviews/turn/store.js';

type Kept = Row<'unfinished_answers'>;

const channel = 'voice';
const renewMs = 4000;
const beingSpoken = perApp(() => new Set<string>());

/** A caption up to the end of its last sentence. What follows is still the recognizer's guess. */
export function wholeSentences(caption: string): string {
  return caption.match(/^.*(?:[.!?]["”]?(?=\s|$)|[。！？])/s)?.[0] ?? '';
}

export class UnfinishedAnswer {
  /** It is also the stored message's external id, so that the answer is stored once, whoever stores it. */
  readonly id = newId('spk');
  private text = '';
  private written: Promise<unknown> = Promise.resolve();
  private renewal?: NodeJS.Timeout;

  constructor(
    private readonly app: App,
    private readonly interviewId: string,
    /** The question that it answers, or the message that it adds to. */
    private readonly about: Pick<Kept, 'question_id' | 'adds_to'>,
  ) {}

  keep(text: string): void {
    if (!text || text === this.text) return;
    this.text = text;
    beingSpoken(this.app).add(this.id);
    this.renewal ??= setInterval(() => this.write(), renewMs).unref();
    this.write();
  }

  /** `settled`: the words were stored, or are not to be. Otherwise they are left for `recoverAnswers`. */
  async end(settled: boolean): Promise<void> {
    clearInterval(this.renewal);
    if (!this.text) return;
    try {
      await this.written;
      if (settled) await drop(this.app.db, this.id);
    } finally {
      beingSpoken(this.app).delete(this.id);
    }
  }

  private write(): void {
    this.written = this.written
      .then(() => this.save())
      .catch((err: unknown) => {
        this.app.log.warn({ err, interview: this.interviewId }, 'an unfinished answer was not kept');
      });
  }

  private save(): Promise<void> {
    const { app, id, about } = this;
    return app.db.transaction().execute(async (tx) => {
      // The lock keeps these words from being written just after an erasure.
      const interview = await lockInterview(app, tx, this.interviewId);
      if (!interview || interview.status === 'withdrawn') return;
      const { workspace_id, version } = interview;
      const change = { text: this.text, ...leaseFor(app, released) };
      await tx
        .insertInto('unfinished_answers')
        .values({ id, workspace_id, interview_id: interview.id, version, ...about, ...change })
        .onConflict((conflict) => conflict.column('id').doUpdateSet(change))
        .execute();
    });
  }
}

async function drop(db: Db, id: string): Promise<void> {
  await db.deleteFrom('unfinished_answers').where('id', '=', id).execute();
}

/** The interview has moved on since, so the words are filed under their own question and need no reply. */
async function fileLate(app: App, tx: Db, interview: Interview, { id, text, question_id }: Kept): Promise<void> {
  const seq = interview.version + 1;
  await tx.updateTable('interviews').set({ version: seq }).where('id', '=', interview.id).execute();
  await tx
    .insertInto('messages')
    .values({
      ...{ id: newId('msg'), workspace_id: interview.workspace_id, interview_id: interview.id, seq, channel },
      // An ended anonymous interview keeps no time of day.
      created_at: interview.ended_at ?? app.now(),
      ...{ role: 'participant', kind: 'answer', text: storable(text), question_id, external_id: id },
      reply_id: (await lastReply(tx, interview.id))?.message_id,
      meta: JSON.stringify({ spoken: true }),
    })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
}

async function recover(app: App, kept: Kept): Promise<void> {
  const { id, interview_id, text, adds_to } = kept;
  const before =
    adds_to && (await app.db.selectFrom('messages').select('text').where('id', '=', adds_to).executeTakeFirst());
  if (before) {
    if (!before.text.includes(text)) await editAnswer(app, adds_to, `${before.text} ${text}`);
    return drop(app.db, id);
  }
  await app.db.transaction().execute(async (tx) => {
    const interview = await lockInterview(app, tx, interview_id);
    const taken = await tx.deleteFrom('unfinished_answers').where('id', '=', id).returning('id').executeTakeFirst();
    if (!interview || !taken || interview.status === 'withdrawn') return;
    // As in a call that goes on: once another browser has taken the interview up, it would be shown these words.
    if (Number(JSON.parse(interview.metadata)._fresh_from ?? 0) > kept.version) return;
    if (interview.ended_at !== null || stateOf(interview).current !== kept.question_id)
      return fileLate(app, tx, interview, kept);
    await storeMessage(app, tx, interview_id, { channel, text, externalId: id, meta: { spoken: true } });
    // The reply is left to whoever asks for it next, who may have more to add.
    if (interview.lease_owner === null) await releaseLease(app, tx, { id: interview_id });
  });
}

/** Stores the answers whose call died with its process: all of them, or one interview's. */
export async function recoverAnswers(app: App, interviewId?: string): Promise<void> {
  const all = app.db.selectFrom('unfinished_answers').selectAll();
  for (const kept of await (interviewId ? all.where('interview_id', '=', interviewId) : all).execute()) {
    if (beingSpoken(app).has(kept.id) || !leaseFor(app, kept)) continue;
    await recover(app, kept).catch(async (error: unknown) => {
      if (!(error instanceof EarshotError) || error.code !== 'invalid_input') throw error;
      await drop(app.db, kept.id);
    });
  }
}
