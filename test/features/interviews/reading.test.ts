import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { answerInterview } from '../../../src/features/interviews/answer.js';
import { joinInterview } from '../../../src/features/interviews/join.js';
import { examplesFile, likenessHere } from '../../../src/features/interviews/reading/classifier.js';
import { readConsent } from '../../../src/features/interviews/reading/consent.js';
import { guessValue, readValue } from '../../../src/features/interviews/reading/values.js';
import { questionSchema } from '../../../src/features/studies/spec/question.js';
import { addStudy } from '../../support/study.js';
import { room } from './sitting.js';

const open = (text: string) => ({ text, depth: 0 });
const three = ['How was your first week?', 'What slowed you down?', 'What would you change?'].map(open);
const rating = { id: 'score', text: 'How likely are you to recommend us?', type: 'nps', depth: 0 };
const reasons = { text: 'Why are you leaving?', type: 'multiple', options: ['Pay', 'Hours', 'My manager'], depth: 0 };

test('the stored weights have learned the latest example of each intent', async () => {
  const blocks = readFileSync(examplesFile, 'utf8').split(/^# /m).slice(1);
  const lasts = blocks.map((block) => block.trim().split(/\s*[|\n]\s*/)).map((all) => [all[0], all.at(-1)]);
  const likeness = await likenessHere(lasts.map(([, text]) => text));
  for (const [at, [intent]] of lasts.entries())
    expect(likeness[at]?.[intent], 'Run scripts/train-reading.ts').toBeGreaterThan(0.6);
});

test.each([
  [rating, 'It is no 9', undefined],
  [rating, 'is 10 the best?', undefined],
  [rating, '8, or 3 on a bad day', undefined],
  [rating, '4, wait no, 7', 7],
  [rating, '2 - it keeps crashing', 2],
  [reasons, 'My manager is lovely', undefined],
  [reasons, 'hours, the pay was fine', undefined],
  [reasons, '1 to 3', reasons.options],
  [reasons, 'first two', ['Pay', 'Hours']],
  [reasons, 'last two', undefined],
  [reasons, 'salary, hours', undefined],
  [reasons, 'pay, manger', ['Pay', 'My manager']],
  [{ text: 'Did you?', type: 'yes_no' }, 'yeah no', undefined],
  [{ text: 'Did you?', type: 'yes_no' }, 'No regrets about asking', undefined],
  [{ text: 'Did you?', type: 'yes_no' }, 'Yes, but not really', undefined],
])('only a plain value is read: %#', (fields, text, value) => {
  const question = { ...questionSchema.parse(fields), id: 'q' };
  expect(readValue(question, text, 'en')?.value).toEqual(value);
  if (text === 'hours, the pay was fine') expect(guessValue(question, text, 'en')).toEqual(['Hours']);
});

test.each([
  ['👍🏽', 'consent'],
  ['Absolutely, glad to take part!', 'consent'],
  ['ok?', 'unsure'],
  ['Before I say yes, will the coaches see it?', 'readers'],
  ['But what about the raffle?', 'other'],
  ['Yes. No, on second thought', 'unsure'],
  ['Yes, I have no great gift for words', 'unsure'],
  ["Yes, well, I'm out", 'unsure'],
  ['Sure, when pigs fly', 'unsure'],
  ['Yeah, find someone else, ok', 'unsure'],
  ['Yes, sorry, this is where I get off the bus', 'unsure'],
  ['ya. quick pls, got 5 min', 'consent'],
  ['Yes, thanks for asking! Sounds interesting', 'consent'],
  ['Oh yes, go on then, the cat is fed and I have a pot of tea', 'consent'],
  ['A bot, how modern. Yes.', 'consent'],
  ['I guess so', 'unsure'],
  ['y. got 4 mins tho', 'consent'],
  ['yes ok. my writing is slow but i manage', 'consent'],
  ['Oh yes, go on then, the house is quiet for once', 'consent'],
  ['Yes, go ahead, once my lawyer agrees', 'unsure'],
  ['yes if it is quick', 'length'],
  ['Sure, as long as it stays confidential', 'anonymity'],
  ['Not for me', 'decline'],
  ['no concerns from me', 'unsure'],
  ['ask me next week', 'later'],
  ['ok. never helps, does it', 'unsure'],
  ['Yes of course, glad to, I have a free hour', 'consent'],
  ['Yeah. Never done one of these, should be fun', 'consent'],
  ['Oh yes, gladly, the kettle has just boiled', 'consent'],
  ['yes. sorry, my typing is not the fastest', 'consent'],
  ['Yes. I am not comfortable with it', 'unsure'],
  ["Yes. Don't quote me", 'unsure'],
  ['Yeah... not', 'unsure'],
  ['oh well', undefined],
  ['Yes, can I skip some?', 'choice'],
  ['Another survey. Sure, why not.', 'consent'],
  ['Only under a false name. Yes.', 'unsure'],
  ['I cannot see why not', undefined],
  ['I already said yes!', 'consent'],
  ['Yeah, not happening', 'unsure'],
  ['Sure. I am not participating', 'unsure'],
  ['Yeah, never gonna do that one', 'unsure'],
  ['sure but keep it short', 'consent'],
  ["Yes, though I've only got 10 minutes", 'consent'],
  ['Yes, but leave my team out of it', 'unsure'],
  ['Sure, my boss told me I had no choice', 'unsure'],
  ['I agree. Wait, no', 'unsure'],
  ['ok, see you around', undefined],
  ['Yes, sure, as long as it helps', 'unsure'],
  ['Yes, fine, I did not want to', 'unsure'],
])('before consent, %j is %s', (text, meant) => {
  expect(readConsent(text, 'en')).toBe(meant);
});

test('a condition gets one line and no interview, and the AI says once what it is', async () => {
  const { app, actor } = await room();
  const { slug: study } = await addStudy(app, actor, { privacy: 'anonymous' });
  const { interview_id: interviewId, message } = await joinInterview(app, actor, { study, channel: 'test' });
  const say = (text: string) => answerInterview(app, actor, { interviewId, channel: 'test', text });
  expect(await say('fine, provided it is anonymous')).toMatchObject({
    status: 'consent',
    message: expect.stringMatching(/^This study is anonymous[^\n]*would you like to take part/),
  });
  expect(`${message} ${(await say('👍')).message}`.match(/I am an AI/g)).toHaveLength(1);
  expect(JSON.stringify(await app.db.selectFrom('messages').selectAll().execute())).not.toContain('provided');
});

test('a question that names an option chooses nothing, and a doubtful value is stored only once confirmed', async () => {
  const { begin } = await room();
  const { say, choose, stored } = await begin([reasons, rating, ...three]);
  expect(await say('Does my manager get to read these answers?')).toMatchObject({
    question_id: 'q1',
    message: expect.stringContaining('pseudonym'),
  });
  expect(await say('hours, the pay was fine')).toMatchObject({
    message: 'Did you mean “Hours”?',
    expects: { type: 'yes_no' },
  });
  const values = async () =>
    (await stored('participant')).flatMap(({ kind, meta }) => (kind === 'control' ? [] : [[kind, meta.value]]));
  expect(await values()).toEqual([
    ['aside', undefined],
    ['answer', undefined],
  ]);
  expect(await choose(true)).toMatchObject({ question_id: 'score' });
  await say('9');
  expect((await say('Sorry, I meant 4')).message).toMatch(/“4”.*first week/s);
  expect(await values()).toEqual([
    ['aside', undefined],
    ['answer', ['Hours']],
    ['aside', undefined],
    ['value', 4],
  ]);
});

test('a likely stop or erasure is confirmed, and only its own button confirms it', async () => {
  const { app, actor, begin, join } = await room();
  const { study, id, say, sayAll, stored } = await begin([
    { text: 'Do you drive?', type: 'yes_no', depth: 0 },
    ...three,
  ]);
  expect(await sayAll('I think I would like to end this now', 'no')).toMatchObject([
    { kind: 'confirm' },
    { question_id: 'q1' },
  ]);
  const { confirmation } = await say('please wipe all of my responses');
  const click = (questionId?: string) =>
    answerInterview(app, actor, { interviewId: id, channel: 'test', value: true, questionId });
  expect(await click('q1')).toMatchObject({ question_id: 'q2' });
  expect(await click(confirmation)).toMatchObject({ question_id: 'q2', finished: false });
  expect((await sayAll('I withdraw consent', 'Yes, do it')).at(-1)).toMatchObject({ status: 'withdrawn' });
  expect((await stored('participant')).map(({ text }) => text).join('')).toBe('');
  expect((await (await join(study, 'Ben')).sayAll('yes', 'We had to stop the rollout twice'))[1]).toMatchObject({
    question_id: 'q3',
  });
});

test('going back, adding and erasing work at the last question of an anonymous study', async () => {
  const { begin } = await room();
  const { sayAll, stored } = await begin(three, { privacy: 'anonymous' });
  const replies = await sayAll(
    'My supervisor hid the Quokka schedule',
    'The build was broken',
    'Oh and also the printer jammed',
    'Please delete what I said about my supervisor',
    'yes',
    'go back',
    'The tests were flaky',
    'Shorter meetings',
  );
  expect(replies.map(({ kind, question_id }) => `${kind} ${question_id}`).slice(2)).toEqual([
    'redirect q3',
    'confirm null',
    'redirect q3',
    'revisit q2',
    'ask q3',
    'end null',
  ]);
  const own = await stored('participant');
  expect(JSON.stringify([own, await stored('interviewer')])).not.toMatch(/supervisor|Quokka/);
  expect(own.filter(({ kind }) => kind === 'answer').map(({ question_id }) => question_id)).toEqual([
    'q2',
    'q2',
    'q2',
    'q3',
  ]);
});

test('a disclosure gets care once, and no cheerful line afterwards', async () => {
  const { begin } = await room();
  const { sayAll } = await begin(three.slice(0, 2), {
    support_contact: 'help@example.org',
    closing: 'Have a super day!',
  });
  const [care, onward, end] = await sayAll('My sister passed away just after I joined', 'skip', 'Nothing much');
  expect(care).toMatchObject({
    kind: 'care',
    message: expect.stringMatching(/skip.*stop.*not a reporting channel.*help@/s),
  });
  expect([onward?.question_id, end?.status]).toEqual(['q2', 'completed']);
  expect(end?.message).not.toContain('super');
});

test('an answer that cannot be read screens nobody out', async () => {
  const { begin, join } = await room();
  const options = ['I decided', 'Someone else made the call'];
  const { study, sayAll } = await begin([
    { text: 'Who chose?', type: 'single', options, screen_out: [options[1]] },
    'Why?',
  ]);
  const replies = await sayAll('Well, that was my call', 'no', 'bananas', 'bananas', 'bananas');
  expect(replies.map(({ status }) => status)).toEqual(['active', 'active', 'active', 'active', 'abandoned']);
  expect(await (await join(study)).say('1')).toMatchObject({ question_id: 'q2' });
});

test('ask_if follows the answer, also a corrected one, and must name an earlier structured question', async () => {
  const { begin, join } = await room();
  const low = { ...open('What went wrong?'), id: 'low', ask_if: { question: 'score', is: [0, 1, 2] } };
  const { study, sayAll } = await begin([rating, low, open('Which day suits you?')]);
  expect(await sayAll('9', 'Monday')).toMatchObject([
    { question_id: 'q1' },
    { finished: true, progress: { answered: 2, total: 2 } },
  ]);
  expect((await (await join(study, 'Ben')).sayAll('9', 'I meant 1', 'Monday')).at(-1)).toMatchObject({
    question_id: 'low',
  });
  await expect(begin([low, rating])).rejects.toThrow('not the id of an earlier question');
  await expect(begin([rating, { ...low, ask_if: { question: 'score', is: 11 } }])).rejects.toThrow('can have');
});

test('"ok" gets no probe that does not fit, and a question that was touched on asks only for additions', async () => {
  const { begin } = await room();
  const { sayAll } = await begin([
    { text: 'What slowed you down?', probes: ['How long did that take?'] },
    'How was the laptop setup?',
  ]);
  const [thin, next] = await sayAll(
    'ok',
    'The laptop setup took nine days because nobody had ordered one, and then the disk had to be replaced, which took a further week, so I read manuals at a spare desk',
  );
  expect(thin?.message).not.toMatch(/“ok”|How long/);
  expect(next?.message).toContain('just add anything new');
});

test('after care, a wish to go on is not taken for a wish to stop, nor the other way round', async () => {
  const { begin } = await room();
  const afterCare = async (text: string) => {
    const { say } = await begin(['How was your start?', 'What would you change?']);
    expect((await say('My father died in my second week.')).kind).toBe('care');
    return say(text);
  };
  for (const text of ['Thanks, but I want to go on', 'I would prefer to keep going', 'no I really do not want to stop'])
    expect([text, (await afterCare(text)).kind]).toEqual([text, 'ask']);
  for (const text of ['I think I want to stop', 'I would prefer not to go on'])
    expect([text, (await afterCare(text)).kind]).toEqual([text, 'confirm']);
});

test('a farewell after kind words is a wish to stop, and one that is told of is an answer', async () => {
  const { begin, join } = await room();
  const { study, say } = await begin(three);
  expect((await say('This was good fun, goodbye')).kind).toBe('confirm');
  expect((await (await join(study, 'Ben')).say('My buddy left without saying goodbye')).kind).toBe('ask');
});
