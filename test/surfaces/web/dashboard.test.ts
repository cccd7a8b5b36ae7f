import { expect, onTestFinished, test } from 'vitest';
import { createWorkspace } from '../../../src/features/access/workspaces.js';
import { getReport } from '../../../src/features/analysis/report/report.js';
import { createShareLink, listShareLinks } from '../../../src/features/invitations/share-links.js';
import { createStudy } from '../../../src/features/studies/studies.js';
import { getStudy } from '../../../src/features/studies/view.js';
import { keepRecording } from '../../../src/features/voice/recordings/keep.js';
import { systemActor } from '../../../src/platform/operation/actor.js';
import { fakeAnthropic } from '../../fakes/anthropic.js';
import { testServer } from '../../support/app.js';
import { addStudy, createInvitation, interviewWith } from '../../support/study.js';
import { signedInVisitor, visitor } from '../../support/visitor.js';
import { analysedStudy } from './analysed.js';

const study = '/app/studies/onboarding';
const guide = '# Onboarding\n\n- How was your first week?\n  - What surprised you?\n- What slowed you down?';

test('a study is previewed, refused without losing the text, created and closed', async () => {
  const { app, actor } = await testServer();
  const researcher = await signedInVisitor(app, actor);
  await researcher.open('/app/new');
  expect((await researcher.submit('/new', { guide, do: 'preview' })).text).toMatch(
    /Preview Onboarding 2 questions.*What surprised you/,
  );
  await expect(getStudy(app, actor, 'onboarding')).rejects.toMatchObject({ code: 'not_found' });
  const refused = await researcher.submit('/new', { guide, quota: '0', do: 'save' });
  expect(refused).toMatchObject({
    status: 400,
    html: expect.stringContaining(guide),
    text: expect.stringContaining('quota:'),
  });
  await researcher.submit('/new', { guide, quota: '5', privacy: '', do: 'save' });
  await researcher.submit('/status', { status: 'closed' });
  expect(await getStudy(app, actor, 'onboarding')).toMatchObject({
    status: 'closed',
    privacy: 'confidential',
    settings: { quota: 5 },
  });
});

test('an edit changes what was edited, whether in the guide or in a field, and nothing else', async () => {
  const { app, actor } = await testServer();
  const source = 'title: Old\nslug: onboarding\nminutes: 5\nquestions:\n  - How was it?';
  await createStudy(app, actor, { guide: source, settings: { title: 'Renamed', minutes: 9, quota: 4 } });
  const researcher = await signedInVisitor(app, actor);
  await researcher.open(`${study}/edit`);
  const fields = { title: 'Renamed', privacy: 'confidential', language: 'en', quota: '', do: 'save' };
  await researcher.submit('/edit', { ...fields, guide: `privacy: anonymous\n${source}\n  - What next?` });
  const saved = await getStudy(app, actor, 'onboarding');
  expect(saved).toMatchObject({
    title: 'Renamed',
    privacy: 'anonymous',
    settings: { minutes: 9 },
    questions: { length: 2 },
  });
  expect(saved.settings.quota).toBeUndefined();
});

test('the funnel, the filter and the monitor follow the interviews', async () => {
  const { app, actor } = await testServer();
  await addStudy(app, actor);
  const sessions = { Ada: ['Fine.', 'Nothing.', 'Less.'], Ben: ['Long.', 'stop'], Cy: ['Odd.'], Di: [] };
  for (const [name, answers] of Object.entries(sessions)) await interviewWith(app, actor, 'onboarding', name, answers);
  const researcher = await signedInVisitor(app, actor);
  const listed = async (path: string) => (await researcher.open(study + path)).text.match(/\bP\d\b/g)?.sort();
  expect((await researcher.open(study)).text).toContain('Began 4 Answered 3 Completed 1');
  expect(await listed('/interviews')).toEqual(['P1', 'P2', 'P3', 'P4']);
  expect(await listed('/interviews?status=partial')).toEqual(['P2']);
  expect(await listed('/live')).toEqual(['P3', 'P4']);
  expect((await researcher.open(`${study}/live`)).text).toContain('Wording is counted from a list');
  expect((await researcher.open(`${study}/interviews?status=odd`)).status).toBe(400);
});

