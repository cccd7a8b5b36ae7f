import { EarshotError } from '../../../../platform/errors.js';
import { modelFor } from '../../../../platform/models/choice.js';
import { plural } from '../../../../platform/text.js';
import { participantCount, respondents } from '../../../coding/counting.js';
import { withRun } from '../../../coding/stored-runs.js';
import { loadCoded } from '../../results/coded.js';
import { type Coder, type Outcome, type Task, withoutWording } from '../../results/coder.js';
import { type DraftFinding, saveCategories } from '../../results/drafts.js';
import { usageView } from '../../results/schemas.js';
import { evidenceFor } from '../../results/verdict.js';
import { allOnceSettled } from './batches.js';
import { type Caller, callerFor } from './caller.js';
import { categorize } from './categories.js';
import { upholdClaims } from './claims.js';
import { fileUnder, saveFiling } from './filing.js';
import { summarizeQuestions } from './questions.js';
import { writeSummaries } from './summaries.js';
import { synthesize } from './synthesis.js';
import { codeAnswers } from './units.js';

async function interpret(task: Task, caller: Caller): Promise<Omit<Outcome, 'model'>> {
  const { app, run, corpus, progress } = task;
  // Remove the categories that an earlier attempt saved before its process died.
  await withRun(app, run, (tx) => tx.deleteFrom('categories').where('analysis_id', '=', run.id).execute());
  const { units } = await loadCoded(app.db, corpus.study, run);
  const categories = await categorize(task, caller, units);

  const findings: DraftFinding[] = [];
  let [dropped, untested, unchecked] = [0, 0, 0];
  for (const respondent of respondents) {
    const own = units.filter((unit) => unit.respondent === respondent);
    const total = participantCount(corpus.sources.filter((source) => source.respondent === respondent));
    const upheld = await upholdClaims(task, caller, categories, own, total);
    dropped += upheld.dropped;
    untested += upheld.untested;
    unchecked += upheld.unchecked;
    // A quote that bears on a claim belongs to the claim's category, even if the filing had found none for it.
    for (const claim of upheld.claims) {
      const { supports, opposes } = evidenceFor(claim);
      for (const unit of [...supports, ...opposes]) if (!unit.category_id) fileUnder(unit, [claim.category_id]);
    }
    progress('Writing the overview', 94);
    const leads = findings.length === 0;
    findings.push(
      ...(
        await allOnceSettled([synthesize(caller, upheld.claims, total, leads), summarizeQuestions(caller, corpus, own)])
      ).flat(),
    );
  }
  await withRun(app, run, (tx) => saveCategories(tx, run, withoutWording(categories)));
  await saveFiling(task, units);
  const notes = [
    dropped > 0 &&
      `${plural(dropped, 'proposed claim was', 'proposed claims were')} dropped, since the quotes did not bear ${dropped > 1 ? 'them' : 'it'} out.`,
    untested > 0 && `The model declined or failed to test ${plural(untested, 'quote')}, so a count may be too low.`,
    unchecked > 0 && `The model declined or failed to check the wording of ${plural(unchecked, 'claim')}.`,
  ];
  return { categories, findings, notes: notes.filter((note) => typeof note === 'string') };
}

export const codeWithModel: Coder = async (task) => {
  const { app, run, options, corpus, signal } = task;
  const caller = callerFor(app, corpus.study, {
    goal: run.goal,
    budget: options.budget_tokens,
    signal,
    used: usageView.safeParse(JSON.parse(run.usage ?? 'null')).data,
    onUsage: (used) =>
      app.db
        .updateTable('analyses')
        .set({ usage: JSON.stringify(used) })
        .where('id', '=', run.id)
        .execute(),
  });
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
  const { notes, ...outcome } = await interpreting;
  if (uncoded > 0)
    notes.push(`The model declined or failed to code ${plural(uncoded, 'answer')}. The next run tries again.`);
  return { ...outcome, notes, model: modelFor(app, 'batch')?.name ?? caller.model };
};
