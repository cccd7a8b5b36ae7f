import { describe, expect, test } from 'vitest';
import { createWorkspace } from '../../../src/features/access/workspaces.js';
import { listInterviews } from '../../../src/features/interviews/transcripts/transcripts.js';
import { revokeLink } from '../../../src/features/invitations/share-links.js';
import { invitationStanding, listInvitations } from '../../../src/features/invitations/single-use-links.js';
import { interviewLink, startLink } from '../../../src/features/invitations/urls.js';
import { findStudy } from '../../../src/features/studies/find.js';
import { updateStudy } from '../../../src/features/studies/studies.js';
import type { App } from '../../../src/platform/app/app.js';
import { systemActor } from '../../../src/platform/operation/actor.js';
import { testServer } from '../../support/app.js';
import { addStudy, createInvitation, interviewWith } from '../../support/study.js';
import { visitor } from '../../support/visitor.js';

const start = '/study/onboarding/start';
const answers = ['The mentors were generous.', 'Waiting for a laptop.', 'Order the laptop earlier.'];
const day = 86_400_000;

async function finish(url: string, link: string) {
  const browser = visitor(url);
  let page = await browser.begin(link);
  for (const text of answers) page = await browser.say(text);
  return { browser, page };
}

const rowsOf = (app: App, table: 'interviews' | 'participants' | 'identities' | 'invitations') =>
  app.db.selectFrom(table).selectAll().execute();

describe('the reusable link', () => {
  test('redirects with 302, and a visit stores nothing and takes no place', async () => {
    const { app, actor, url } = await testServer();
    await addStudy(app, actor, { quota: 1 });
    const where = async (query: string) => {
      const response = await fetch(`${url}${start}${query}`, { redirect: 'manual' });
      expect(response.status).toBe(302);
      return response.headers.get('Location');
    };
    expect(await where('?pid=a')).toBe(await where('?pid=a'));
    expect(await where('?pid=a')).not.toBe(await where('?pid=b'));
    expect(await where('')).not.toBe(await where(''));
    const scanner = visitor(url);
    expect((await scanner.open(`${start}?pid=scanner`)).text).toContain('AI interviewer');
    await scanner.submit('/decline');
    expect([await rowsOf(app, 'interviews'), await rowsOf(app, 'participants')]).toEqual([[], []]);

    await visitor(url).begin(`${start}?pid=a`);
    expect(await visitor(url).open(`${start}?pid=b`)).toMatchObject({
      status: 410,
      text: expect.stringContaining('is full'),
    });
    expect((await visitor(url).open(`${start}?pid=a`)).status).toBe(200);
  });

  test('the same pid resumes, then is told that it is finished; only its browser gets the completion URL', async () => {
    const { app, actor, url } = await testServer();
    await addStudy(app, actor, { completion_url: 'https://panel.example/done?cc=X1' });
    const browser = visitor(url);
    await browser.begin(`${start}?pid=a&team=ops&_notice=forged&_visits=x`);
    await browser.say('The mentors were generous.');
    const again = await browser.open(`${start}?pid=a`);
    expect(again.text).toMatch(/mentors were generous.*What slowed you down/);
    await browser.say('Waiting for a laptop.');
    expect((await browser.say('Order it earlier.')).html).toContain('href="https://panel.example/done?cc=X1"');

    const stranger = await visitor(url).open(`${start}?pid=a`);
    expect(stranger.text).toContain('This interview is finished');
    expect(stranger.html).not.toMatch(/panel\.example|mentors|<form/);
    const { items } = await listInterviews(app, actor, 'onboarding');
    expect(items.map(({ status, metadata }) => ({ status, metadata }))).toEqual([
      { status: 'completed', metadata: { pid: 'a', team: 'ops' } },
    ]);
    expect((await rowsOf(app, 'interviews'))[0]?.metadata).not.toContain('forged');
  });

  test('without a pid, or with an unfilled placeholder, each visitor is new, even at a copied address', async () => {
    const { app, actor, url } = await testServer();
    await addStudy(app, actor);
    const first = visitor(url);
    await first.open(start);
    const consent = first.form('/begin');
    const [page] = await Promise.all(
      [1, 2].map(() => first.request(consent.path, { method: 'POST', body: consent.body })),
    );
    expect(await rowsOf(app, 'interviews')).toHaveLength(1);
    await visitor(url).begin(page?.url ?? '');
    for (const _ of [1, 2]) await visitor(url).begin(`${start}?pid={{%25PROLIFIC_PID%25}}`);
    expect(await rowsOf(app, 'interviews')).toHaveLength(4);
  });

  test("another workspace's study has a link of its own", async () => {
    const { app, actor, url } = await testServer();
    const other = systemActor((await createWorkspace(app, actor, 'other')).id);
    await addStudy(app, other, { language: 'de' });
    expect((await visitor(url).open(start)).status).toBe(404);
    const page = await visitor(url).open(startLink(app, await findStudy(app, other.workspaceId, 'onboarding')));
    expect(page.html).toContain('<html lang="de">');
    expect(page.text).toContain('Ja');
  });
});

