import { stringify } from 'csv-stringify/sync';
import { describe, expect, test } from 'vitest';
import { type ReadOptions, withOptions } from '../../../src/features/files/transcripts/plan.js';
import { xlsx } from './office.js';
import { readCounted, readSettled } from './reading.js';

// Everyone here is fictional.
type Rows = (string | number)[][];
const why = 'What would you change at the library?';
const said = [
  'The reading room is too dark',
  'Longer hours on Saturday would help',
  'I can never find a free socket',
  'Please fix the return box',
  'More books in Polish, if you can',
  'The printer eats my coins',
  'Nobody answers the phone',
  'Let us bring coffee inside',
  'Renewals should be automatic',
  'The lift smells of paint',
  'Children need their own corner',
  'Put signs on the shelves',
];
/** A survey with one column to be judged, and one of people's own words. */
const beside = (heading: string, values: string[]): Rows => [
  [heading, why],
  ...values.map((value, at) => [value, said[at]]),
];
const read = (rows: Rows, options?: ReadOptions) => readSettled(stringify(rows), 'a.csv', options);
const answers = async (rows: Rows, options?: ReadOptions) =>
  (await read(rows, options)).transcripts.map(({ messages }) =>
    messages.filter(({ role }) => role === 'participant').map(({ text, value }) => value ?? text),
  );
const cycle = (values: string[], length = 12) => Array.from({ length }, (_value, at) => values[at % values.length]);

describe('personal data', () => {
  const people = ['Maria da Silva Costa', 'Wen Li Zhao', 'Tom van den Berg'];
  const homes = ['12 Mill Lane, Leeds', 'Flat 3, 8 High Street, York', 'Lindenweg 4, 53111 Bonn'];

  test.each([
    ['Full name', people],
    ['Full name', ['maria da silva costa', 'wen li zhao', 'tom van den berg']],
    ['Vor- und Nachname', people],
    ['Submitted by', people],
    ['Who is your line manager?', people],
    ['Who is your line manager?', cycle(people)],
    ['What is your first name?', cycle(['Maria', 'Wen', 'Tommaso'])],
    ['¿Nombre y apellidos?', people],
    ['Home address', homes],
    ['Home address', ['The Old Forge, Little Snoring', 'Above the bakery in Hay', 'Rose Cottage by the church']],
    ['Where should the voucher go?', homes],
    ['Where should the voucher go?', ['3 Tanner Row, Leeds', 'Flat 9, The Granary, York', '61 Broadgate, Hull']],
    ['Lieu de livraison', ['4 quai Bleu, Lyon', '8 allée des Ormes, Nice', '9 impasse Verte, 57000 Metz']],
    [
      'How can we get in touch?',
      ['write to maria@example.com please', 'call 0161 496 0000 after six', 'tom@example.org'],
    ],
    ['What is your date of birth?', ['3 May 1980', '14 June 1991', '2 April 1975']],
  ])('"%s" is left out (%#)', async (heading, values) => {
    const { transcripts, plan } = await read(beside(heading, values), { id_column: 'none' });
    expect(transcripts.map(({ messages }) => messages.map(({ text }) => text))).toEqual(
      values.map((_value, at) => [why, said[at]]),
    );
    expect(JSON.stringify(plan)).not.toContain(values[0]);
  });

  test.each([
    [
      'What do you think of the new name?',
      ['It is hard to say aloud', 'I liked the old one', 'Sounds like a bank to me'],
    ],
    ['How should we address the noise?', ['Carpets would be a start', 'Ban calls in the hall', 'Move the copier out']],
    [
      'What is the name of the course?',
      ['Map Basics - part one', 'Local History (evening class)', 'Drawing for all ages'],
    ],
    ['Which tool do you open first?', ['Google Docs', 'Microsoft Teams', 'Visual Studio Code']],
    ['How was the phone support?', ['It was slow to answer', 'Kind but not helpful', 'I gave up waiting']],
  ])('"%s" is an answer', async (heading, values) => {
    expect((await answers(beside(heading, values)))[0]).toEqual([values[0], said[0]]);
  });

  test.each([
    ['Who is answering today?', ['Wen Zhao', 'tom berg', 'Kim', 'Maria Costa']],
    ['Next of kin: contact and relation', ['Wen Zhao, my brother', 'Tom Berg (husband)', 'Maria Costa - my aunt']],
  ])('names that are typed in many ways under "%s" are a doubt', async (heading, values) => {
    await expect(read(beside(heading, values))).rejects.toThrow(/--column 1=left_out or --column 1=open/);
  });

  test('it is kept when it is asked for, and a doubt names the flag', async () => {
    expect((await answers(beside('Full name', people), { columns: { 'full name': 'open' } }))[0]).toEqual([
      people[0],
      said[0],
    ]);
    await expect(read(beside('Miten sinua kutsutaan?', people))).rejects.toThrow(
      /--column 1=left_out or --column 1=open/,
    );
  });
});

