import { describe, expect, test } from 'vitest';
import { wakeInvitations } from '../../../src/features/invitations/chat/chat-invitations.js';
import { waitUntil } from '../../../src/features/invitations/chat/reachable.js';
import { textsFor } from '../../../src/platform/language/texts/index.js';
import { dayMs, hourMs } from '../../../src/platform/time.js';
import { sendOutbox } from '../../../src/surfaces/chat/research/outbox.js';
import checkSlack from '../../../src/surfaces/doctor/checks/slack.js';
import { type FakeSlack, manifest } from '../../fakes/slack.js';
import { answersIn, chatServer, platforms, settled, texts, twoDaysPass, until } from '../../support/chat.js';
import { addStudy } from '../../support/study.js';

const study = 'onboarding';
const first = 'How was your first week?';
const invited = texts.chat.invitation;
const oneQuestion = { questions: [{ text: first, depth: 0 }] };

/** A server with a study and its admin, whose `invite` returns once each invitation is sent or put off. */
async function inviting(platform, fields = {}, options = {}) {
  const server = await chatServer(platform, {}, options);
  const { app, actor, fake, person } = server;
  await addStudy(app, actor, fields);
  const rae = person('Rae', { admin: true });
  const handled = () =>
    until(async () => {
      const waiting = app.db.selectFrom('chat_invitations').select('id').where('state', '=', 'waiting');
      expect(await waiting.where('not_before', 'is', null).execute()).toEqual([]);
    });
  async function invite(people, slug = study) {
    await fake.command(rae.id, 'invite', { study: slug, who: people.map(({ id }) => fake.mention(id)).join(' ') });
    const told = await rae.sees('Inviting');
    await handled();
    return told;
  }
  return { ...server, rae, invite, handled };
}

test.each([
  ['2026-01-06T08:00:00Z', { time_zone: 'Europe/Berlin' }, undefined],
  ['2026-01-06T16:00:00Z', { time_zone: 'Europe/Berlin' }, '2026-01-07T08:00:00Z'],
  ['2026-01-09T12:07:00Z', { time_zone: 'Asia/Kolkata' }, '2026-01-12T03:30:00Z'],
  ['2026-01-10T03:00:00Z', {}, undefined],
  ['2026-01-06T09:00:00Z', { awayUntil: Number.POSITIVE_INFINITY }, '2026-01-06T13:00:00Z'],
  ['2026-01-06T14:00:00Z', { time_zone: 'UTC', awayUntil: Date.parse('2026-01-06T17:30:00Z') }, '2026-01-07T09:00:00Z'],
])('at %s, a message to %o waits until %s', (now, presence, expected) => {
  expect(waitUntil(Date.parse(now), presence)).toBe(expected && Date.parse(expected));
});

test.each([
  [Number.POSITIVE_INFINITY, 6, true],
  [Number.POSITIVE_INFINITY, 7, false],
  [3650, 7, false],
  [14, 13, true],
  [14, 14, false],
])('an absence of %d days, after %d, still holds a message: %s', (days, waited, holds) => {
  expect(waitUntil(waited * dayMs, { awayUntil: days * dayMs }, { since: 0 }) !== undefined).toBe(holds);
});