describe('an invitation', () => {
  test('survives previews, works once, and never shows which pseudonym it became', async () => {
    const { app, actor, url } = await testServer();
    await addStudy(app, actor);
    const input = { email: 'Ada@Example.org', metadata: { team: 'ops' }, notice: 'The hiring team reads this.' };
    const { id, url: link } = await createInvitation(app, actor, 'onboarding', input);
    await fetch(link, { method: 'HEAD' });
    expect(await (await fetch(link)).text()).toContain('The hiring team reads this.');
    expect(await invitationStanding(app, id)).toEqual({ state: 'unused' });

    await finish(url, link);
    expect((await visitor(url).open(link)).text).toContain('This interview is finished');
    expect((await invitationStanding(app, id))?.interview).toMatchObject({ status: 'completed' });
    expect((await listInvitations(app, actor, 'onboarding')).items).toMatchObject([
      { id, invitee: 'ada@example.org', state: 'finished', opens: 3, created_by: 'local', interview_id: null },
    ]);
    expect((await listInterviews(app, actor, 'onboarding')).items[0]?.metadata).toEqual({ team: 'ops' });
    expect(JSON.stringify(await rowsOf(app, 'invitations'))).not.toContain(link.split('/').at(-1));
  });

  test('two browsers that consent at once get one interview, which only one of them holds', async () => {
    const { app, actor, url } = await testServer();
    await addStudy(app, actor);
    const { url: link } = await createInvitation(app, actor, 'onboarding');
    const browsers = [visitor(url), visitor(url)];
    for (const browser of browsers) await browser.open(link);
    const pages = await Promise.all(browsers.map((browser) => browser.submit('/begin')));
    expect(await rowsOf(app, 'interviews')).toHaveLength(1);
    expect(pages.filter(({ html }) => html.includes('<textarea'))).toHaveLength(1);
  });

  test.each([
    ['named', true],
    ['confidential', undefined],
  ])('that is declined in a %s study stays usable, and the refusal is known: %s', async (privacy, declined) => {
    const { app, actor, url } = await testServer();
    await addStudy(app, actor, { privacy });
    const { id, url: link } = await createInvitation(app, actor, 'onboarding');
    const browser = visitor(url);
    await browser.open(link);
    await browser.submit('/decline');
    expect(await invitationStanding(app, id)).toEqual({ state: 'unused', declined });
    await browser.begin(link);
    expect(await invitationStanding(app, id)).toEqual({ state: 'started', interview: expect.anything() });
  });

  test('invalid, expired, revoked and closed links each have their own page', async () => {
    const { app, actor, url, clock } = await testServer();
    await addStudy(app, actor);
    const make = (days?: number) => createInvitation(app, actor, 'onboarding', { days });
    const [expiring, revoked, lasting, begun] = [await make(), await make(), await make(60), await make()];
    const heading = async (link: string) => {
      const { status, html } = await visitor(url).open(link);
      return `${status} ${html.match(/<h1>(.*?)<\/h1>/)?.[1]}`;
    };
    const browser = visitor(url);
    await browser.begin(begun.url);
    await revokeLink(app, actor, 'onboarding', revoked.id);
    clock.skip(29.9 * day);
    expect(await heading(expiring.url)).toBe('200 Onboarding');
    clock.skip(0.2 * day);
    await updateStudy(app, actor, 'onboarding', { status: 'closed' });
    const links = [`${lasting.url}x`, '/i/tkt_e30.forged', '/i/int_1.x', expiring.url, revoked.url, lasting.url, start];
    expect(await Promise.all(links.map(heading))).toEqual([
      ...Array(3).fill('404 This link is not valid'),
      '410 This link has expired',
      '410 This link was withdrawn',
      ...Array(2).fill('410 This study is closed'),
    ]);
    expect((await browser.open(begun.url)).status).toBe(200);
  });
});

test('an anonymous study keeps nothing of who was invited or which pid came, and shows nobody who answered', async () => {
  const { app, actor, url } = await testServer();
  await addStudy(app, actor, { privacy: 'anonymous' });
  const { id, url: link } = await createInvitation(app, actor, 'onboarding', {
    email: 'ada@example.org',
    metadata: { team: 'ops' },
  });
  await finish(url, link);
  const { browser, page } = await finish(url, `${start}?pid=staff-17`);
  expect(page.text).toContain('This interview is finished');
  expect(page.html).not.toContain('<form');
  expect((await browser.open(`${start}?pid=staff-17`)).text).toContain('This interview is finished');
  expect((await visitor(url).open(`${start}?pid=staff-17`)).html).toContain('/begin');
  expect((await visitor(url).open(link)).text).toContain('This interview is finished');

  expect([await rowsOf(app, 'participants'), await rowsOf(app, 'identities')]).toEqual([[], []]);
  expect(JSON.stringify([await rowsOf(app, 'interviews'), await rowsOf(app, 'invitations')])).not.toMatch(
    /ada@|"ops|staff|per_/,
  );
  expect((await invitationStanding(app, id))?.interview).toBeUndefined();
  expect((await listInvitations(app, actor, 'onboarding')).items).toMatchObject([
    { state: 'issued', invitee: null, opens: null },
  ]);
});

test("an interview's own link opens it from another channel, earlier answers and all", async () => {
  const { app, actor, url } = await testServer();
  await addStudy(app, actor);
  const { interview_id } = await interviewWith(app, actor, 'onboarding', 'Ada', answers.slice(0, 1));
  const browser = visitor(url);
  expect((await browser.open(interviewLink(app, interview_id))).text).toContain(answers[0]);
  expect((await browser.say('Waiting for a laptop.')).text).toContain('What would you change?');
});