test('a field for opinions is read, however short its heading and its answers', async () => {
  expect((await answers(beside('Suggestions', ['Carpets', 'More lamps', 'Tea'])))[1]).toEqual(['More lamps', said[1]]);
});

describe('choices', () => {
  const long = [
    'I borrow books for myself, and now and then for the children or for my neighbour upstairs.',
    'I only come in to use a computer, a printer or a quiet desk.',
  ];

  test('long ones are counted, with a rare one among them', async () => {
    const rows = beside('How do you use the library?', [...cycle(long, 8), 'I do not']);
    expect((await read(rows)).settings?.questions?.[0]).toMatchObject({
      type: 'single',
      options: [long[0], 'I do not', long[1]],
    });
    expect((await read(rows)).transcripts.map(({ messages }) => messages[1].value)).toEqual(
      rows.slice(1).map(([value]) => value),
    );
  });

  test('what people wrote under "Other" stays their words', async () => {
    const own = ['I teach a class here', 'Mostly to get warm', 'For the local archive'];
    const { transcripts } = await read(beside('How do you use the library?', [...cycle(long, 9), ...own]));
    expect(
      transcripts.filter(({ messages }) => messages[1].value === undefined).map(({ messages }) => messages[1].text),
    ).toEqual(own);
  });

  test.each([', ', ',', ';', ' | '])('several, joined by "%s"', async (mark) => {
    const picks = [
      ['Maps', 'Films'],
      ['Films'],
      ['Music, on disc', 'Maps'],
      ['Maps'],
      ['Films', 'Music, on disc'],
      ['Music, on disc'],
    ];
    const rows = beside('What do you borrow?', cycle(picks.map((each) => each.join(mark))));
    expect((await read(rows)).settings?.questions?.[0]).toMatchObject({
      type: 'multiple',
      options: ['Films', 'Maps', 'Music, on disc'],
    });
    expect((await answers(rows)).slice(0, 6).map(([value]) => value)).toEqual(picks);
  });

  test('a comma inside a single choice does not split it', async () => {
    const options = ['No, never', 'Yes, often', 'Yes, rarely'];
    expect((await read(beside('Do you reserve?', cycle(options)))).settings?.questions?.[0]).toMatchObject({
      type: 'single',
      options,
    });
  });

  test('many people with nothing to add do not close a question', async () => {
    const values = [
      ...cycle(['No.', 'Nothing else', 'No.'], 9),
      'Thank the porter for me',
      'The ramp is icy',
      'Keep the cat',
    ];
    expect((await read(beside('Anything else?', values))).plan.columns[0].role).toBe('open');
  });

  test('where the signs disagree, each choice of the doubt settles it', async () => {
    const file = stringify(
      beside('Why do you come?', [...cycle([long[1]], 4), 'To see my friends', 'For the warmth', 'It is on my way']),
    );
    const [doubt] = (await readCounted(file, 'a.csv')).plan.doubts;
    const plans = await Promise.all(
      doubt.choices.map(({ options }) => readSettled(file, 'a.csv', withOptions({}, options))),
    );
    expect(plans.map(({ plan }) => plan.columns[0].role)).toEqual(['closed', 'open']);
  });
});