test('an anonymous study shows no interview before enough people have finished', async () => {
  const { app, actor } = await testServer();
  await addStudy(app, actor, { privacy: 'anonymous' });
  const { interview_id } = await interviewWith(app, actor, 'onboarding', 'Ada', ['Dreadful.', 'Nothing.', 'Less.']);
  await interviewWith(app, actor, 'onboarding', 'Ben', ['Dreadful.']);
  const researcher = await signedInVisitor(app, actor);
  for (const tab of ['interviews', 'live', 'report'])
    expect((await researcher.open(`${study}/${tab}`)).html).not.toMatch(/int_|Dreadful/);
  expect((await researcher.open(study)).text).toMatch(/Progress Interviews count here once/);
  for (const below of ['', '/turns'])
    expect((await researcher.open(`/app/interviews/${interview_id}${below}`)).status).toBe(403);
  await expect(createShareLink(app, actor, 'onboarding', { interview_id })).rejects.toMatchObject({
    code: 'too_few_people',
  });
});

test('a running analysis shows its progress, and a failed one its cause', async () => {
  let refuse = () => {};
  const refusal = new Promise<{ status: number }>((resolve) => {
    refuse = () => resolve({ status: 401 });
  });
  const model = await fakeAnthropic(() => refusal);
  onTestFinished(model.close);
  const { app, actor } = await testServer(model.env);
  await addStudy(app, actor, { interviewer: 'guided', min_group: 1 });
  for (const name of ['Ada', 'Ben', 'Cy'])
    await interviewWith(app, actor, 'onboarding', name, [`${name} waited nine days for a laptop.`, 'skip', 'skip']);
  const researcher = await signedInVisitor(app, actor);
  await researcher.open(`${study}/report`);
  expect((await researcher.submit('/report', { coder: 'claude' })).html).toMatch(/data-live.*Analysing.*<progress/);
  refuse();
  const text = async () => (await researcher.open(`${study}/report`)).text;
  await expect.poll(text, { timeout: 30_000 }).toMatch(/analysis failed.*ANTHROPIC_API_KEY.*Run the analysis/);
});

test('a quote plays, categories are corrected, and share links show what was shared until they expire or are revoked', async () => {
  const { app, actor, url, clock } = await testServer();
  const report = await analysedStudy(app, actor);
  const [first, second] = report.categories.map(({ id }) => id);
  const researcher = await signedInVisitor(app, actor);
  const spoken = report.units.find(({ category_id }) => category_id === first);
  await keepRecording(app, spoken?.message_id ?? '', Buffer.from('audio'), 'audio/wav');
  const audio = (await researcher.open(`${study}/report/categories/${first}`)).html.match(/<audio[^>]* src="([^"]+)/);
  expect((await researcher.open(audio?.[1] ?? '')).html).toBe('audio');
  await researcher.submit('/merge', { into: second ?? '' });
  expect((await researcher.submit('/rename', { name: 'Getting started' })).status).toBe(200);
  expect((await getReport(app, actor, 'onboarding')).categories).toMatchObject([{ name: 'Getting started' }]);
  expect((await researcher.open(`${study}/report/export?format=md`)).html).toContain('Getting started');

  await researcher.open(`${study}/share`);
  const link = (await researcher.submit('/share', { days: '1' })).html.match(/http\S+\/shared\/[\w-]+/)?.[0] ?? '';
  const one = await createShareLink(app, actor, 'onboarding', { interview_id: report.interviews[0]?.interview_id });
  const guest = visitor(url);
  const shared = await guest.open(link);
  expect(shared.text).toContain('Getting started');
  expect(shared.html).not.toMatch(/href="\/app|<form/);
  expect(new Set((await guest.open(one.url)).text.match(/Person \d/g)).size).toBe(1);
  expect((await guest.open('/app')).status).toBe(401);
  await researcher.open(`${study}/share`);
  await researcher.submit(`${one.id}/revoke`);
  clock.skip(86_400_000);
  const states = await Promise.all([link, one.url, `${link}x`].map(async (each) => (await guest.open(each)).status));
  expect(states).toEqual([410, 410, 404]);
  expect(await listShareLinks(app, actor, 'onboarding')).toMatchObject([
    { state: 'revoked' },
    { state: 'expired', opens: 1 },
  ]);
});

