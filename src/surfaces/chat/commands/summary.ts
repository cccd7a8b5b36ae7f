import { studyFor } from '../../../features/studies/find.js';
import { needGroup } from '../../../features/studies/minimum-group.js';
import { action, plain } from '../cards/card.js';
import { summaryCard } from '../cards/study-cards.js';
import { researcherOf } from '../research/researcher.js';
import { type ChatCommand, studyOption } from './command.js';

export default {
  summary: 'Show the findings with their quotes, to you alone',
  audience: 'researcher',
  options: [studyOption],
  async run(app, caller, { option }) {
    const actor = await researcherOf(app, caller);
    const study = await studyFor(app, actor, option('study'), 'analysis:read');
    await needGroup(app.db, study);
    const { latestReport } = await import('../../../features/analysis/report/report.js');
    let report = await latestReport(app, study);
    if (!report || report.totals.new_answers > 0) {
      await caller.respond(plain('Analysing the answers. The findings follow here.'));
      report = await (await import('../../../features/analysis/runs/analyses.js')).analyzeStudy(app, actor, study.id);
    }
    const share = { label: 'Share to channel', action: action('share', study.id, report.id) };
    return { ...summaryCard(report, { shared: false }), buttons: caller.direct ? [] : [[share]] };
  },
} satisfies ChatCommand;