describe.each(platforms)('%s', (platform) => {
  test('a typed yes takes the button off a reminder, and off an invitation that was declined', async () => {
    const { app, fake, person, invite } = await inviting(platform);
    const [ada, bo] = [person('Ada'), person('Bo')];
    await invite([ada, bo]);
    const declined = await bo.sees(invited);
    fake.say(bo.id, 'no thanks');
    await bo.sees(texts.chat.noReminder);
    await twoDaysPass(app);
    const reminder = await ada.sees(texts.chat.reminder);
    expect([reminder, declined].map(({ controls }) => controls[0].label)).toEqual(['Take part', 'Take part']);
    for (const each of [ada, bo]) {
      fake.say(each.id, 'yes');
      await each.sees(texts.consent.question);
    }
    await until(() => expect([reminder.controls, declined.controls]).toEqual([[], []]));
    expect([reminder.text, declined.text]).toEqual(
      [texts.chat.reminder, invited].map((text) => expect.stringContaining(text)),
    );
  });

  test('an invitation can be asked about, declined or taken up in words, and any other message shows what waits', async () => {
    const { app, fake, person, invite } = await inviting(platform, { ...oneQuestion, goal: 'Whom to let go' });
    const [ada, bo] = [person('Ada'), person('Bo')];
    await invite([ada, bo]);
    const under = await ada.sees(invited);
    for (const [asked, answer] of [
      ['who is running this?', 'run by Fictional Rae'],
      ['What is this for?', texts.chat.usualReason],
      ['is it anonymous?', texts.consent.confidential],
    ]) {
      fake.say(ada.id, asked, { under });
      await ada.sees(answer);
    }
    fake.say(ada.id, 'good morning');
    const waiting = await ada.sees(texts.chat.waiting);
    expect([waiting.text, waiting.controls[0].label]).toEqual([expect.stringContaining('Onboarding'), 'Take part']);
    fake.say(ada.id, 'Yes', { under });
    await ada.sees(texts.consent.question);
    fake.say(bo.id, 'no thanks');
    await bo.sees(texts.chat.noReminder);
    await settled(app);
    expect(under.controls).toEqual([]);

    // Ada saw the consent text and never agreed, so she has not begun.
    await twoDaysPass(app);
    expect([ada, bo].map((each) => each.timesSeen(texts.chat.reminder))).toEqual([1, 0]);
    expect(ada.timesSeen('Whom to let go')).toBe(0);
    expect(await answersIn(app)).toEqual([]);
  });

  test('any question about an invitation gets its facts, and someone who declined can stop invitations or change their mind', async () => {
    const { app, fake, person, invite } = await inviting(platform, { closes_at: '2099-07-01T12:00:00Z' });
    const [ada, bo] = [person('Ada'), person('Bo')];
    await invite([ada, bo]);
    await ada.sees(invited);
    for (const asked of ['when does it close?', 'do I have to?']) {
      fake.say(ada.id, asked);
      expect((await ada.sees()).text).toMatch(/It is voluntary.*Who asks: Fictional Rae.*1 July 2099/s);
    }
    fake.say(bo.id, 'unsubscribe');
    await fake.click(bo.id, await bo.sees(texts.chat.noReminder), texts.chat.optOut);
    await bo.sees(texts.chat.optedOut);

    fake.say(ada.id, 'yes');
    await fake.click(ada.id, await ada.sees(texts.consent.question), texts.buttons.decline);
    await ada.sees('No answers were recorded');
    await settled(app);
    fake.say(ada.id, 'ok');
    const waiting = await ada.sees();
    expect(waiting.text).toContain(texts.chat.declined);
    await fake.click(ada.id, waiting, texts.chat.takePart);
    await ada.sees(texts.consent.question);
  });

  test('an invited person begins by the title, which takes the button off the invitation; to others the title is unknown', async () => {
    const { app, fake, person, invite } = await inviting(platform, { title: 'Your first weeks', slug: study });
    const [ada, eve] = [person('Ada'), person('Eve')];
    await invite([ada]);
    const invitation = await ada.sees(invited);
    fake.say(ada.id, 'start your first weeks');
    await ada.sees(texts.consent.question);
    await settled(app);
    expect(invitation).toMatchObject({ controls: [], text: expect.stringContaining('✓ Take part') });
    await fake.command(eve.id, 'start', { study: 'Your first weeks' });
    await eve.sees('There is no study');
  });

  test('someone invited in German is answered in German outside the interview too', async () => {
    const { fake, person, invite } = await inviting(platform, { language: 'de' });
    const { chat } = textsFor('de');
    const ada = person('Ada');
    await invite([ada]);
    fake.say(ada.id, 'Hallo');
    expect((await ada.sees(chat.nothingOpen)).text).toContain(chat.waiting);
    fake.say(ada.id, 'opt out');
    await ada.sees(chat.optedOut);
  });

  test('a yes goes to whichever came last, the invitation or the question', async () => {
    const { app, actor, fake, person, invite } = await inviting(platform);
    await addStudy(app, actor, {
      title: 'Canteen',
      questions: [{ text: 'Do you eat here?', type: 'yes_no', depth: 0 }],
    });
    const ada = person('Ada');
    await invite([ada]);
    await ada.begins('canteen', 'Do you eat here?');
    fake.say(ada.id, 'yes');
    await ada.sees(texts.says.completed);

    const bo = person('Bo');
    await bo.begins('canteen', 'Do you eat here?');
    await invite([bo]);
    fake.say(bo.id, 'yes');
    await bo.sees(/"Onboarding"/);
    expect(await answersIn(app)).toEqual(['yes']);

    const cy = person('Cy');
    await cy.begins('canteen', 'Do you eat here?');
    await invite([cy]);
    fake.say(cy.id, 'Yes, most days');
    await cy.sees(texts.says.completed);
    expect(await answersIn(app)).toContain('Yes, most days');
  });

  test('in an anonymous study only those who never began are reminded, and then nothing tells them apart', async () => {
    const { app, fake, person, invite } = await inviting(platform, { ...oneQuestion, privacy: 'anonymous' });
    const [ada, bo] = [person('Ada'), person('Bo')];
    await invite([ada, bo]);
    const rows = () => app.db.selectFrom('chat_invitations').selectAll().orderBy('id').execute();
    const before = await rows();
    await ada.begins(study, first);
    fake.say(ada.id, 'Tense');
    await ada.sees(texts.says.completed);
    await settled(app);
    await twoDaysPass(app);
    expect([ada, bo].map((each) => each.timesSeen(texts.chat.reminder))).toEqual([0, 1]);
    expect(await rows()).toEqual(before.map((row) => ({ ...row, held_until: row.held_until - 2 * dayMs })));
    expect(await app.db.selectFrom('chat_outbox').select('id').execute()).toEqual([]);
    fake.say(ada.id, 'ok');
    await ada.sees(texts.chat.unsure);
    fake.say(ada.id, 'forget me');
    await ada.sees('I erased nothing');
    fake.say(bo.id, 'yes');
    await bo.sees(texts.consent.question);
  });

  test('the pickers show who is in and who is left out, and nothing is sent before it is confirmed', async () => {
    const { app, fake, person, rae, invite, handled } = await inviting(platform);
    const [ada, bo, out] = ['Ada', 'Bo', 'Out'].map((name) => person(name));
    const [gus, gil] = ['Gus', 'Gil'].map((name) => person(name, { guest: true }));
    const group = fake.addGroup([ada, bo, out, gus, gil, person('Robot', { bot: true })].map(({ id }) => id));
    fake.say(out.id, 'opt out');
    await out.sees(texts.chat.optedOut);
    await invite([bo]);
    const entries = { group: [group], People: [gil.id], 'Why you are asking': 'to fix day one' };
    await rae.fills(fake.command(rae.id, 'invite', { study }), entries);
    const shown = await rae.sees('That is 2 people');
    expect(shown.text).toContain('That includes 1 guest (Fictional Gil), whom you picked.');
    expect(shown.text).toContain(
      'Left out: 1 guest (Fictional Gus); 1 person already invited to this round; 1 person who opted out',
    );
    expect(await app.db.selectFrom('chat_invitations').select('id').execute()).toHaveLength(1);

    const copy = { ...shown };
    await fake.click(ada.id, copy, 'Invite 2 people');
    await ada.sees('no longer have it');
    await fake.click(rae.id, shown, 'Invite 2 people');
    await ada.sees('Why: to fix day one');
    await handled();
    await until(() => expect(shown.text).toContain('Inviting 2 people'));
    expect([ada, bo, out, gus, gil].map((each) => each.timesSeen(invited))).toEqual([1, 1, 0, 0, 1]);
  });
});

