import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { reportPdf } from '../../../src/features/integrations/workable/pdf.js';
import type { Results } from '../../../src/features/integrations/workable/results.js';
import { testApp } from '../../support/app.js';

const results = {
  title: 'Screening',
  interview_id: 'int_1',
  facts: { Candidate: 'Zoë Łukasiewicz-Nguyễn' },
  summary: 'Gave 2 answers.',
  fields: {},
  quotes: { '1. Why?': 'Мне нравится помогать людям.', '2. And?': 'Μου αρέσει η ομάδα.' },
  duration: '00:04:10',
};

test('the PDF shows what its font can, and says so where it cannot', async () => {
  const { app } = await testApp();
  const textOf = async (given: Results) =>
    execFileSync('pdftotext', ['-', '-'], { input: await reportPdf(app, given), encoding: 'utf8' });
  const whole = await textOf(results);
  for (const text of [results.facts.Candidate, ...Object.values(results.quotes)]) expect(whole).toContain(text);
  expect(whole).not.toContain('[…]');

  const partial = await textOf({
    ...results,
    quotes: { '1. Why?': 'I said 我喜欢这个团队 and אני אוהב את הצוות to them.' },
  });
  expect(partial).toContain('I said […] and […] to them.');
  expect(partial).toContain('cannot show');
  expect((await textOf({ ...results, summary: '7'.repeat(20_000) })).match(/7/g)).toHaveLength(20_000);
  await expect(reportPdf({ ...app, env: { EARSHOT_PDF_FONT: 'missing.ttf' } }, results)).rejects.toThrow(
    'EARSHOT_PDF_FONT',
  );
});
