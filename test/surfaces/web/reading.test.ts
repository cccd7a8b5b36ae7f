import { expect, test } from 'vitest';
import { inviteMember } from '../../../src/features/access/members/members.js';
import { getReport } from '../../../src/features/analysis/report/report.js';
import { analyzeStudy } from '../../../src/features/analysis/runs/analyses.js';
import { createShareLink } from '../../../src/features/invitations/share-links.js';
import { addSamples } from '../../../src/surfaces/cli/sample.js';
import { askAs } from '../../../src/surfaces/dashboard/ask.js';
import { coloursOf, highlighted } from '../../../src/surfaces/dashboard/highlights.js';
import { modelThat, said, store } from '../../features/analysis/support.js';
import { testServer } from '../../support/app.js';
import { type Browser, colleague } from '../../support/members.js';
import { addStudy, interviewWith } from '../../support/study.js';
import { signedInVisitor, visitor } from '../../support/visitor.js';

const study = '/app/studies/onboarding';
const [burden, joy, wiki] = [
  'The laptop came very late for me',
  'I love the laptop that I was given',
  'The wiki was out of date again',
];

/** Sales, in round 1, all mind the laptop. Of Design, in round 2, one minds it, two love it and one is silent on it. */
async function twoTeams(more: string[] = []) {
  const server = await testServer((await modelThat()).env);
  const { app, actor } = server;
  await addStudy(app, actor);
  const people = [burden, burden, burden, burden, joy, joy, wiki, ...more].map((text, at) =>
    said([`${text}, says number ${at}.`], { metadata: { team: at < 3 ? 'Sales' : 'Design' }, round: at < 3 ? 1 : 2 }),
  );
  await store(app, people);
  const report = await analyzeStudy(app, actor, 'onboarding', {});
  const laptop = report.findings.find(({ title }) => title.includes('laptop'))?.id;
  return { ...server, report, laptop, researcher: await signedInVisitor(app, actor) };
}

test('the first start has a finished study whose quotes hold, and does not bring it back once it is deleted', async () => {
  const { app, actor } = await testServer();
  const ask = askAs(app, actor);
  await addSamples(app);
  expect(await ask('verifyAnalysis', { study: 'example' })).toMatchObject({ ok: true });
  const { text } = await (await signedInVisitor(app, actor)).open('/app');
  expect(text).toMatch(
    /Try an interview.*New study.*Upload transcripts.*fictional.*4 of 8 people said so.*1 said otherwise/,
  );
  await ask('deleteStudy', { study: 'example' });
  await addSamples(app);
  expect((await ask('listStudies', {})).items).toMatchObject([{ slug: 'sample' }]);
});

test('a claim is counted on each side, in the whole study and within a segment or a round', async () => {
  const { researcher, report, laptop } = await twoTeams();
  const findings = async (query: string) =>
    (await researcher.open(`${study}/report${query}`)).text.split(' Findings ')[1];
  expect(await findings('')).toMatch(/4 of 7 people said so 2 said otherwise/);
  expect(await findings('?by=team&group=Sales')).toMatch(/3 of 3 people said so(?!.*said otherwise)/);
  expect(await findings('?by=Round&group=Round+2')).toMatch(/1 of 4 people said so 2 said otherwise/);
  const about = report.categories.find(({ name }) => name === 'On wiki')?.id;
  expect(await findings(`?about=${about}`)).not.toMatch(/laptop is a/);
  const category = report.categories.find(({ name }) => name === 'On laptop')?.id;
  for (const page of ['?view=categories', `/categories/${category}`])
    expect((await researcher.open(`${study}/report${page}`)).text).toContain('A category counts everyone who raised');
  const quotes = (await researcher.open(`${study}/report/findings/${laptop}?by=team&group=Design`)).text;
  expect(quotes.match(/number \d/g)?.sort()).toEqual(['number 3', 'number 4', 'number 5']);
  expect((await researcher.open(`${study}/report?view=rounds`)).text).toContain(
    'On laptop ↓ 25 points 100% Round 1 75% Round 2',
  );
});

test('a group that the report does not show cannot be chosen, and only a reader of transcripts learns who is in one', async () => {
  const { app, actor, url, researcher, laptop } = await twoTeams();
  await store(app, [said([`${burden}, says the one lawyer.`], { metadata: { team: 'Legal' } })]);
  const { link = '' } = await inviteMember(app, actor, { email: 'viewer@example.org', role: 'viewer' });
  const viewer = visitor(url);
  await viewer.open(link).then(() => viewer.submit(''));
  const shared = (await createShareLink(app, actor, 'onboarding')).url;
  const pages = [
    await viewer.open(`${study}/report/findings/${laptop}?by=team&group=Design`),
    await visitor(url).open(`${shared}?finding=${laptop}&by=team&group=Design`),
  ];
  for (const { text } of pages) expect(text).toMatch(/^(?!.*number \d).*1 of 4 people said so/);
  expect((await visitor(url).open(`${shared}?category=none`)).status).toBe(404);
  await analyzeStudy(app, actor, 'onboarding', {});
  expect((await researcher.open(`${study}/report?by=team&group=Legal`)).status).toBe(404);
});

