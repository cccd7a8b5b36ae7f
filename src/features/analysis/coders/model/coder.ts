import { EarshotError } from '../../../../platform/errors.js';
import modelSettings from '../../../../platform/settings/groups/model.js';
import { plural } from '../../../../platform/text.js';
import { groupBy } from '../../../coding/counting.js';
import { withRun } from '../../../coding/stored-runs.js';
import { loadCoded } from '../../results/coded.js';
import type { Coder, Outcome, Task } from '../../results/coder.js';
import { allOnceSettled } from './batches.js';
import { type Caller, meteredCaller } from './caller.js';
import { categorize } from './categories.js';
import { summarizeQuestions, writeFindings } from './findings.js';
import { writeSummaries } from './summaries.js';
import { codeAnswers } from './units.js';

async function interpret(task: Task, caller: Caller): Promise<Pick<Outcome, 'categories' | 'findings'>> {
  const { app, run, corpus, progress } = task;
  // Remove the categories that an earlier attempt saved before its process died.
  await withRun(app, run, (tx) => tx.deleteFrom('categories').where('analysis_id', '=', run.id).execute());
  const { units } = await loadCoded(app.db, corpus.study, run);
  const categories = await categorize(task, caller, units);
  progress('Writing findings', 90);
  const drafts = [...groupBy(units, (unit) => unit.respondent).values()].flatMap((own) => [
    writeFindings(caller, corpus, categories, own),
    summarizeQuestions(caller, corpus, own),
  ]);
  return { categories, findings: (await allOnceSettled(drafts)).flat() };
}

export const codeWithModel: Coder = async (task) => {
  const { app, run, corpus } = task;
  const caller = meteredCaller(task);
  const uncoded = await codeAnswers(task, caller);
  if (
    uncoded > 0 &&
    !(await app.db.selectFrom('units').select('id').where('analysis_id', '=', run.id).executeTakeFirst())
  ) {
    throw new EarshotError(
      'upstream_failed',
      'The model coded none of the answers. Check EARSHOT_MODEL, or use the local coder.',
    );
  }
  const interpreting = interpret(task, caller);
  await allOnceSettled<unknown>([interpreting, writeSummaries(app, corpus, caller)]);
  await app.db
    .updateTable('analyses')
    .set((eb) => ({ dropped: eb('dropped', '+', caller.dropped) }))
    .where('id', '=', run.id)
    .execute();
  return {
    ...(await interpreting),
    model: modelSettings(app.env).EARSHOT_MODEL,
    notes:
      uncoded > 0
        ? [`The model declined or failed to code ${plural(uncoded, 'answer')}. The next run tries again.`]
        : [],
  };
};
