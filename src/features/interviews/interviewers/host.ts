import { setTimeout as sleep } from 'node:timers/promises';
import type { App } from '../../../platform/app/app.js';
import interviewerSettings from '../../../platform/settings/groups/interviewer.js';
import type { Study } from '../../studies/find.js';
import type { Briefing } from './briefing.js';
import type { Failure } from './model.js';

/** An assistant counts as present for this long after its last call. */
const presentMs = 120_000;
export const hostPollMs = 150;

/** The interview changed while its reply was being worded, so the turn begins again. */
export class Superseded extends Error {}

export async function markPresent(app: App, { id, workspace_id }: Study): Promise<void> {
  await app.db
    .insertInto('hosts')
    .values({ study_id: id, workspace_id, seen_at: app.now() })
    .onConflict((conflict) => conflict.column('study_id').doUpdateSet({ seen_at: app.now() }))
    .execute();
}

/** Gives a present assistant time to commit the reply itself, from whichever process it is connected to. */
export async function waitForHost(app: App, { interview, spoken }: Briefing, signal?: AbortSignal): Promise<Failure> {
  const { id, study_id, version } = interview;
  const began = app.now();
  const host = await app.db.selectFrom('hosts').select('seen_at').where('study_id', '=', study_id).executeTakeFirst();
  // Nobody can wait that long on a call.
  if (spoken || !host || host.seen_at < began - presentMs) return { fallback: 'no_host' };
  while (app.now() < began + interviewerSettings(app.env).EARSHOT_HOST_WAIT_MS) {
    await sleep(hostPollMs, undefined, { signal });
    const now = await app.db.selectFrom('interviews').select('version').where('id', '=', id).executeTakeFirst();
    if (now?.version !== version) throw new Superseded();
  }
  // Later turns do not wait again until the assistant calls again.
  await app.db.deleteFrom('hosts').where('study_id', '=', study_id).execute();
  return { fallback: 'host_quiet' };
}
