import { expect, test } from 'vitest';
import { reportBody } from '../../../src/features/analysis/rendering/html.js';
import { reportMarkdown } from '../../../src/features/analysis/rendering/markdown.js';
import { getReport } from '../../../src/features/analysis/report/report.js';
import * as researcher from '../../../src/features/analysis/review/annotate.js';
import { codePassage } from '../../../src/features/analysis/review/recode.js';
import { verifyAnalysis } from '../../../src/features/analysis/review/verify.js';
import { analyzeStudy } from '../../../src/features/analysis/runs/analyses.js';
import { everyone, modelThat, store, study, studyWith, themeWith, unitWith } from './support.js';

test('edits, notes, checks and passages coded by hand survive a rerun that words its claims otherwise', async () => {
  let burden = 'burden';
  const model = await modelThat((reply) => {
    for (const each of reply.claims ?? []) each.claim = each.claim.replace('burden', burden);
    return undefined;
  });
  const { app, actor } = await studyWith(everyone.slice(0, 5), {}, model.env);
  const first = await analyzeStudy(app, actor, study);
  const finding_id = themeWith(first, 'no laptop').id;
  await researcher.editFinding(app, actor, study, { finding_id, title: 'Laptops <b>hold</b> people up' });
  await researcher.editFinding(app, actor, study, { finding_id: themeWith(first, 'VPN').id, hidden: true });
  await researcher.addNote(app, actor, study, { text: 'IT knows.', on: finding_id });
  const { units } = await researcher.quotesToCheck(app, actor, study, finding_id);
  await expect(
    researcher.recordCheck(app, actor, study, { of: finding_id, wrong: [unitWith(first, 'VPN').id] }),
  ).rejects.toThrow(/not among/);
  await researcher.recordCheck(app, actor, study, { of: finding_id, wrong: [units[0].id] });
  const passage = { message_id: unitWith(first, 'office dog').message_id, category: 'Health' };
  await expect(codePassage(app, actor, study, { ...passage, quote: 'my asthma' })).rejects.toThrow(
    /not in the message/,
  );
  await codePassage(app, actor, study, { ...passage, quote: 'my allergy' });

  const before = await getReport(app, actor, study);
  burden = 'nuisance';
  await store(app, everyone.slice(5));
  const after = await analyzeStudy(app, actor, study);
  for (const report of [before, after]) {
    const finding = themeWith(report, 'no laptop');
    expect(finding).toMatchObject({ title: 'Laptops <b>hold</b> people up', check: { checked: 4, belonged: 3 } });
    expect(report.researcher_notes).toMatchObject([{ text: 'IT knows.', target_id: finding.id }]);
    expect([themeWith(report, 'VPN'), report.hidden_finding_ids.length]).toEqual([undefined, 1]);
    const category_id = report.categories.find(({ name }) => name === 'Health').id;
    expect(report.units.filter(({ coded_by }) => coded_by === 'person')).toMatchObject([
      { quote: 'my allergy', category_id },
    ]);
  }
  for (const text of [reportMarkdown(after), String(await reportBody(after))]) {
    expect(text).toMatch(
      /counted as: The laptop is a nuisance[\s\S]*checked 4 random quotes, and 3 belonged[\s\S]*IT knows/,
    );
    expect(text).not.toMatch(/<b>hold|access is a/);
  }
  expect(await verifyAnalysis(app, actor, study)).toMatchObject({
    ok: true,
    not_checked: expect.arrayContaining([expect.stringContaining('A model judged')]),
  });

  await researcher.editFinding(app, actor, study, { finding_id: after.hidden_finding_ids[0], reset: true });
  expect(themeWith(await getReport(app, actor, study), 'VPN').title).toBe('The access is a nuisance.');
});
