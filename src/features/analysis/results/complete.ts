import type { App } from '../../../platform/app/app.js';
import { emit } from '../../../platform/jobs/events.js';
import type { Db } from '../../../platform/store/database.js';
import { dropEmptyCategories, scrubRun } from '../../coding/scrub.js';
import type { Run } from '../../coding/stored-runs.js';
import { released } from '../../interviews/turn/lease.js';
import type { Answer } from '../corpus/corpus.js';
import type { Outcome } from './coder.js';
import { changedAmong, saveCategories, saveFindings } from './drafts.js';
import { takeOverCorrections } from './keep-corrections.js';
import { placeSavedAnswers } from './saved-answers.js';

/** Ends a run, for every coder alike. `read` holds the answers as the coder saw them. */
export async function complete(app: App, tx: Db, run: Run, outcome: Outcome, read: Answer[]): Promise<void> {
  const { id, workspace_id, study_id } = run;
  await saveCategories(tx, run, outcome.categories);
  await saveFindings(tx, run, outcome.findings);
  const gone = (await changedAmong(tx, read)).map(({ text }) => text);
  if (gone.length > 0) await scrubRun(app, tx, run, gone);
  await takeOverCorrections(tx, run);
  await placeSavedAnswers(tx, run);
  await dropEmptyCategories(tx, run);
  const { model } = outcome;
  const notes = [...JSON.parse(run.notes), ...outcome.notes];
  await tx
    .updateTable('analyses')
    .set({ status: 'completed', phase: 'Done', percent: 100, model, notes: JSON.stringify(notes), ...released })
    .where('id', '=', id)
    .execute();
  await emit(app, tx, { type: 'analysis.completed', workspace_id, study_id, data: { analysis_id: id } });
}
