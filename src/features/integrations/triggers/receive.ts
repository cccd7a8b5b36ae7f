import type { App } from '../../../platform/app/app.js';
import { sign, unseal } from '../../../platform/app/secrets.js';
import { EarshotError } from '../../../platform/errors.js';
import { digest, newId } from '../../../platform/ids.js';
import { enqueue } from '../../../platform/jobs/jobs.js';
import type { Row } from '../../../platform/store/database.js';
import { shorten } from '../../../platform/text.js';
import { type Addressing, addressingOf } from './addresses.js';
import { emailsAt, valuesAt } from './fields.js';
import { inviteJob } from './invite.js';
import { type Reference, referencesIn } from './look-up.js';
import type { Incoming, Source } from './sources.js';
import { sourceOf, type Trigger } from './triggers.js';
import { isAuthentic, notAuthentic, type Posted } from './verify.js';

type Run = Pick<Row<'trigger_runs'>, 'status' | 'detail' | 'email'> & { reference?: Reference };

const mostPeople = 1000;

export function jsonOf({ body }: Posted): unknown {
  try {
    return JSON.parse(new TextDecoder().decode(body));
  } catch {
    return undefined;
  }
}

/** Sources spell one name in several ways: `TinCheck` and `tin_check`. */
const plain = (name: string): string => name.toLowerCase().replaceAll('_', '');

function isWanted({ event }: Trigger, name: string): boolean {
  return event.endsWith('*') ? plain(name).startsWith(plain(event.slice(0, -1))) : plain(name) === plain(event);
}

/** What an event leads to. Of its body, nothing is kept but the addresses, or the ids that lead to them. */
function runsFor(trigger: Trigger, source: Source, addressing: Addressing, body: unknown, names: string[]): Run[] {
  const only = (status: Run['status'], detail: string): Run[] => [{ status, detail, email: null }];
  if (body === undefined) return only('nobody', 'The body is not JSON. Have the source send JSON.');
  if (!names.some((name) => isWanted(trigger, name))) {
    const name = source.screening || !names[0] ? '' : ` "${shorten(names[0], 80)}"`;
    return only('ignored', `The event${name} is not the one that this trigger waits for.`);
  }
  const conditions = Object.entries<string>(JSON.parse(trigger.conditions));
  if (!conditions.every(([path, value]) => valuesAt(body, path).includes(value)))
    return only('ignored', "The event does not meet this trigger's conditions.");
  const { paths, directory, obstacle, notFound } = addressing;
  const emails = emailsAt(body, paths);
  const references = emails.length === 0 && directory ? referencesIn(directory, body) : [];
  if (emails.length + references.length === 0) return only('nobody', notFound);
  if (references.length > 0 && obstacle) return only('nobody', obstacle);
  if (emails.length + references.length > mostPeople)
    return only('nobody', `The event names over ${mostPeople} people. Check the email_path.`);
  return [
    ...emails.map((email): Run => ({ status: 'waiting', detail: null, email })),
    ...references.map((reference): Run => ({ status: 'waiting', detail: null, email: null, reference })),
  ];
}

/** Verifies a source's request and stores what it asks for. Once this returns, the invitation cannot be lost. */
export async function receiveTrigger(app: App, id: string, posted: Posted): Promise<'accepted' | 'ignored' | 'repeat'> {
  const trigger = await app.db.selectFrom('triggers').selectAll().where('id', '=', id).executeTakeFirst();
  if (!trigger)
    throw new EarshotError('not_found', 'There is no trigger here. "earshot trigger list" shows their paths.');
  const source = sourceOf(trigger);
  if (!isAuthentic(app, source, unseal(app, trigger.secret), posted)) {
    await app.db.updateTable('triggers').set({ refused_at: app.now() }).where('id', '=', id).execute();
    throw notAuthentic(source);
  }
  const body = jsonOf(posted);
  const request: Incoming = {
    header: (name) => posted.headers[name] ?? '',
    field: (path) => valuesAt(body, path)[0] ?? '',
  };
  const names = source.events(request).filter(Boolean);
  const content = digest(posted.body);
  const eventId = source.id?.(request) || content;
  // Most sources do not sign the id in their header, so the same body under a new id is a repeat too.
  const signed = source.scheme === 'standard' ? eventId : content;
  const runs = runsFor(trigger, source, await addressingOf(app, trigger), body, names).map((run) => ({
    ...run,
    id: newId('run'),
  }));
  return app.db.transaction().execute(async (tx) => {
    const added = await tx
      .insertInto('trigger_runs')
      .values(
        runs.map(({ reference, ...run }) => ({
          ...run,
          workspace_id: trigger.workspace_id,
          created_at: app.now(),
          trigger_id: id,
          event_key: sign(app, 'trigger', JSON.stringify([eventId, run.status, reference ?? run.email])),
          body_key: sign(app, 'trigger', JSON.stringify([signed, run.status, reference ?? run.email])),
          due_at: app.now() + (run.status === 'waiting' ? trigger.delay_ms : 0),
        })),
      )
      .onConflict((conflict) => conflict.doNothing())
      .returning(['id', 'status', 'due_at'])
      .execute();
    for (const run of added.filter(({ status }) => status === 'waiting')) {
      // The address is looked up at once, while the vendor still has it and so that an erasure can find the entry.
      const reference = runs.find(({ id }) => id === run.id)?.reference;
      const at = trigger.delay_ms > 0 && !reference ? run.due_at : undefined;
      await enqueue(app, tx, inviteJob, { id: run.id, reference }, at);
    }
    return added[0] === undefined ? 'repeat' : added[0].status === 'ignored' ? 'ignored' : 'accepted';
  });
}
