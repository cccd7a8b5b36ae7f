import type { App } from '../../../platform/app/app.js';
import { pack } from '../../../platform/pieces.js';
import { annotationsOf } from '../../coding/annotations.js';
import { masked } from '../../privacy/masking.js';
import type { Source } from '../corpus/corpus.js';
import { reportView } from '../results/schemas.js';
import { annotate } from './annotated.js';
import type { ReportTask, Wanted } from './kept.js';
import { codedToShow, computeReport } from './report.js';

/** What groups are formed from: closed answers, and no words. */
function withoutWords({ answers, ...source }: Source): Source {
  const closed = answers.filter(({ value }) => value !== undefined);
  return { ...source, answers: closed.map((answer) => ({ ...answer, text: '', evidence: '', asked: '' })) };
}

export default async function prepareReport(
  app: App,
  { study, run, annotated, names }: Wanted,
): ReturnType<ReportTask> {
  const coded = await codedToShow(app, study, run);
  const plain = await computeReport(app, coded, run);
  const report = annotated ? annotate(plain, await annotationsOf(app.db, study.id)) : plain;
  const shown = names ? await masked(app, study, report, { names }) : report;
  return { report: pack(reportView.parse(shown)), rest: pack({ sources: coded.sources.map(withoutWords) }) };
}