test('quotes and interviews come a page at a time, and the list sorts', async () => {
  const long = `${burden} and ${'then some more time went by '.repeat(5)}in the end`;
  const { researcher, report } = await twoTeams([...Array(20).fill(burden), long]);
  const category = `${study}/report/categories/${report.categories.find(({ name }) => name === 'On laptop')?.id}`;
  const quoted = async (path: string) =>
    (await researcher.open(path)).text.split('Definition')[0]?.match(/number \d+/g) ?? [];
  const [first, second] = [await quoted(category), await quoted(`${category}?from=20`)];
  expect([first.length, new Set([...first, ...second]).size]).toEqual([20, 27]);
  const listed = async (query: string) =>
    (await researcher.open(`${study}/interviews${query}`)).text.match(/\bP\d+\b/g);
  expect((await listed(''))?.slice(8, 11)).toEqual(['P9', 'P10', 'P11']);
  expect(await listed('?from=25')).toEqual(['P26', 'P27', 'P28']);
  expect((await listed('?sort=words&down=1'))?.[0]).toBe('P28');

  const linkIn = ({ html }: { html: string }, pattern: RegExp) =>
    `${html.match(pattern)?.[1]}`.replaceAll('&amp;', '&');
  const list = await researcher.open(`${study}/interviews?down=1&from=25`);
  const third = await researcher.open(linkIn(list, /href="([^"]+)"><bdi>P3</));
  expect(third.text).toContain('Previous 26 of 28 Next P3');
  const next = (page: { html: string }) => researcher.open(linkIn(page, /href="([^"]+)" rel="next"/));
  const last = await next(await next(third));
  expect(last.text).toContain('Previous 28 of 28 P1');
  expect(await listed(linkIn(last, /class="trail"><a href="[^?]+([^"]+)/))).toEqual(['P3', 'P2', 'P1']);
  expect((await researcher.open(last.url.replace('at=27', 'at=3'))).text).not.toContain('of 28');
});

test('one search covers every study that the reader may read, and names the study of each quote', async () => {
  const { app, actor } = await testServer();
  for (const title of ['Onboarding', 'Exits']) {
    const { slug } = await addStudy(app, actor, { title });
    await interviewWith(app, actor, slug, 'Ada', [`${burden}, in ${slug}.`]);
  }
  const found = async (browser: Browser) => {
    const action = (await browser.open('/app')).html.match(/<search><form action="([^"]+)/)?.[1];
    return (await browser.open(`${action}?q=laptop`)).text.match(/in \w+\. \w+/g)?.sort();
  };
  expect(await found(await signedInVisitor(app, actor))).toEqual(['in exits. Exits', 'in onboarding. Onboarding']);
  const dana = await colleague(app, actor, 'Dana', { role: 'researcher', studies: ['exits'] });
  expect(await found(dana.browser)).toEqual(['in exits. Exits']);
  expect((await (await colleague(app, actor, 'Vera')).browser.open('/app/search?q=laptop')).status).toBe(403);
});

test('a finding is described, hidden and shown again, and a note leads back only into the dashboard', async () => {
  const { app, actor, researcher, report, laptop } = await twoTeams();
  const now = async () => (await getReport(app, actor, 'onboarding')).findings.find(({ id }) => id === laptop);
  const title = report.findings.find(({ id }) => id === laptop)?.title ?? '';
  await researcher.open(`${study}/report/findings/${laptop}`);
  await researcher.submit(`/${laptop}`, { title, description: 'Mostly in sales.' });
  expect(await now()).toMatchObject({ description: 'Mostly in sales.', original_title: null });
  expect((await researcher.submit(`/${laptop}`, { do: 'hide' })).text).toContain(`${title} Show again`);
  expect(await now()).toBeUndefined();
  await researcher.submit(`/${laptop}`, { do: 'show' });
  expect((await researcher.submit('/notes', { text: 'Ask IT.' })).text).toContain('Ask IT.');
  expect((await researcher.submit('/remove', { back: '//elsewhere.example' })).url).toMatch(/\/app$/);
  expect((await getReport(app, actor, 'onboarding')).researcher_notes).toEqual([]);
});

test('overlapping highlights lose no words, and the chosen one shows whole', async () => {
  const marks = [
    { id: 'long', start: 1, end: 6, className: 'a' },
    { id: 'short', start: 3, end: 4, className: 'b' },
  ];
  const shown = async (chosen?: string) =>
    `${await highlighted(
      '🙂bcdefg',
      marks.map((mark) => ({ ...mark, chosen: mark.id === chosen })),
    )}`
      .replace(/<mark[^>]*class="(\w)[^>]*>/g, '[$1:')
      .replaceAll('</mark>', ']');
  expect([await shown(), await shown('long')]).toEqual(['🙂[a:bc][b:d][a:ef]g', '🙂[a:bcdef]g']);
  const categories = Array.from({ length: 20 }, (_, at) => ({ id: `cat_${at}0000` }));
  expect(new Set(categories.map(({ id }) => coloursOf(categories)(id))).size).toBe(20);
});
