// The contract that both platforms keep with a participant.
import { describe, expect, onTestFinished, test } from 'vitest';
import { fakeDeepgram } from '../../fakes/speech.js';
import { answersIn, chatServer, platforms, settled, texts, until } from '../../support/chat.js';
import { addStudy } from '../../support/study.js';

const [first, second, third] = ['How was your first week?', 'What slowed you down?', 'What would you change?'];

describe.each(platforms)('%s', (platform) => {
  test('"start" and "yes" in a direct message lead to the end, in the thread or outside it', async () => {
    const { app, actor, fake, person } = await chatServer(platform);
    await addStudy(app, actor);
    const ada = person('Ada');
    fake.say(ada.id, 'hello?');
    await ada.sees('No interview is open here');
    fake.say(ada.id, 'start onbording');
    await ada.sees('There is no study "onbording"');
    fake.say(ada.id, ' Start  `Onboarding`.');
    const consent = await ada.sees(texts.consent.question);
    expect(consent.text).toContain(texts.chat[platform === 'slack' ? 'slackNotice' : 'directNotice']);
    fake.say(ada.id, 'before I agree: my manager is awful');
    await ada.sees(texts.consent.unsure);
    fake.say(ada.id, 'yes');
    const question = await ada.sees(first);
    expect(question.text).toContain(texts.progress(0, 3));
    expect(question.controls.map(({ label }) => label)).toEqual(['Skip', 'Pause', 'Stop']);
    fake.say(ada.id, 'R&D was fine, <mostly> 🙂', { under: question });
    await ada.sees(second);
    fake.say(ada.id, 'start small');
    await ada.sees(third);
    fake.say(ada.id, 'The laptop order');
    await ada.sees(texts.says.completed);
    fake.say(ada.id, 'one more thing');
    await ada.sees(texts.chat.over);
    fake.say(ada.id, 'who sees my answers?');
    await ada.sees(texts.says.shownAs.confidential);
    fake.say(ada.id, 'please get rid of what I told you');
    await ada.sees(texts.consent.forget);
    fake.say(ada.id, 'start onboarding');
    await ada.sees(texts.chat.tookPart);
    expect(await answersIn(app)).toEqual(['R&D was fine, <mostly> 🙂', 'start small', 'The laptop order']);
    fake.say(ada.id, 'forget me');
    await ada.sees(texts.says.forgotten);
    expect(await answersIn(app)).toEqual([]);
  });

  test('buttons consent, skip, pause and stop; an old button and a goodbye change nothing', async () => {
    const { app, actor, fake, person } = await chatServer(platform);
    await addStudy(app, actor);
    const ada = person('Ada');
    expect(await fake.command(ada.id, 'start', { study: 'onboarding' })).toBeDefined();
    const consent = await ada.sees(texts.consent.question);
    await fake.click(ada.id, consent, texts.buttons.consent);
    const question = await ada.sees(first);
    await until(() => expect(consent.controls).toEqual([]));
    // A phone that has been offline still shows the controls.
    const stale = { ...question };
    fake.say(ada.id, 'Busy but good', { under: question });
    const next = await ada.sees(second);
    await fake.click(ada.id, stale, 'Skip');
    await ada.sees(texts.chat.passed);
    await fake.click(ada.id, next, 'Skip');
    await fake.click(ada.id, await ada.sees(third), 'Pause');
    await fake.click(ada.id, await ada.sees(texts.says.paused), 'Continue');
    await fake.click(ada.id, await ada.sees(third), 'Stop');
    await ada.sees('We will stop here');
    fake.say(ada.id, 'bye then', { under: question });
    await ada.sees(texts.chat.stopped);
    fake.say(ada.id, 'continue', { under: question });
    await ada.sees(third);
    expect(await answersIn(app)).toEqual(['Busy but good']);
  });

  test('each kind of structured question is a native control, and a screener ends politely', async () => {
    const { app, actor, fake, person } = await chatServer(platform);
    const many = Array.from({ length: 25 }, (_, at) => `Option ${at} ${'x'.repeat(60)}`);
    const questions = [
      { text: 'Do you work here?', type: 'yes_no', screen_out: [false] },
      { text: 'Would you recommend us?', type: 'nps', depth: 1 },
      { text: 'Which office?', type: 'single', options: many },
      { text: 'Which tools?', type: 'multiple', options: ['Mail', 'Chat, mostly', 'Chat'] },
      { text: 'Order these.', type: 'ranking', options: ['Pay', 'Team', 'Time'] },
    ].map((question) => ({ depth: 0, ...question }));
    await addStudy(app, actor, { questions });
    const [ada, bo] = [person('Ada'), person('Bo')];
    await fake.click(ada.id, await ada.begins('onboarding', 'Do you work here?'), 'Yes');
    const scale = await ada.sees('Would you recommend us?');
    await fake.click(ada.id, scale, '0');
    fake.say(ada.id, 'Nobody told me where anything was', { under: await ada.sees('?') });
    await fake.click(ada.id, await ada.sees('Option 24'), many[24]);
    await fake.click(ada.id, await ada.sees('Which tools?'), 'Mail', 'Chat, mostly');
    const ranking = await ada.sees('Order these.');
    await fake.click(ada.id, ranking, 'Time');
    await until(() => expect(ranking.controls[0]?.options).toHaveLength(2));
    await fake.click(ada.id, ranking, 'Pay');
    await ada.sees(texts.says.completed);
    const rows = await app.db
      .selectFrom('messages')
      .select('meta')
      .where('kind', '=', 'value')
      .orderBy('seq')
      .execute();
    expect(rows.map(({ meta }) => JSON.parse(meta).value)).toEqual([
      true,
      0,
      many[24],
      ['Mail', 'Chat, mostly'],
      ['Time', 'Pay', 'Team'],
    ]);
    await until(() => expect(scale.text).toContain('✓ 0'));
    await fake.click(bo.id, await bo.begins('onboarding', 'Do you work here?'), 'No');
    await bo.sees(texts.says.screenedOut);
  });

  test("an edit changes an answer, a deletion removes it for good, and others' words are never kept", async () => {
    const { app, actor, fake, person } = await chatServer(platform);
    await addStudy(app, actor);
    const [ada, moderator, robot] = [person('Ada'), person('Mo'), person('Robot', { bot: true })];
    await fake.command(ada.id, 'start', { study: 'onboarding' });
    const under = await ada.sees(texts.consent.question);
    fake.say(ada.id, 'yes', { under });
    await ada.sees(first);
    fake.say(moderator.id, 'I am only looking', { under });
    fake.say(robot.id, 'beep', { under });
    const kept = fake.say(ada.id, 'It was grate', { under });
    await ada.sees(second);
    const regretted = fake.say(ada.id, 'My boss, frankly', { under });
    await ada.sees(third);
    await fake.edit(kept, 'It was great');
    await fake.remove(regretted);
    await until(async () => expect(await answersIn(app)).toEqual(['It was great']));
    await fake.repeat(regretted);
    fake.say(ada.id, 'Fewer meetings', { under });
    await ada.sees(texts.says.completed);
    expect(await answersIn(app)).toEqual(['It was great', 'Fewer meetings']);
  });

  test('with two studies open, an answer goes to the question that it is under, or else to the last one asked', async () => {
    const { app, actor, fake, person } = await chatServer(platform);
    await addStudy(app, actor);
    await addStudy(app, actor, {
      title: 'Canteen',
      privacy: 'anonymous',
      questions: [{ text: 'How is lunch?', depth: 0 }],
    });
    const ada = person('Ada');
    const onboarding = await ada.begins('onboarding', first);
    const canteen = await ada.begins('canteen', 'How is lunch?');
    const last = fake.say(ada.id, 'Too salty');
    await ada.sees(texts.says.completed);
    await settled(app);
    // The anonymous interview has forgotten its messages' ids, yet the repeat must not count for the other study.
    await fake.repeat(last);
    if (platform === 'slack') {
      fake.say(ada.id, 'And cold', { under: canteen });
      await ada.sees('No interview is open here');
    }
    fake.say(ada.id, 'Calm', { under: onboarding });
    await ada.sees(second);
    expect([await answersIn(app, 'canteen'), await answersIn(app, 'onboarding')]).toEqual([['Too salty'], ['Calm']]);
  });

  test('a voice note and a pasted text count as answers; other files and foreign addresses do not', async () => {
    const speech = await fakeDeepgram(() => 'It was a calm week');
    onTestFinished(speech.close);
    const { app, actor, fake, person } = await chatServer(platform, speech.env);
    await addStudy(app, actor);
    const ada = person('Ada');
    const clip = { name: 'voice.ogg', type: 'audio/ogg', body: 'OggS fictional audio' };
    const under = await ada.begins('onboarding', first);
    const talk = under.controls.find(({ label }) => label === texts.chat.talk);
    expect(talk?.url?.startsWith(`${app.publicUrl}/i/`)).toBe(platform === 'slack' ? true : undefined);

    fake.say(ada.id, '', { under, files: [{ name: 'cat.png', type: 'image/png', body: 'x' }] });
    await ada.sees(texts.chat.unreadableFile('cat.png'));
    fake.say(ada.id, '', { under, files: [{ ...clip, url: `${speech.url}/voice.ogg` }] });
    await ada.sees('is kept outside this chat');
    fake.say(ada.id, '', { under, files: [{ name: 'log.txt', type: 'text/plain', body: 'x'.repeat(400_001) }] });
    await ada.sees('is over 0.4 MB');
    expect(await answersIn(app)).toEqual([]);

    const note = fake.say(ada.id, '', { under, files: [clip] });
    expect((await ada.sees(texts.chat.heard)).text).toContain('It was a calm week');
    await ada.sees(second);
    const paste = { name: 'message.txt', type: 'text/plain; charset=utf-8', body: '\uFEFFThe VPN, every day' };
    fake.say(ada.id, 'My list:', { under, files: [paste] });
    await ada.sees(third);
    expect(await answersIn(app)).toEqual(['It was a calm week', 'My list:', 'The VPN, every day']);
    await fake.remove(note);
    await until(async () => expect(await answersIn(app)).toEqual(['My list:', 'The VPN, every day']));
  });

  test('words typed while a voice note is transcribed share its question and its reply', async () => {
    let finish = () => {};
    const heard = new Promise<string>((resolve) => {
      finish = () => resolve('The VPN, every day');
    });
    const speech = await fakeDeepgram(() => heard);
    onTestFinished(speech.close);
    const { app, actor, fake, person } = await chatServer(platform, speech.env);
    await addStudy(app, actor, { slug: 'one', questions: [{ text: second, depth: 0 }] });
    const ada = person('Ada');
    const under = await ada.begins('one', second);
    fake.say(ada.id, '', { under, files: [{ name: 'voice.ogg', type: 'audio/ogg', body: 'OggS fictional audio' }] });
    await until(() => expect(speech.files).toHaveLength(1));
    fake.say(ada.id, 'And the printer', { under });
    await until(async () => expect(await answersIn(app)).toEqual(['And the printer']));
    await app.idle();
    finish();
    await until(async () => expect(await answersIn(app)).toEqual(['And the printer', 'The VPN, every day']));
    await settled(app);
    const answers = app.db.selectFrom('messages').select(['question_id', 'reply_id']).where('kind', '=', 'answer');
    const [typed, spoken] = await answers.execute();
    expect(spoken).toEqual(typed);
    const interview = app.db.selectFrom('interviews').select(['status', 'lease_owner']);
    expect(await interview.execute()).toEqual([{ status: 'completed', lease_owner: null }]);
  });

  test('long text is split within the limits, and no text pings anyone or forges a link', async () => {
    const { app, actor, fake, person } = await chatServer(platform);
    const hostile = '<!channel> @everyone <@123456789> <https://a.example|bank> [bank](https://a.example)';
    const text = `${hostile} ${'<&>_* '.repeat(230)}Why?`;
    await addStudy(app, actor, { slug: 'long', title: hostile, questions: [{ text, depth: 0 }] });
    const ada = person('Ada');
    const last = await ada.begins('long', 'Why?');
    expect(last.controls).toHaveLength(3);
    const sent = fake.seenBy(ada.id).map(({ raw }) => [raw.text, raw.blocks, raw.content]);
    // Slack reads no markup in these two types.
    const all = JSON.stringify(sent, (_key, each) => (['text', 'plain_text'].includes(each?.type) ? '' : each));
    const live = platform === 'slack' ? /<[!@h]/ : /@everyone|(?<!\\)<@|(?<!\\)\[bank/;
    expect(all).toContain('bank');
    expect(all).not.toMatch(live);
  });
});