describe('exporters', () => {
  const ids = (...names: string[]) => names.map((id) => `{"ImportId":"${id}"}`);
  const expected = [
    ['North', ['Maps', 'Films'], said[0]],
    ['North', ['Music'], said[1]],
    ['South', ['Films'], said[2]],
  ];
  const layouts: Record<string, Rows> = {
    SurveyMonkey: [
      ['Respondent ID', 'Which branch?', 'What do you borrow?', '', '', '', 'Contact', '', why],
      ['', 'Response', 'Maps', 'Films', 'Music', 'Games', 'Name', 'City', 'Open-Ended Response'],
      [11, 'North', 'Maps', 'Films', '', '', 'Jo Weber', '', said[0]],
      [12, 'North', '', '', 'Music', '', 'Kim Lee', '', said[1]],
      [13, 'South', '', 'Films', '', '', '', '', said[2]],
    ],
    Qualtrics: [
      ['ResponseId', 'Q1', 'Q2_1', 'Q2_2', 'Q2_3', 'Q3', 'Q3 - Parent Topics', 'Q3 - Sentiment Score', 'Q3 - Emotion'],
      [
        'Response ID',
        'Which branch?',
        'What do you borrow? - Maps',
        'What do you borrow? - Films',
        'What do you borrow? - Music',
        why,
        'Q3 - Parent Topics',
        'Q3 - Sentiment Score',
        'Q3 - Emotion',
      ],
      ids(
        '_recordId',
        'QID1',
        'QID2',
        'QID2',
        'QID2',
        'QID3_TEXT',
        'QID3_TEXT_aTopics',
        'QID3_TEXT_aScore',
        'QID3_TEXT_aEmotion',
      ),
      ['R_a', 'North', 1, 1, '', said[0], 'Light and air,Rooms', 1, 'Anger'],
      ['R_b', 'North', '', '', 1, said[1], 'Opening hours', 2, 'Hope'],
      ['R_c', 'South', '', 1, '', said[2], 'Power and desks', 1, 'Anger'],
    ],
  };

  test.each(Object.entries(layouts))('%s, as CSV, as a workbook and under a title', async (exporter, rows) => {
    expect(await answers(rows)).toEqual(expected);
    expect(await answers([['Spring survey'], [''], ...rows])).toEqual(expected);
    const { plan, settings } = await readSettled(xlsx({ Sheet: rows }), 'a.xlsx');
    expect(plan).toMatchObject({ exporter, interviews: 3 });
    expect(settings?.questions).toMatchObject([
      { text: 'Which branch?', type: 'single' },
      { text: 'What do you borrow?', type: 'multiple' },
      { text: why },
    ]);
  });

  test("Qualtrics' older layout has its questions in the second row", async () => {
    const rows = [
      ['V1', 'V3', 'V6', 'Q7'],
      ['ResponseID', 'Name', 'IPAddress', why],
      ['R_a', 'Weber, Jo', '192.0.2.1', said[0]],
    ];
    expect((await read(rows)).transcripts).toMatchObject([{ messages: [{ text: why }, { text: said[0] }] }]);
  });
});

