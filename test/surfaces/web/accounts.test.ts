import { describe, expect, test } from 'vitest';
import { authenticate, createKey, revokeKey } from '../../../src/features/access/keys.js';
import { createSignInLink } from '../../../src/features/access/sessions.js';
import { joinInterview } from '../../../src/features/interviews/join.js';
import { ensureParticipant } from '../../../src/features/participants/identity.js';
import type { App } from '../../../src/platform/app/app.js';
import { participantActor } from '../../../src/platform/operation/actor.js';
import { fakeSmtp } from '../../fakes/smtp.js';
import { testServer } from '../../support/app.js';
import { addStudy, interviewWith } from '../../support/study.js';
import { signedInVisitor, visitor } from '../../support/visitor.js';

const interviewsIn = (app: App) => app.db.selectFrom('interviews').select(['channel', 'status']).execute();

describe("a researcher's sign-in", () => {
  test('survives a scanner, works once and for 15 minutes, and ends on signing out', async () => {
    const { app, actor, url, clock } = await testServer();
    const [link, late] = [await createSignInLink(app, actor), await createSignInLink(app, actor)];
    const [browser, rival] = [visitor(url), visitor(url)];
    expect((await browser.open('/')).status).toBe(401);
    await rival.open(link.url);
    await browser.open(link.url);
    expect(await browser.submit('')).toMatchObject({ status: 200, url: `${url}/app` });
    expect((await rival.submit('')).status).toBe(410);
    const asCookie = { headers: { Cookie: `earshot_researcher=${late.url.split('/').at(-1)}` } };
    expect((await rival.request('/app', asCookie)).status).toBe(401);
    clock.skip(16 * 60_000);
    expect((await rival.open(late.url)).status).toBe(410);

    const stolen = { headers: { Cookie: browser.cookie() } };
    expect((await rival.request('/app', stolen)).status).toBe(200);
    await browser.submit('/sign-out');
    expect((await rival.request('/app', stolen)).status).toBe(401);
  });

  test("has its maker's rights and no more, and ends with the maker's key", async () => {
    const { app, actor } = await testServer();
    await addStudy(app, actor);
    const { id, key } = await createKey(app, actor, { scopes: ['studies:read'] });
    const reader = await signedInVisitor(app, await authenticate(app, key), { next: '//elsewhere.example' });
    expect((await reader.open('/app/studies/onboarding')).status).toBe(200);
    for (const tab of ['report', 'interviews', 'live', 'links', 'edit'])
      expect((await reader.open(`/app/studies/onboarding/${tab}`)).status).toBe(403);
    await revokeKey(app, actor, id);
    expect((await reader.open('/app')).status).toBe(401);

    const person = await ensureParticipant(app, app.db, 'default', { channel: 'slack', external_id: 'U1' });
    const colleague = await signedInVisitor(app, { ...actor, participantId: person.id, ownStudiesOnly: true });
    expect((await colleague.open('/app')).text).not.toContain('Onboarding');
    expect((await colleague.open('/app/studies/onboarding')).status).toBe(403);
    const participant = participantActor('default', person.id);
    await expect(createSignInLink(app, participant)).rejects.toMatchObject({ code: 'forbidden' });
    const own = await signedInVisitor(app, participant, { as: 'participant' });
    const swapped = own.cookie().replace('earshot_participant', 'earshot_researcher');
    expect((await own.request('/app', { headers: { Cookie: swapped } })).status).toBe(401);
  });
});

describe("a participant's sign-in", () => {
  test('by e-mail afterwards: claims the interview, lists every channel, and erases all of it', async () => {
    const smtp = await fakeSmtp();
    const { app, actor, url } = await testServer(smtp.env);
    await addStudy(app, actor, { questions: [{ text: 'How was it?', depth: 0 }] });
    await addStudy(app, actor, { title: 'Retro' });
    await interviewWith(app, actor, 'retro', 'Grace', ['Somebody else.']);
    const who = { channel: 'slack', external_id: 'U1', email: 'ada@example.org' };
    await joinInterview(app, actor, { study: 'retro', channel: 'slack', consent: true, who });

    const browser = visitor(url);
    await browser.begin('/study/onboarding/start?PROLIFIC_PID=5f3a');
    const offer = (await browser.say('Calm and well planned.')).html.match(/href="(\/sign-in[^"]+)"/)?.[1] ?? '';
    await browser.open(offer.replaceAll('&amp;', '&'));
    await browser.submit('/sign-in', { email: ' ADA@example.org ' });
    expect(smtp.mails).toMatchObject([{ to: ['ada@example.org'] }]);
    await browser.open(smtp.lastLink());
    await browser.submit('');
    const history = await browser.submit('/claim');
    expect(history.text).toMatch(/Onboarding .* Prolific Completed Retro .* Slack Under way/);

    expect((await browser.submit('/erase')).text).toContain('Your data is erased');
    expect(await interviewsIn(app)).toEqual([{ channel: 'test', status: 'active' }]);
    expect(await app.db.selectFrom('participants').select('name').execute()).toEqual([{ name: 'Grace' }]);
    expect((await browser.open('/me')).url).toContain('/sign-in');
  });

  test('from the bot beforehand: links the interview, unless it is anonymous or someone else goes on with it', async () => {
    const { app, actor, url } = await testServer();
    await addStudy(app, actor);
    await addStudy(app, actor, { title: 'Pulse', privacy: 'anonymous' });
    const { id } = await ensureParticipant(app, app.db, 'default', { channel: 'discord', external_id: '1' });
    const browser = await signedInVisitor(app, participantActor('default', id), { as: 'participant' });
    const { url: anonymous } = await browser.begin('/study/pulse/start');
    const { body } = browser.form('/forget');
    await browser.request(`${anonymous}/claim`, { method: 'POST', body });
    expect(await app.db.selectFrom('claims').selectAll().execute()).toEqual([]);
    await browser.begin('/study/onboarding/start?pid=17');
    const history = await browser.open('/me');
    expect(history.text).toContain('Onboarding');
    expect(history.text).not.toContain('Pulse');

    const owner = visitor(url);
    await owner.open('/study/onboarding/start?pid=17');
    await owner.submit('/resume');
    await owner.say('These words are mine.');
    await browser.submit('/erase');
    expect(await interviewsIn(app)).toHaveLength(2);
  });

  test('mails one address at most five times an hour', async () => {
    const smtp = await fakeSmtp();
    const { app, url } = await testServer(smtp.env);
    const now = app.now();
    app.now = () => now;
    const browser = visitor(url);
    await browser.open('/sign-in');
    const { path, body } = browser.form('/sign-in', { email: 'ada@example.org' });
    const tries = await Promise.all(Array.from({ length: 6 }, () => browser.request(path, { method: 'POST', body })));
    expect(tries.map(({ status }) => status).sort()).toEqual([200, 200, 200, 200, 200, 429]);
    expect(smtp.mails).toHaveLength(5);
  });
});
