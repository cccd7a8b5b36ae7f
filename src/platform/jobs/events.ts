import { z } from 'zod';
import type { App } from '../app/app.js';
import { newId } from '../ids.js';
import type { Db } from '../store/database.js';
import type { Statement } from '../store/statement.js';
import { insertInto, writeEach } from '../store/together.js';
import { enqueueWrite, type JobKind, type Worker, worker } from './jobs.js';

export const eventTypes = [
  'study.published',
  'study.completed',
  'interview.started',
  'interview.completed',
  'interview.partial',
  'interview.abandoned',
  'interview.screened_out',
  'interview.withdrawn',
  'interview.failed',
  'interview.scored',
  'analysis.completed',
  'analysis.failed',
  'reward.approved',
  'ping',
] as const;
export type EventType = (typeof eventTypes)[number];

/** Something that happened. `data` holds ids and figures, never a person's words or identity. */
export interface StudyEvent {
  id: string;
  type: EventType;
  workspace_id: string;
  study_id: string | null;
  interview_id: string | null;
  data: Record<string, unknown>;
  created_at: number;
}

/** Called at least once for each event, by a running server. */
export type Listener = (app: App, event: StudyEvent) => Promise<void>;

const eventJob: JobKind<{ id: string }> = { name: 'event', data: z.object({ id: z.string() }) };

const addEvent = insertInto('events');

type NewEvent = Pick<StudyEvent, 'type' | 'workspace_id'> &
  Partial<Pick<StudyEvent, 'study_id' | 'interview_id' | 'data'>>;

/** The writes that record an event, for `writeTogether`. */
export async function emitWrites(app: App, event: NewEvent, id = newId('evt')): Promise<Statement[]> {
  const row = { ...event, id, data: JSON.stringify(event.data ?? {}), created_at: app.now() };
  return [addEvent(row), await enqueueWrite(app, eventJob, { id })];
}

/** Records an event inside the transaction that causes it. */
export async function emit(app: App, tx: Db, event: NewEvent): Promise<string> {
  const id = newId('evt');
  await writeEach(app.dialect, tx, await emitWrites(app, event, id));
  return id;
}

/** On a busy server each query waits its turn, so many events must be under way to keep up with the turns that cause them. */
const eventsAtOnce = 16;

export function eventWorker(listeners: Listener[], canWait?: Worker['canWait']): Worker {
  const each = worker(
    eventJob,
    async (app, { id }) => {
      const row = await app.db.selectFrom('events').selectAll().where('id', '=', id).executeTakeFirst();
      if (!row) return;
      const event: StudyEvent = { ...row, type: z.enum(eventTypes).parse(row.type), data: JSON.parse(row.data) };
      // One failing listener must not keep the event from the others.
      const outcomes = await Promise.allSettled(listeners.map((listener) => listener(app, event)));
      for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
    },
    eventsAtOnce,
  );
  return { ...each, canWait };
}
