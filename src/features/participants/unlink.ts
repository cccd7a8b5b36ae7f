import type { App } from '../../platform/app/app.js';
import { emptyLogSoon } from '../../platform/app/write-ahead-log.js';
import { type Db, inBatches } from '../../platform/store/database.js';
import { dayMs, startOfDay } from '../../platform/time.js';

/**
 * Cuts every link from ended interviews to the people who gave them: the person, the thread, the platform's message
 * ids, the link's metadata and the time of day. An interview with a message still to send is cut once it is sent.
 */
export async function unlinkEnded(
  app: App,
  tx: Db,
  which: { studyId: string } | { interviewId: string },
): Promise<void> {
  const ended = await tx
    .selectFrom('interviews')
    .select(['id', 'participant_id', 'address', 'created_at'])
    .where((eb) => ('studyId' in which ? eb('study_id', '=', which.studyId) : eb('id', '=', which.interviewId)))
    .where('ended_at', 'is not', null)
    .where(({ not, exists, selectFrom }) =>
      not(
        exists(
          selectFrom('deliveries')
            .select('id')
            .whereRef('interview_id', '=', 'interviews.id')
            .where('failure', 'is', null),
        ),
      ),
    )
    .execute();
  for (const { id, address, created_at } of ended) {
    const day = startOfDay(created_at);
    await tx
      .updateTable('interviews')
      .set({ participant_id: null, opened_by: null, address: null, metadata: '{}', created_at: day })
      .set((eb) => ({
        active_at: day,
        ended_at: eb('ended_at', '-', eb('ended_at', '%', dayMs)),
        consented_at: eb('consented_at', '-', eb('consented_at', '%', dayMs)),
      }))
      .where('id', '=', id)
      .execute();
    await tx
      .updateTable('messages')
      // A caller's request ids are digests that name nobody, and a repeated last request must still find its reply.
      .set({ created_at: day, edited_at: null, ...(address !== null && { external_id: null }) })
      .where('interview_id', '=', id)
      .execute();
    await tx.updateTable('events').set({ created_at: day }).where('interview_id', '=', id).execute();
    await tx.deleteFrom('deliveries').where('interview_id', '=', id).execute();
  }
  for (const people of inBatches(ended.flatMap((interview) => interview.participant_id ?? []))) {
    await tx
      .deleteFrom('participants')
      .where('id', 'in', people)
      .where('transient', '=', 1)
      .where(({ not, exists, selectFrom }) =>
        not(exists(selectFrom('interviews').select('id').whereRef('participant_id', '=', 'participants.id'))),
      )
      .execute();
  }
  if (ended.length > 0) emptyLogSoon(app);
}
