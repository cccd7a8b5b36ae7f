import type { Db } from '../../platform/store/database.js';
import type { InterviewStatus } from '../../platform/store/tables/core.js';
import type { StudySummary } from './view.js';

/** Each step holds everyone who got at least that far. Test interviews and withdrawals are left out. */
export interface Funnel {
  invited: number;
  began: number;
  answered: number;
  completed: number;
  /** How many of the interviews are AI agents'. */
  agents: number;
  /** Counts only the interviews that may be read. */
  anonymous: boolean;
}

/** The caller must have checked access to the study. */
export async function funnelOf(
  db: Db,
  workspaceId: string,
  { slug, privacy, interviews, agents }: StudySummary,
): Promise<Funnel> {
  const sum = (...statuses: InterviewStatus[]): number =>
    statuses.reduce((all, status) => all + (interviews[status] ?? 0), 0);
  const study = db.selectFrom('studies').select('id').where('workspace_id', '=', workspaceId).where('slug', '=', slug);
  const { invited } = await db
    .selectFrom('invitations')
    .select((eb) => eb.fn.countAll<number>().as('invited'))
    .where('study_id', '=', study)
    .executeTakeFirstOrThrow();
  const { answering } = await db
    .selectFrom('interviews')
    .innerJoin('messages', 'messages.interview_id', 'interviews.id')
    .select((eb) => eb.fn.count<number>('interviews.id').distinct().as('answering'))
    .where('study_id', '=', study)
    .where('status', 'in', ['active', 'paused'])
    .where('is_test', '=', 0)
    .where('kind', 'in', ['answer', 'value'])
    .executeTakeFirstOrThrow();
  const endedWithAnswers = sum('screened_out', 'partial', 'completed');
  return {
    invited,
    began: sum('active', 'paused', 'abandoned') + endedWithAnswers,
    // An anonymous study's counts leave out whatever is under way.
    answered: (privacy === 'anonymous' ? 0 : answering) + endedWithAnswers,
    completed: sum('completed'),
    agents,
    anonymous: privacy === 'anonymous',
  };
}
