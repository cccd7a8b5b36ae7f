import type { App } from '../../../platform/app/app.js';
import { EarshotError } from '../../../platform/errors.js';
import { digest } from '../../../platform/ids.js';
import type { Actor } from '../../../platform/operation/actor.js';
import type { Db } from '../../../platform/store/database.js';
import { audit } from '../../access/audit.js';
import { addAnnotation } from '../../coding/annotations.js';
import { participantCount } from '../../coding/counting.js';
import { findRun, lockRuns, type Run } from '../../coding/stored-runs.js';
import { type Corpus, quotableIn } from '../corpus/corpus.js';
import { changedAmong } from '../results/drafts.js';
import { coveredBy, placeSavedAnswers } from '../results/saved-answers.js';
import { evidenceFor, type Verdict } from '../results/verdict.js';
import type { Passage } from './passages.js';

/** The latest analysis, which must cover every answer that the question is put to. */
export async function runToSaveIn(db: Db, corpus: Corpus): Promise<Run> {
  const run = await findRun(db, corpus.study, undefined, 'completed');
  const covered = await coveredBy(db, run);
  if (quotableIn(corpus).every(({ id }) => covered.has(id))) return run;
  throw new EarshotError(
    'conflict',
    'The latest analysis does not cover all of these answers. Analyze the study again, and then save.',
  );
}

/** Keeps each statement as a finding. It replaces what was saved for the same question before. */
export function saveAnswer(
  app: App,
  actor: Actor,
  corpus: Corpus,
  question: string,
  verdicts: Verdict<Passage>[],
): Promise<void> {
  const { study, sources } = corpus;
  return app.db.transaction().execute(async (tx) => {
    const run = await runToSaveIn(tx, corpus);
    await lockRuns(app, tx, [run.id]);
    if ((await changedAmong(tx, quotableIn(corpus))).length > 0)
      throw new EarshotError('conflict', 'An answer was edited or erased just now, so nothing was saved. Ask again.');
    const mark = digest(question.toLowerCase());
    await tx
      .deleteFrom('annotations')
      .where('study_id', '=', study.id)
      .where('kind', '=', 'answer')
      .where('mark', '=', mark)
      .execute();
    for (const verdict of verdicts) {
      const { text, opposite } = verdict;
      const { supports, opposes } = evidenceFor(verdict);
      const body = {
        question,
        text,
        opposite: (opposes.length > 0 && opposite) || undefined,
        among: participantCount(sources),
      };
      await addAnnotation(app, tx, study, { kind: 'answer', mark, body }, supports, opposes);
    }
    await placeSavedAnswers(tx, run);
    await audit(app, tx, actor, 'analysis.save_answer', study.slug);
  });
}
