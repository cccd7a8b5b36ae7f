import { describe, expect, onTestFinished, test } from 'vitest';
import { updateStudy } from '../../../src/features/studies/studies.js';
import { fakeAnthropic } from '../../fakes/anthropic.js';
import { codingModel } from '../../fakes/coding-model.js';
import type { FakeSlack } from '../../fakes/slack.js';
import { answersIn, chatServer, platforms, settled, texts, until } from '../../support/chat.js';
import { album } from '../../support/chat-pictures.js';
import { addStudy } from '../../support/study.js';

const study = 'onboarding';
const questions = [
  { text: 'What slowed you down?', depth: 0 },
  { text: 'How was the pace?', type: 'scale', depth: 0 },
];
const laptops = [
  'My laptop came late, and Marguerite lent me hers.',
  'The laptop took a week to arrive.',
  'No laptop until Friday, sadly.',
];
const wikis = [
  'The wiki is out of date everywhere.',
  'I cannot search the wiki at all.',
  'Half of the wiki links are dead.',
];

/** A study with a researcher in chat and three invited people. The model only analyses. */
async function running(platform, fields = {}) {
  const model = await fakeAnthropic((asked) => ({ json: codingModel(asked) }));
  onTestFinished(model.close);
  const server = await chatServer(platform, model.env, { rateLimits: false });
  const { app, actor, fake, person } = server;
  await addStudy(app, actor, { questions, interviewer: 'guided', goal: 'Find the friction', ...fields });
  const rae = person('Rae', { admin: true });
  const people = ['Ada', 'Bo', 'Cy'].map((name) => person(name));
  const silent = person('Marguerite');
  await fake.command(rae.id, 'researcher', { study, who: fake.mention(rae.id) });
  await rae.sees('Added 1');
  await fake.command(rae.id, 'invite', {
    study,
    who: fake.mention(fake.addGroup([...people, silent].map(({ id }) => id))),
  });
  await Promise.all([rae.sees('Inviting'), ...[...people, silent].map((each) => each.sees(texts.chat.invitation))]);
  async function answers(who, words: string, pace = '2') {
    await who.begins(study, questions[0].text);
    fake.say(who.id, words);
    await fake.click(who.id, await who.sees(questions[1].text), pace);
    await who.sees(texts.says.completed);
  }
  async function round(words: string[], pace?: string) {
    await Promise.all(people.map((each, at) => answers(each, words[at], pace)));
    await settled(app);
  }
  /** The results as one text, and their last message, which has the controls. */
  async function results() {
    const from = fake.outsideThreads(rae.id).length;
    await fake.command(rae.id, 'summary', { study });
    await rae.sees('where they stay');
    const all = fake.outsideThreads(rae.id).slice(from);
    const pages = all.slice(
      all.findIndex(({ text }) => text.includes('Findings:')),
      all.findLastIndex(({ controls }) => controls.length > 3) + 1,
    );
    return { text: pages.map(({ text }) => text).join('\n'), last: pages.at(-1), pages };
  }
  return { ...server, rae, people, silent, answers, round, results };
}

