import type { App } from '../../platform/app/app.js';
import { EarshotError } from '../../platform/errors.js';
import type { Db } from '../../platform/store/database.js';
import type { InterviewStatus, Row } from '../../platform/store/tables/core.js';
import { lockStudy, type Study } from '../studies/find.js';

/** A person's partial interview keeps its place, since it is analysed and may be resumed. An agent's frees it. */
const holdingPlace: InterviewStatus[] = ['active', 'paused', 'partial', 'completed'];

/** Returns the reason why nobody new can begin, or undefined. The count is exact only while the study's row is locked. */
export async function whyNoPlace(db: Db, study: Study, isTest = false): Promise<EarshotError | undefined> {
  const { id, slug, status, round, spec } = study;
  if (spec.questions.length === 0)
    return new EarshotError('study_not_open', `The study "${slug}" has no questions. Its researcher can add a guide.`);
  if (isTest) return undefined;
  if (status !== 'open') {
    const state = status === 'draft' ? 'still a draft' : 'closed';
    return new EarshotError('study_not_open', `The study "${slug}" is ${state}. Its researcher can open it.`);
  }
  if (!spec.quota) return undefined;
  const { taken } = await db
    .selectFrom('interviews')
    .select((eb) => eb.fn.countAll<number>().as('taken'))
    .where('study_id', '=', id)
    .where('status', 'in', holdingPlace)
    .where((eb) => eb('respondent', '=', 'person').or('status', '!=', 'partial'))
    .where('round', '=', round)
    .where('is_test', '=', 0)
    .executeTakeFirstOrThrow();
  if (taken < spec.quota) return undefined;
  return new EarshotError(
    'study_full',
    `The study "${slug}" has all the participants it needs. Its researcher can raise the quota.`,
  );
}

/** `whyNoPlace` for someone about to take a place. It locks the study only if there is a quota, since a lock is slow. */
export async function whyNotAdmitted(
  app: App,
  tx: Db,
  study: Study,
  { is_test }: Row<'interviews'>,
): Promise<EarshotError | undefined> {
  return whyNoPlace(tx, study.spec.quota ? await lockStudy(app, tx, study.id) : study, is_test === 1);
}