describe('slack', () => {
  test("invitations wait for each person's working hours and return, and Home lists them meanwhile", async () => {
    const { app, person, rae, invite, handled, clock, ...server } = await inviting('slack');
    const fake = server.fake as FakeSlack;
    // A Tuesday in the past, since PostgreSQL's queue keeps its own clock.
    const tuesday = Date.parse('2026-01-06T09:00:00Z');
    clock.skip(tuesday - app.now());
    const berlin = { timeZone: 'Europe/Berlin' };
    const people = [
      person('Ada', { ...berlin, status: { text: 'In a meeting', emoji: ':spiral_calendar_pad:' } }),
      person('Bo', { timeZone: 'America/New_York' }),
      person('Cy', { ...berlin, status: { text: 'Vacationing', emoji: ':palm_tree:' } }),
      person('Di', { ...berlin, pausedUntil: tuesday + 2 * hourMs }),
      person('Ed', { timeZone: 'Pacific/Honolulu' }),
    ];
    const arrived = () => people.map((each) => each.timesSeen(invited));
    const after = async (hours: number) => {
      clock.skip(hours * hourMs);
      await wakeInvitations(app);
      await handled();
      return arrived();
    };
    const told = await invite(people);
    expect(told.text).toMatch(/2 invitations wait for working hours.*1 invitation waits for someone who is away/s);
    expect(arrived()).toEqual([1, 0, 0, 0, 0]);
    await fake.openHome(people[1].id);
    await until(() =>
      expect(fake.homeOf(people[1].id).text).toMatch(/Waiting for you.*Onboarding.*Who asks: Fictional Rae/s),
    );
    expect(await after(5.1)).toEqual([1, 1, 0, 1, 0]);
    await fake.click(rae.id, told, 'Send now, at any hour');
    await rae.sees('go out now');
    expect(await after(0)).toEqual([1, 1, 0, 1, 1]);
    fake.change(people[2].id, { status: undefined });
    expect(await after(4.1)).toEqual([1, 1, 1, 1, 1]);
  });

  test('a status with no end holds an invitation for a week, and then its reminder', async () => {
    const { app, person, invite, handled, clock } = await inviting('slack');
    clock.skip(Date.parse('2026-01-06T10:00:00Z') - app.now());
    const ada = person('Ada', { timeZone: 'UTC', status: { text: 'Always on island time', emoji: ':palm_tree:' } });
    await invite([ada]);
    const seen: number[][] = [];
    for (const days of [6, 1, 2, 6, 1]) {
      clock.skip(days * dayMs);
      await wakeInvitations(app);
      await handled();
      await sendOutbox(app);
      seen.push([ada.timesSeen(invited), ada.timesSeen(texts.chat.reminder)]);
    }
    expect(seen.map(String)).toEqual(['0,0', '1,0', '1,0', '1,0', '1,1']);
  });

  test('a researcher is warned when the study would close before an invitation has gone out', async () => {
    const { app, fake, person, rae, clock } = await inviting('slack');
    const saturday = Date.parse('2026-01-10T09:00:00Z');
    clock.skip(saturday - app.now());
    const People = [person('Ada', { timeZone: 'Europe/Berlin' }).id];
    const previews: string[] = [];
    for (const day of ['2026-01-11', '2026-01-12']) {
      await rae.fills(fake.command(rae.id, 'invite', { study }), { People, 'Closing date': day });
      previews.push((await rae.sees('That is 1 person')).text);
    }
    expect(previews.map((text) => text.includes('closes before then for 1 person'))).toEqual([true, false]);
  });

  test('a large channel is sorted with one read of the directory', async () => {
    const { fake, person, rae } = await inviting('slack');
    for (let at = 0; at < 120; at++)
      person(`${at}`, { guest: at < 3, outsider: at === 3, deactivated: at === 4, bot: at === 5 });
    await rae.fills(fake.command(rae.id, 'invite', { study }), { Channels: [fake.general] });
    expect((await rae.sees('That is 115 people')).text).toMatch(
      /3 guests \(.*\) and 1 person from another organisation/,
    );
    expect(fake.calls.filter(({ call }) => call.startsWith('users.')).length).toBeLessThan(4);
  });

  test("an app with the first release's scopes invites as before, and doctor says what more would bring", async () => {
    const added = ['app_mentions:read', 'dnd:read'];
    const scopes = manifest.oauth_config.scopes.bot.filter((scope: string) => !added.includes(scope));
    const { app, fake, person, invite } = await inviting('slack', {}, { scopes });
    const ada = person('Ada');
    await invite([ada]);
    await ada.sees(invited);
    expect(fake.calls.map(({ call }) => call)).not.toContain('dnd.info');
    expect(await checkSlack(app)).toMatchObject([
      { state: 'ok' },
      { state: 'ok' },
      { state: 'off', detail: expect.stringMatching(/With app_mentions:read, .*thread.* With dnd:read, invitations/) },
    ]);
  });
});
