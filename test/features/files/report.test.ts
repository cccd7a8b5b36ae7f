import { expect, test } from 'vitest';
import { reportBody } from '../../../src/features/analysis/rendering/html.js';
import { reportMarkdown } from '../../../src/features/analysis/rendering/markdown.js';
import { highlighted, quoteFigure } from '../../../src/features/analysis/rendering/quotes.js';
import { reportText } from '../../../src/features/analysis/rendering/terminal.js';
import { viewOf } from '../../../src/features/analysis/rendering/view.js';
import { analyzeStudy } from '../../../src/features/analysis/runs/analyses.js';
import { importFiles } from '../../../src/features/files/import.js';
import { testApp } from '../../support/app.js';

const survey = `Site,How likely are you to recommend us?,What slowed you down?
North,10,😀 Hello. My laptop arrived a whole week late.
North,9,The laptop was broken when it came.
North,9,I waited ten days for a laptop.
South,2,Nobody gave me a mentor to ask.
South,7,My mentor was always in meetings.
South,3,I had no mentor in my first month.`;

test('every form of the report gives the findings, figures, segments and limits', async () => {
  const { app, actor } = await testApp();
  await importFiles(app, actor, 's', [{ name: 'a.csv', bytes: Buffer.from(survey) }], { segment: ['Site'] });
  const found = await analyzeStudy(app, actor, 's', { codebook: [{ name: 'Laptop' }, { name: 'Mentor' }] });
  const report = {
    ...found,
    notes: ['Round two is missing.'],
    totals: { ...found.totals, dropped_quotes: 2, new_answers: 1 },
  };
  const links = { category: (id) => `/c/${id}`, unit: ({ id }) => `/u/${id}` };
  const [page, markdown] = [String(reportBody(report, { links })), reportMarkdown(report)];
  for (const text of [page, markdown, reportText(report)]) {
    for (const said of [
      '3 of 6 people',
      'Round two is missing.',
      '2 proposed quotes',
      '1 answer is newer',
      'local coder',
    ]) {
      expect(text).toContain(said);
    }
  }
  expect(markdown).toContain('3 promoters, 1 passive, 2 detractors');
  expect(markdown).toContain('| Group (size) | North (3) | South (3) |');
  expect(markdown).toContain('| Laptop | 100% | 0% |');
  expect(page).toContain(`href="/c/${report.categories[0].id}"`);
  expect(page).toContain(`href="/u/${report.findings[0].unit_ids[0]}"`);
  expect(String(reportBody(report))).not.toMatch(/href="[^#]/);

  const unit = { ...report.units[0], start: 6, end: 11, quote: 'Slow.' };
  const contexts = new Map([[unit.message_id, { text: '😀 <b> Slow. Yes', asked: 'Thank you.\n\nWhy?' }]]);
  const figure = String(quoteFigure(viewOf(report, { contexts }), unit));
  expect(figure).toContain('😀 &lt;b&gt; <mark>Slow.</mark> Yes');
  expect(figure).toContain('</b> Why?');
});

test('highlights count code points, and overlapping ones repeat no word', () => {
  const spans = [
    { id: 'b', start: 4, end: 7 },
    { id: 'a', start: 2, end: 5 },
  ];
  expect(String(highlighted('😀 abc<e f', spans))).toBe('😀 <mark id="a" >abc</mark><mark id="b" >&lt;e</mark> f');
});
