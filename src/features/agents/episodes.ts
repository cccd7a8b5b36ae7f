import { z } from 'zod';
import type { App } from '../../platform/app/app.js';
import { EarshotError } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import { enqueue, type JobKind, type Worker, worker } from '../../platform/jobs/jobs.js';
import type { Interview } from '../../platform/store/database.js';
import { lockInterview } from '../../platform/store/database.js';
import type { Agent } from '../interviews/agents/agent.js';
import { noInterview } from '../interviews/interview.js';
import { lastReply } from '../interviews/reply.js';
import { type Study, specOf, studyById } from '../studies/find.js';

export interface Episode {
  id: string;
  interview_id: string;
  study_id: string;
  guest: string;
  created_at: number;
  /** Null until the audio is rendered. */
  seconds: number | null;
  bytes: number | null;
}

const renderJob: JobKind<{ id: string }> = { name: 'episode', data: z.object({ id: z.string() }) };
const mostInFeed = 300;

/** The one rule for what is public: the owner has published it, the study allows it now, and it was not rejected. */
async function publicEpisodes(
  app: App,
  by: 'episodes.id' | 'episodes.interview_id' | 'interviews.study_id',
  value: string,
): Promise<Episode[]> {
  const rows = await app.db
    .selectFrom('episodes')
    .innerJoin('interviews', 'interviews.id', 'episodes.interview_id')
    .innerJoin('participants', 'participants.id', 'interviews.participant_id')
    .innerJoin('studies', 'studies.id', 'interviews.study_id')
    .leftJoin('reviews', 'reviews.id', 'interviews.id')
    .select(['episodes.id', 'interview_id', 'study_id', 'name', 'episodes.created_at', 'seconds', 'studies.guide_id'])
    .select(({ fn }) => fn<number | null>('length', ['audio']).as('bytes'))
    .where(by, '=', value)
    .where((eb) => eb('decision', 'is', null).or('decision', '=', 'approved'))
    .orderBy('episodes.created_at', 'desc')
    .limit(mostInFeed)
    .execute();
  if (!rows[0] || !(await specOf(app, rows[0].guide_id)).episodes) return [];
  return rows.map(({ name, guide_id: _guide, ...row }) => ({ ...row, guest: name ?? 'An agent' }));
}

const noEpisode = (): EarshotError =>
  new EarshotError('not_found', 'There is no public episode here. It may have been taken down.');

export async function episodeOfInterview(app: App, interviewId: string): Promise<Episode | undefined> {
  return (await publicEpisodes(app, 'episodes.interview_id', interviewId))[0];
}

export async function getEpisode(app: App, id: string): Promise<{ episode: Episode; study: Study }> {
  const [episode] = await publicEpisodes(app, 'episodes.id', id);
  if (!episode) throw noEpisode();
  return { episode, study: await studyById(app, episode.study_id) };
}

export async function episodeAudio(app: App, id: string): Promise<Uint8Array<ArrayBuffer>> {
  await getEpisode(app, id);
  const row = await app.db.selectFrom('episodes').select('audio').where('id', '=', id).executeTakeFirst();
  if (row?.audio) return new Uint8Array(row.audio);
  throw new EarshotError('not_found', "This episode's audio is not ready. Try again in a minute.");
}

/** A study's episodes that have their audio, the latest first. */
export async function getShow(app: App, studyId: string): Promise<{ study: Study; episodes: Episode[] }> {
  const known = await app.db.selectFrom('studies').select('id').where('id', '=', studyId).executeTakeFirst();
  const study = known && (await studyById(app, studyId));
  if (!study?.spec.episodes) throw noEpisode();
  const episodes = await publicEpisodes(app, 'interviews.study_id', studyId);
  return { study, episodes: episodes.filter(({ seconds }) => seconds !== null) };
}

export function whyNoEpisode(study: Study, { status, is_test }: Interview): string | undefined {
  if (!study.spec.episodes) return 'This study does not allow episodes. Its researcher can turn them on.';
  return status === 'completed' && !is_test ? undefined : 'Only a completed interview can be an episode.';
}

/** Publishes an episode or takes it down, as the owner decides. Taking it down deletes its audio. */
export async function setPublished(app: App, agent: Agent, interviewId: string, published: boolean): Promise<void> {
  await app.db.transaction().execute(async (tx) => {
    const interview = await lockInterview(app, tx, interviewId);
    const closing = interview?.participant_id === agent.id && (await lastReply(tx, interviewId));
    if (!interview || !closing) throw noInterview();
    if (!published) return void (await tx.deleteFrom('episodes').where('interview_id', '=', interviewId).execute());
    const why = whyNoEpisode(await studyById(app, interview.study_id, tx), interview);
    if (why) throw new EarshotError('refused', why);
    const row = { id: newId('epi'), workspace_id: agent.workspace_id, created_at: app.now() };
    const added = await tx
      .insertInto('episodes')
      .values({ ...row, interview_id: interviewId, closing_id: closing.message_id })
      .onConflict((conflict) => conflict.doNothing())
      .returning('id')
      .executeTakeFirst();
    if (added) await enqueue(app, tx, renderJob, added);
  });
}

export const episodeWorker: Worker = worker(
  renderJob,
  async (app, { id }) => {
    const interview = await app.db
      .selectFrom('episodes')
      .innerJoin('interviews', 'interviews.id', 'episodes.interview_id')
      .selectAll('interviews')
      .where('episodes.id', '=', id)
      .where('seconds', 'is', null)
      .executeTakeFirst();
    if (!interview) return;
    const rendered = await (await import('./episode-audio.js')).renderAudio(app, interview);
    await app.db.updateTable('episodes').set(rendered).where('id', '=', id).execute();
  },
  1,
);

/** Whether the owner has published the interview, even if its study does not show episodes now. */
export async function ownerPublished(app: App, interviewId: string): Promise<boolean> {
  const episodes = app.db.selectFrom('episodes').select('id').where('interview_id', '=', interviewId);
  return (await episodes.executeTakeFirst()) !== undefined;
}
