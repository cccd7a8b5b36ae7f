import type { App } from '../../platform/app/app.js';
import { enqueue } from '../../platform/jobs/jobs.js';
import { textsFor } from '../../platform/language/texts/index.js';
import type { Db, Interview } from '../../platform/store/database.js';
import { lockInterview } from '../../platform/store/database.js';
import { hourMs } from '../../platform/time.js';
import { specOf } from '../studies/find.js';
import { turnJob } from './turn/lease.js';
import { postNotice } from './turn/notice.js';
import { storeMessage } from './turn/store.js';

/** Monday to Friday, 9 to 17. Without a usable time zone, any time will do. */
export function inWorkingHours(at: number, timeZone: string | null): boolean {
  if (!timeZone) return true;
  try {
    const clock = new Date(at).toLocaleString('en-GB', { timeZone, weekday: 'short', hour: 'numeric', hour12: false });
    return /^(Mon|Tue|Wed|Thu|Fri)\D+(0?9|1[0-6])$/.test(clock);
  } catch {
    return true;
  }
}

/** Acts under the interview's lock if it is still as it was read, so that of several servers only one does. */
function ifUnchanged(
  app: App,
  read: Pick<Interview, 'id' | 'version'>,
  act: (tx: Db, interview: Interview) => Promise<void>,
): Promise<void> {
  return app.db.transaction().execute(async (tx) => {
    const interview = await lockInterview(app, tx, read.id);
    if (interview?.version === read.version) await act(tx, interview);
  });
}

async function sweepGuide(app: App, guideId: string): Promise<void> {
  const { title, language, remind_after_hours, close_after_hours } = await specOf(app, guideId);
  const remindBefore = Math.round(app.now() - remind_after_hours * hourMs);
  const closeBefore = Math.round(app.now() - close_after_hours * hourMs);
  const silent = await app.db
    .selectFrom('interviews')
    .innerJoin('studies', 'studies.id', 'interviews.study_id')
    .leftJoin('participants', 'participants.id', 'interviews.participant_id')
    .leftJoin('reminders', 'reminders.interview_id', 'interviews.id')
    .select(['interviews.id', 'version', 'active_at', 'address', 'time_zone'])
    .where('interviews.guide_id', '=', guideId)
    .where('ended_at', 'is', null)
    .where('state', 'is not', null)
    .where((eb) =>
      eb.or([
        eb('active_at', '<=', closeBefore),
        eb.and([
          eb('active_at', '<=', remindBefore),
          eb('address', 'is not', null),
          eb('interviews.status', '!=', 'consent'),
          eb('studies.status', '=', 'open'),
          eb('opted_out', '=', 0),
          eb('reminders.interview_id', 'is', null),
        ]),
      ]),
    )
    .execute();
  for (const each of silent) {
    if (each.address !== null && !inWorkingHours(app.now(), each.time_zone)) continue;
    await ifUnchanged(app, each, async (tx, { id, workspace_id, channel }) => {
      if (each.active_at > closeBefore) {
        await tx.insertInto('reminders').values({ interview_id: id, workspace_id }).execute();
        return postNotice(app, tx, id, textsFor(language).reminder(title));
      }
      await storeMessage(app, tx, id, { channel, signal: 'timeout' });
      await enqueue(app, tx, turnJob, { id });
    }).catch((err: unknown) => app.log.warn({ err, interview: each.id }, 'a silent interview was passed over'));
  }
}

/** Reminds once after a silence, where there is a thread, and closes interviews of any channel after a longer one. */
export async function sweepSilence(app: App): Promise<void> {
  const guides = await app.db
    .selectFrom('interviews')
    .select('guide_id')
    .distinct()
    .where('ended_at', 'is', null)
    .execute();
  for (const { guide_id } of guides) await sweepGuide(app, guide_id);
}
