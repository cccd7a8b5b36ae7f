import { expect, test } from 'vitest';
import { recall } from '../../../src/features/analysis/recall/recall.js';
import { addStudy, interviewWith } from '../../support/study.js';
import { everyone, messageWith, said, store, study, studyWith } from './support.js';

const others = [
  said([
    '😀 It was fine at first. My salary is too low to cover the rent.',
    '會議太多了，沒有時間工作。',
    'Die Radwege in der Stadt sind zu schmal.',
  ]),
  said(['My user waited for a laptop.'], { respondent: 'agent', round: 2 }),
];

test('recall finds stems and meaning in several languages, and returns exact spans of answers only', async () => {
  const { app, actor } = await studyWith([...everyone, ...others]);
  const search = async (query: string, filter = {}) => (await recall(app, actor, { study, query, ...filter })).results;
  expect((await search('approving permission'))[0]).toMatchObject({
    quote: expect.stringContaining('approve my permissions'),
    match: 'words',
    question: 'What slowed you down?',
  });
  expect((await search('What did people say about the wiki search?'))[0].quote).toContain('wiki search is terrible');
  const [paid] = await search('wage');
  expect(paid).toMatchObject({ quote: expect.stringContaining('salary'), match: 'meaning' });
  expect([...(await messageWith(app, 'salary')).text].slice(paid.start, paid.end).join('')).toBe(paid.quote);
  expect(await search('會議')).toHaveLength(1);
  expect(await search('Radweg')).toHaveLength(1);
  expect(await search('"no laptop"')).toHaveLength(1);
  expect(await search('Zanzibar')).toEqual([]);
  expect(await search('Did anyone mention bullying in the team?')).toEqual([]);
  expect((await search('slowed')).filter(({ match }) => match === 'words')).toEqual([]);
  for (const query of ['wiki" OR *', "wiki' & !(", 'NOT (wiki:*', 'wiki\0'])
    expect((await search(query))[0].quote).toContain('wiki');
  expect(await search('?!')).toEqual([]);
  expect(await search('laptop', { respondent: 'agent' })).toMatchObject([{ respondent: 'agent' }]);
  expect(await search('laptop', { round: 2 })).toHaveLength(1);
  expect((await search('laptop', { question_id: 'q3' }))[0].quote).toBe('Ship the laptop before the start date.');
  const first = await recall(app, actor, { study, query: 'laptop', limit: 3 });
  const rest = await search('laptop', { cursor: first.next_cursor });
  expect(
    new Set([...first.results, ...rest].filter(({ match }) => match === 'words').map((hit) => hit.message_id)).size,
  ).toBe(5);
});

test('a search across studies sees new answers at once, and only what the caller may read', async () => {
  const { app, actor } = await studyWith();
  await addStudy(app, actor, { title: 'Exit', privacy: 'anonymous' });
  await store(app, everyone.slice(0, 2), 'exit');
  const studies = async (who = actor) =>
    new Set((await recall(app, who, { query: 'laptop' })).results.map((hit) => hit.study));
  expect(await studies()).toEqual(new Set([study]));
  await expect(recall(app, actor, { study: 'exit', query: 'laptop' })).rejects.toMatchObject({
    code: 'too_few_people',
  });
  await store(app, everyone.slice(2), 'exit');
  expect(await studies()).toEqual(new Set([study, 'exit']));
  expect(await studies({ ...actor, ownStudiesOnly: true, participantId: 'nobody' })).toEqual(new Set());
  expect(await studies({ ...actor, workspaceId: 'other' })).toEqual(new Set());
  await expect(studies({ ...actor, scopes: ['participate'] })).rejects.toMatchObject({ code: 'forbidden' });
  for (const word of ['harpsichord', 'trombone']) {
    await interviewWith(app, actor, study, 'Gil', [`Somebody played the ${word} all day long.`]);
    expect((await recall(app, actor, { query: word })).results).toHaveLength(1);
  }
});

test('a verb form does not find the bare part of a compound', async () => {
  const texts = ['It gave me a ball-park figure.', 'We fact-check the AI-generated drafts.', 'I parked by the gate.'];
  const { app, actor } = await studyWith([...everyone, ...texts.map((text) => said([text]))]);
  const search = async (query: string) =>
    (await recall(app, actor, { study, query })).results.flatMap(({ quote, match }) =>
      match === 'words' ? quote : [],
    );
  expect(await search('parking')).toEqual([texts[2]]);
  for (const query of ['fact checking', 'facts', 'generating']) expect(await search(query)).toContain(texts[1]);
});