describe('one person with several rows', () => {
  const long = (...who: string[][]): Rows => [
    [...who[0], 'Question', 'Answer'],
    ...[1, 1, 2, 2].map((person, at) => [...who[person], at % 2 ? 'And the worst?' : 'What was best?', said[at]]),
  ];
  const two = [said.slice(0, 2), said.slice(2, 4)];

  test.each([
    [['Staff no'], ['7'], ['9']],
    [['Email'], ['jo@example.com'], ['kim@example.com']],
    [
      ['First name', 'Last name'],
      ['Jo', 'Weber'],
      ['Jo', 'Park'],
    ],
  ])('counts once by %j', async (...who) => {
    expect(await answers(long(...who))).toEqual(two);
  });

  test('is asked about where the heading does not say', async () => {
    const rows = long(['Locker'], ['L7'], ['L9']);
    await expect(read(rows)).rejects.toThrow(/"Locker".*--id-column NAME.*--id-column none/);
    expect(await answers(rows, { id_column: 'Locker' })).toEqual(two);
    expect(await answers(rows, { id_column: 'none' })).toHaveLength(4);
    await expect(read(beside('Name', cycle(['Jo Weber', 'Kim Lee'], 4)))).rejects.toThrow(/--id-column/);
  });

  test('many people are not one because they share a session, or are all anonymous', async () => {
    await expect(read(beside('Session', cycle(['Morning', 'Evening'], 4)))).rejects.toThrow(/--id-column none/);
    expect(await answers(beside('Email', cycle(['anonymous'], 4)))).toHaveLength(4);
  });
});

test('a large share that is left out needs agreement', async () => {
  const rows = [
    ['text', 'elaboration'],
    ...said.map((words, at) => [`Point ${at}`, `${words}, as I told them last week`]),
  ];
  await expect(read(rows)).rejects.toThrow(/\d+ words \(\d+% of its text\) would be left out.*--accept/);
  expect(await answers(rows, { accept: true })).toHaveLength(12);
  expect((await answers(rows, { columns: { elaboration: 'open' } }))[0]).toHaveLength(2);
});

describe('rankings', () => {
  const orders = ['Light;Space;Hours', 'Hours;Light;Space', 'Space;Hours;Light', 'Light;Hours;Space'];
  const firstOf = async (rows: Rows, options?: ReadOptions) => {
    const { plan, settings, transcripts } = await read(rows, options);
    return [plan.columns[0].role, settings.questions[0].type, transcripts[1].messages[1].value];
  };
  const ranked = ['ranking', 'ranking', ['Hours', 'Light', 'Space']];

  test.each([
    ['What matters most to you?', orders.map((order) => `${order};`)],
    ['Please rank these', orders.map((order) => order.replaceAll(';', ', '))],
    ['Put your top three in order of importance', [...orders, 'Books;Light;Space', 'Books;Hours;Light']],
  ])('"%s" is one, in the order that each person gave', async (heading, values) => {
    expect(await firstOf(beside(heading, values))).toEqual(ranked);
  });

  test('ticks are none, in whichever order, and the researcher has the last word', async () => {
    const ticks = beside('Which do you use?', ['Light;Space', 'Hours;Light;Space', 'Space;Light', 'Hours;Light']);
    expect((await firstOf(ticks))[1]).toBe('multiple');
    expect(await firstOf(ticks, { columns: { 1: 'ranking' } })).toEqual(ranked);
    expect((await firstOf(beside('Please rank these', orders), { columns: { 1: 'multiple' } }))[1]).toBe('multiple');
  });

  test('a column of places for each option is one, and a grid of ratings is none', async () => {
    const grid = (question: string, ...rows: number[][]): Rows => [
      [...['Light', 'Space', 'Hours'].map((option) => `${question} - ${option}`), why],
      ...rows.map((row, at) => [...row, said[at]]),
    ];
    expect(await firstOf(grid('Rank these for us', [1, 2, 3], [2, 3, 1], [3, 1, 2]))).toEqual(ranked);
    expect(await firstOf(grid('How good is it?', [1, 2, 3], [2, 3, 1], [3, 1, 2]))).toEqual(['closed', 'scale', 2]);
    expect((await firstOf(grid('Rank these for us', [1, 1, 3], [2, 3, 1], [3, 1, 2])))[1]).toBe('scale');
  });
});
