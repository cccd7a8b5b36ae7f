import type { App } from '../../../platform/app/app.js';
import { sign } from '../../../platform/app/secrets.js';
import type { Db } from '../../../platform/store/database.js';
import type { Choice } from '../../../platform/store/tables/agents.js';
import { startOfDay } from '../../../platform/time.js';
import type { Study } from '../../studies/find.js';

const idOf = (app: App, agentId: string, study: Study): string =>
  sign(app, 'agent-choice', `${agentId} ${study.id} ${study.round}`);

export async function choiceOf(app: App, db: Db, agentId: string, study: Study): Promise<Choice | undefined> {
  const query = db
    .selectFrom('agent_choices')
    .select('choice')
    .where('id', '=', idOf(app, agentId, study));
  return (await query.executeTakeFirst())?.choice;
}

/**
 * Records an agent's choice about a study, so that it cannot take an anonymous one again and again. The row names the
 * agent only if it holds a reason that erasure must find, and never in an anonymous study.
 */
export async function recordChoice(
  app: App,
  db: Db,
  agentId: string,
  study: Study,
  choice: Choice,
  reason: string | null = null,
): Promise<void> {
  const fields = {
    created_at: startOfDay(app.now()),
    choice,
    reason,
    agent_id: reason === null || study.privacy === 'anonymous' ? null : agentId,
  };
  await db
    .insertInto('agent_choices')
    .values({ id: idOf(app, agentId, study), workspace_id: study.workspace_id, study_id: study.id, ...fields })
    .onConflict((conflict) => conflict.column('id').doUpdateSet(fields))
    .execute();
}