describe.each(platforms)('%s', (platform) => {
  test('no words show in chat before the minimum group, and then the results open with the answer and show the change', async () => {
    const { app, actor, fake, rae, people, answers, round, results } = await running(platform);
    await answers(people[0], laptops[0]);
    for (const [name, more] of Object.entries({
      recall: { query: 'laptop' },
      ask: { question: 'laptop' },
      export: {},
      summary: {},
    })) {
      await fake.command(rae.id, name, { study, ...more });
      expect((await rae.sees()).text).toContain('at least 3 people');
    }
    await Promise.all([1, 2].map((at) => answers(people[at], laptops[at])));
    await rae.sees('Results are ready');

    await fake.command(rae.id, 'status', { study });
    await fake.click(rae.id, await rae.sees('3 completed'), 'New round');
    const offer = await rae.sees('In a new round');
    for (const message of [{ ...offer }, offer]) await fake.click(rae.id, message, 'Begin round 2');
    await until(() => expect(offer.text).toContain('is in round 2'));
    await fake.command(rae.id, 'status', { study });
    expect((await rae.sees('Interviews')).text).toContain('Interviews in this round: none');
    await round(wikis, '4');
    await rae.sees('Results are ready');
    const { text, pages } = await results();
    expect(text).toMatch(/^\W*Findings: Onboarding\W*\nAbove all: /);
    expect(text).toMatch(/From round 1 to round 2.*↑ How was the pace\? 2, now 4/s);
    expect(text).toMatch(/↓ On laptop: raised by 3 of 3, now by 0 of 3/);
    const pictures = album(platform, {}, 'a scripted stand-in for the model');
    pictures.add('rounds', { heading: 'Results of a second round', messages: pages });
    await pictures.save();

    await updateStudy(app, actor, study, { status: 'closed' });
    await rae.sees('has closed, and its results are ready');
    expect(rae.timesSeen('Results are ready')).toBe(2);
  });

  test('a channel post masks names, and an anonymous study masks them for its researcher too', async () => {
    const { app, actor, fake, rae, people, silent, round, results } = await running(platform);
    await round(laptops);
    await fake.command(rae.id, 'recall', { study, query: 'lent' });
    await rae.sees('Marguerite lent me');
    const { last } = await results();
    // A question that replies to nothing is offered to a researcher's results, and to nobody else's.
    for (const { id } of [rae, people[0]]) fake.say(id, 'How was the laptop?');
    expect((await people[0].sees(texts.chat.over)).controls).toEqual([]);
    await fake.click(rae.id, await rae.sees('a question about your results'), 'Onboarding');
    await rae.sees('The laptop is a burden');
    await fake.click(rae.id, last, 'Share to channel');
    await rae.sees('Shared with the channel');
    const note = { heard: 'Marguerite had to lend a laptop.', plans: 'We order earlier.', channel: [fake.general] };
    await rae.fills(fake.command(rae.id, 'note', { study }), note);
    const preview = await rae.sees('This goes to 3 people who took part');
    for (const message of [{ ...preview }, preview]) await fake.click(rae.id, message, 'Send the note');
    await Promise.all(people.map((each) => each.sees('We order earlier')));
    await settled(app);
    const posted = fake
      .messagesIn(fake.general)
      .map(({ text }) => text)
      .join('\n');
    expect(posted).toMatch(/laptop.*had to lend a laptop/s);
    expect(posted).not.toMatch(/Marguerite|– P\d/);
    expect([...people, silent].map((each) => each.timesSeen('We order earlier'))).toEqual([1, 1, 1, 0]);

    await updateStudy(app, actor, study, { settings: { privacy: 'anonymous', mask_names: true } });
    await fake.command(rae.id, 'recall', { study, query: 'lent' });
    const recalled = await rae.sees('lent me');
    expect([recalled.text.includes('Marguerite'), recalled.controls]).toEqual([false, []]);
    await fake.command(rae.id, 'ask', { study, question: 'What about Marguerite?' });
    await rae.sees('cannot be searched for one');
    await rae.fills(fake.command(rae.id, 'note', { study }), { heard: 'Laptops.', plans: 'More of them.' });
    await rae.sees('This goes to 4 people invited to this round');
  });

  test('the author of a quote gets one question, may answer or decline it, stays unnamed, and can erase the answer', async () => {
    const { app, actor, fake, rae, people, round } = await running(platform);
    const [ada, bo, cy] = people;
    await round(laptops);
    await fake.command(rae.id, 'recall', { study, query: 'laptop' });
    const quotes = await rae.sees('On "laptop"');
    const ask = (words: string, question: string) => {
      const option = quotes.controls[0].options?.find(({ label }) => label.includes(words));
      return rae.fills(fake.click(rae.id, quotes, option?.label), { question });
    };
    await ask('came late', 'How late?');
    const asked = await ada.sees('How late?');
    fake.say(ada.id, 'who sees this?');
    await ada.sees(texts.says.shownAs.confidential);
    await ada.fills(fake.click(ada.id, asked, 'Answer'), { answer: 'Nine days, zebra.' });
    const told = await rae.sees('has an answer');
    await fake.click(rae.id, told, 'Read the answer');
    await rae.sees('Nine days');

    await ask('took a week', 'Did you ask anyone?');
    await fake.click(bo.id, await bo.sees('Did you ask anyone?'), texts.buttons.decline);
    await rae.sees('gets no answer');
    const again = await ask('took a week', 'Please?');
    expect(platform === 'slack' ? again.errors.question : (await rae.sees('only one')).text).toContain('only one');

    // Thanks for a later note are no answer, and an answer that no event brought is read when the connection is back.
    await ask('until Friday', 'What did you do meanwhile?');
    const under = await cy.sees('What did you do meanwhile?');
    await rae.fills(fake.command(rae.id, 'note', { study }), { heard: 'Laptops.', plans: 'More of them.' });
    await fake.click(rae.id, await rae.sees('This goes to'), 'Send the note');
    await cy.sees('More of them');
    await settled(app);
    fake.say(cy.id, 'Thanks, good to hear');
    await cy.sees('One more question on');
    fake.say(cy.id, 'I read the handbook', { under, missed: true });
    fake.drop();
    await cy.sees(texts.chat.followUp.thanks);
    expect(await answersIn(app)).toEqual(expect.arrayContaining(['Nine days, zebra.', 'I read the handbook']));

    fake.say(ada.id, 'forget me');
    await ada.sees('erased');
    expect((await answersIn(app)).join()).not.toContain('zebra');
    expect(await app.db.selectFrom('follow_ups').select('id').execute()).toHaveLength(2);
    const shown = JSON.stringify(fake.seenBy(rae.id).map(({ raw }) => raw));
    for (const who of people) expect(shown).not.toContain(who.id);
    expect(shown).not.toMatch(/Fictional (Ada|Bo|Cy)/);
    await settled(app);
    expect(await app.db.selectFrom('follow_ups').select('post').execute()).toEqual([{ post: null }, { post: null }]);
    await updateStudy(app, actor, study, { settings: { privacy: 'anonymous' } });
    expect(await app.db.selectFrom('follow_ups').select('id').execute()).toEqual([]);
  });
});