test('markup stays text on every page, none has inline script or style, and other workspaces reach none', async () => {
  const { app, actor, url } = await testServer();
  const mark = ` "'></textarea></title><img src=x onerror=alert(1)>`;
  const report = await analysedStudy(app, actor, mark);
  const invitation = await createInvitation(app, actor, 'onboarding', { name: mark, notice: mark });
  const participant = visitor(url);
  const pages = [await participant.open(invitation.url)];
  await participant.begin(`/study/onboarding/start?${new URLSearchParams({ pid: `a${mark}`, [mark]: mark })}`);
  pages.push(await participant.say(mark));
  // Sentences are set as text; the reply is the event that carries markup.
  const streamed = await participant.submit('/answer', { text: mark }, { Accept: 'text/event-stream' });
  pages.push({ ...streamed, html: streamed.html.slice(streamed.html.indexOf('event: reply')) });
  pages.push(await participant.open(`/sign-in?next=${encodeURIComponent(mark)}`));
  for (const interview_id of [undefined, report.interviews[0]?.interview_id])
    pages.push(await participant.open((await createShareLink(app, actor, 'onboarding', { interview_id })).url));

  const researcher = await signedInVisitor(app, actor);
  const paths = new Set([
    '/app',
    `${study}/search?q=laptop`,
    `${study}/search?${new URLSearchParams({ q: `Why${mark}?` })}`,
  ]);
  const kinds = new Set<string>();
  for (const path of paths) {
    const page = await researcher.open(path);
    expect([path, page.status]).toEqual([path, 200]);
    pages.push(page);
    for (const [, next = ''] of page.html.matchAll(/href="(\/app[^"#]*)/g)) {
      // One quote of an interview stands for its others, and one order of a list for the rest.
      const kind = next.replace(/(quote|sort)=.*/, '$1');
      if (!kinds.has(kind)) paths.add(next.replaceAll('&amp;', '&'));
      kinds.add(kind);
    }
  }
  expect([...paths].join(' ')).toMatch(/^(?=.*categories)(?=.*quote=)(?=.*turns)(?=.*edit)/);
  pages.push(await researcher.open(`/app/studies/${encodeURIComponent(mark)}`));
  for (const { url: where, html, headers } of pages) {
    expect(html, where).not.toMatch(/<img src=x|<style|<[a-z][^<>]* style=|<script(?![^>]* src="\/assets)/);
    expect(headers.get('Content-Security-Policy'), where).toMatch(/^default-src 'none'(?!.*unsafe)/);
    expect([headers.get('Referrer-Policy'), headers.get('Cache-Control')], where).toEqual([
      'no-referrer',
      expect.stringMatching(/^no-/),
    ]);
  }
  expect(pages.filter(({ html }) => html.includes('&lt;img src=x')).length).toBeGreaterThan(20);

  const outsider = await signedInVisitor(app, systemActor((await createWorkspace(app, actor, 'other')).id));
  for (const path of [...paths].filter((each) => /^\/app\/(studies|interviews)\//.test(each)))
    expect([path, (await outsider.open(path)).status]).toEqual([path, 404]);
});