test('the answer to a follow-up question may begin with "start"', async () => {
  const { app, fake, rae, people, round } = await running('slack');
  await round(laptops);
  await fake.command(rae.id, 'recall', { study, query: 'came late' });
  const quotes = await rae.sees('On "came late"');
  const option = quotes.controls[0].options?.find(({ label }) => label.includes('came late'));
  await rae.fills(fake.click(rae.id, quotes, option?.label), { question: 'What should we do?' });
  await people[0].sees('What should we do?');
  fake.say(people[0].id, 'Start earlier');
  expect((await people[0].sees()).text).toBe(texts.chat.followUp.thanks);
  expect(await answersIn(app)).toContain('Start earlier');
});

test('in Slack, only a researcher gets an answer under shared results, and nobody else sees it', async () => {
  const { rae, people, round, results, ...server } = await running('slack');
  const fake = server.fake as FakeSlack;
  await round(laptops);
  await fake.click(rae.id, (await results()).last, 'Share to channel');
  await rae.sees('Shared with the channel');
  const [shared] = fake.messagesIn(fake.general);
  for (const { id } of [rae, people[0]]) await fake.mentionUnder(id, shared, 'How was the laptop?');
  expect(await rae.sees('The laptop is a burden')).toMatchObject({ ephemeral: true, thread: shared.id });
  await people[0].sees('Only the researchers');
  expect(fake.messagesIn(fake.general)).toEqual([shared]);
});
