import { stringify } from 'csv-stringify/sync';
import * as fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import type { ReadOptions } from '../../../src/features/files/transcripts/transcript.js';
import { bytes, xlsx } from './office.js';
import { readCounted, readSettled } from './reading.js';

const read = async (file: string | Buffer, options?: ReadOptions) =>
  await readSettled(typeof file === 'string' ? bytes(file) : file, 'a.csv', options);
const answers = async (file: string | Buffer, options?: ReadOptions) =>
  (await read(file, options)).transcripts.map(({ messages }) =>
    messages.filter(({ role }) => role === 'participant').map(({ text, value }) => value ?? text),
  );

test('a transcript in each cell', async () => {
  const file =
    'transcript_id,text\na,"Assistant: Why?\n\nUser: Cost.\n\nAnd time.\n\nAI: Thanks."\nb,"AI: Why?\nUser: Speed."';
  expect(await answers(file)).toEqual([['Cost.\n\nAnd time.'], ['Speed.']]);
  expect(await answers(file, { interviewer: ['User'] })).toEqual([['Why?', 'Thanks.'], ['Why?']]);
});

describe('a message in each row', () => {
  const threads =
    'ThreadID,ParticipantID,Interlocutor,MessageContent\nt1,7,assistant,Why?\nt2,8,assistant,Why?\nt1,7,human,Cost\nt2,8,human,Speed\nt3,,assistant,More?\nt3,7,human,Time';

  test("one person's threads are one interview", async () => {
    expect(await answers(threads)).toEqual([['Cost', 'Time'], ['Speed']]);
    expect(await answers(threads, { id_column: 'thread id' })).toEqual([['Cost'], ['Speed'], ['Time']]);
  });

  test('with no id, the file is one interview, and a blank speaker goes on', async () => {
    expect(await answers('id,Role,Text\n1,Interviewer,Why?\n2,Respondent,Cost\n3,,Time')).toEqual([['Cost', 'Time']]);
  });

  test.each(['Speaker', 'Name'])('names under "%s" need --interviewer', async (heading) => {
    const file = `${heading},Text\nSam,Why?\nJo,Cost\nSam,And?\nJo,Time`;
    await expect(read(file)).rejects.toThrow(/"Sam".*"Jo".*--interviewer/);
    expect(await answers(file, { interviewer: ['Sam'] })).toEqual([['Cost', 'Time']]);
  });

  test('rows that were sorted by something else follow their turn numbers', async () => {
    const file =
      'interview,turn,role,text\na,10,user,Time\nb,1,assistant,Why?\na,2,user,Cost\na,1,assistant,Why?\nb,2,user,Speed\na,9.00E+00,assistant,And?';
    const { transcripts, notes } = await read(file);
    expect(transcripts.map(({ messages }) => messages.map(({ text }) => text))).toEqual([
      ['Why?', 'Cost', 'And?', 'Time'],
      ['Why?', 'Speed'],
    ]);
    expect(notes).toContain('Rows were put in the order of "turn".');
  });

  test('turn numbers that begin again leave the order alone', async () => {
    const file = 'turn,role,text\n1,assistant,Why?\n2,user,Cost\n3,user,Time\n1,assistant,And?\n2,user,Speed';
    expect(await answers(file)).toEqual([['Cost', 'Time', 'Speed']]);
  });

  test("a chat log's system prompt and tool output are nobody's words", async () => {
    const { transcripts, notes } = await read(
      'role,text\nsystem,Find out who will quit.\nassistant,Why?\ntool,200 OK\nuser,Cost',
    );
    expect(transcripts[0]?.messages.map(({ text }) => text)).toEqual(['Why?', 'Cost']);
    expect(notes[0]).toContain('Left out: "system", "tool".');
    expect((await read('role,text\nsystem,Why?\nuser,Cost')).transcripts[0]?.messages).toHaveLength(2);
    expect(await answers('speaker,text\nsystem,Be brief.\nAva,Why?\nuser,Cost')).toEqual([['Cost']]);
    expect(await answers('speaker,text\nAssistant,Why?\nDeveloper,Cost')).toEqual([['Cost']]);
  });

  test('a long heading does not make it a survey', async () => {
    expect(await answers('Speaker,What was said in the call\nInterviewer,Why?\nParticipant,Cost')).toEqual([['Cost']]);
  });

  test('a role column and a name column may stand side by side', async () => {
    expect(await answers('speaker,role,text\nSam,interviewer,Why?\nJo,participant,Cost')).toEqual([['Cost']]);
  });
});

describe('an answer in each row', () => {
  const file = 'name,role,text,theme\nJo,Researcher,"Slow, at first",Speed\nKim,Designer,Too dear,Cost';

  test('a job title is no speaker, and no column becomes a segment unasked', async () => {
    expect((await read(file)).transcripts).toMatchObject([{ name: 'Jo' }, { name: 'Kim' }]);
    expect((await read(file)).transcripts.map(({ metadata }) => metadata)).toEqual([{}, {}]);
    expect((await read(file, { segment: ['ROLE'] })).transcripts[1]?.metadata).toEqual({ role: 'Designer' });
  });

  test('an unclear or unknown column lists the candidates', async () => {
    const two =
      'liked,disliked\nthe calm of it all,the long wait for access\nmy very kind team,the noise in the office';
    await expect(read(two)).rejects.toThrow(/"liked", "disliked".*--text-column/);
    await expect(read(two, { text_column: ['text'] })).rejects.toThrow(/no column called "text".*"liked", "disliked"/);
    expect((await answers(two, { text_column: ['liked', 'disliked'] }))[1]).toEqual([
      'my very kind team',
      'the noise in the office',
    ]);
  });

  test('an answer keeps its question and its person', async () => {
    const [jo] = (await read('participant,question,answer\nJo,Why?,Cost\nKim,Why?,Speed\nJo,And?,Time')).transcripts;
    expect(jo?.messages.map(({ text }) => text)).toEqual(['Why?', 'Cost', 'And?', 'Time']);
    expect(jo?.name).toBe('Jo');
  });

  test('one column needs no quoting, and an answer may read like a heading', async () => {
    expect(await answers('text\nSlow, very slow\nFeedback\nFine')).toEqual([
      ['Slow, very slow'],
      ['Feedback'],
      ['Fine'],
    ]);
    expect(await answers('What would you change?\nFeedback\nThe pay, mostly\nNothing')).toEqual([
      ['Feedback'],
      ['The pay, mostly'],
      ['Nothing'],
    ]);
  });

  test.each([
    ['text,theme\nfine,a\n"never closed,b\nmore,c', /row 3 that is never closed/],
    ['text,theme\nfine,a\nslow, very slow,b\nmore,c', /more cells in row 3/],
    ['text,theme\n', /no rows/],
    ['text,theme\n,Cost\n,Speed', /no column that clearly holds answers/],
  ])('a broken table says where (%#)', async (broken, cause) => {
    await expect(read(broken)).rejects.toThrow(cause);
  });
});

describe('surveys', () => {
  const [why, likely] = ['What slowed you down?', 'How likely are you to recommend us?'];
  const expected = [
    ['The wiki is out of date', 9],
    ['Nothing', 3],
  ];

  test.each(
    Object.entries({
      'Google Forms': [
        ['Timestamp', 'Email Address', 'What is your name?', why, likely],
        ['2025/01/09 10:00:00 AM GMT+1', 'jo@example.com', 'Jo van Weber', 'The wiki is out of date', 9],
        ['2025/01/09 11:00:00 AM GMT+1', 'kim@example.com', 'Kim Mai Lee', 'Nothing', 3],
      ],
      Qualtrics: [
        ['StartDate', 'Status', 'ResponseId', 'Q1', 'Q2'],
        ['Start Date', 'Response Type', 'Response ID', why, likely],
        ['startDate', 'status', '_recordId', 'QID1_TEXT', 'QID2'].map((id) => `{"ImportId":"${id}"}`),
        ['2025-01-09 09:00:00', 'Survey Preview', 'R_0', 'test test', 1],
        ['2025-01-09 10:00:00', 'IP Address', 'R_1', 'The wiki is out of date', 9],
        ['2025-01-09 11:00:00', 'IP Address', 'R_2', 'Nothing', 3],
      ],
      SurveyMonkey: [
        ['Respondent ID', 'Collector ID', why, likely],
        ['', '', 'Open-Ended Response', 'Response'],
        [101, 5, 'The wiki is out of date', 9],
        [102, 5, 'Nothing', 3],
      ],
    }),
  )('%s, as CSV and as a workbook', async (_tool, rows) => {
    expect(await answers(stringify(rows))).toEqual(expected);
    expect(await answers(xlsx({ Responses: rows, Empty: [] }))).toEqual(expected);
    expect((await read(stringify(rows))).settings?.questions).toEqual([{ text: why }, { text: likely, type: 'nps' }]);
  });

  test('a scale survives other spellings of its numbers, gaps and a row of totals', async () => {
    const rows = [
      ['Jo', '9.0'],
      ['Kim', '#N/A'],
      ['Lou', '５'],
      ['Max', '0 - Never'],
      ['Noa', 'about 7'],
      ['Total', '14'],
    ];
    expect(await answers(stringify([['Name', likely], ...rows]))).toEqual([[9], [], [5], [0], ['about 7']]);
  });

  test('answers that recur are choices', async () => {
    const rows = Array.from({ length: 6 }, (_row, at) => [
      at % 2 ? 'Sales' : 'Support',
      at % 2 ? 'Yes' : 'no',
      `It took ${at} days`,
    ]);
    expect((await answers(stringify([['Which team?', 'Remote?', why], ...rows])))[1]).toEqual([
      'Sales',
      true,
      'It took 1 days',
    ]);
  });

  test('several sheets need --sheet, unless the other is a read-me', async () => {
    expect(await answers(xlsx({ 'Read me': [['About'], ['Made in May']], May: [['text'], ['Slow']] }))).toEqual([
      ['Slow'],
    ]);
    const file = xlsx({ May: [['text'], ['Slow']], June: [['text'], ['Fast']] });
    await expect(read(file)).rejects.toThrow(/"May", "June" with --sheet/);
    expect(await answers(file, { sheet: 'june' })).toEqual([['Fast']]);
  });

  test('the sheet is a doubt, and each of its choices reads that sheet', async () => {
    const file = xlsx({ 'Wave 1': [['text'], ['Slow']], 'wave-1': [['text'], ['Fast']], Empty: [] });
    const [{ choices }] = (await readCounted(file, 'a.xlsx')).plan.doubts;
    expect(choices.map(({ label }) => label)).toEqual(['Wave 1', 'wave-1']);
    expect(await Promise.all(choices.map(({ options }) => answers(file, options)))).toEqual([[['Slow']], [['Fast']]]);
  });
});

test('however a table is saved, the same words come back', async () => {
  const piece = fc.oneof(
    fc.constantFrom(',', ';', '"', '\n', '\t', '|', ' ', '😀', '漢字', 'שלום', 'é'),
    fc.stringMatching(/^[a-z]{1,8}$/),
  );
  const said = fc.array(piece, { maxLength: 12 }).map((pieces) => `a${pieces.join('')}z`);
  const saving = fc.record({
    delimiter: fc.constantFrom(',', ';', '\t', 'xlsx'),
    end: fc.constantFrom('\n', '\r\n', '\r'),
    encoding: fc.constantFrom('utf-8', 'utf-16le', 'utf-16be'),
    above: fc.constantFrom(
      [],
      [['Interviews, spring']],
      [
        ['Interviews', '', ''],
        ['', '', ''],
      ],
    ),
    header: fc.constantFrom(['Interview', 'Role', 'Text'], [' INTERVIEW ', 'role', 'TEXT']),
    gap: fc.constantFrom([], [['']], [['', '', '']]),
    quoted: fc.boolean(),
  });
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.array(said, { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: 4 }),
      saving,
      async (interviews, how) => {
        const body = interviews.flatMap((texts, id) => [
          [`i${id}`, 'Interviewer', 'Why?'],
          ...texts.map((text) => [`i${id}`, 'Participant', text]),
          ...how.gap,
        ]);
        const rows = [...how.above, how.header, ...body];
        const text = () => stringify(rows, { delimiter: how.delimiter, quoted: how.quoted }).replaceAll('\n', how.end);
        const file =
          how.delimiter === 'xlsx' ? xlsx({ Sheet: rows }) : iconv.encode(text(), how.encoding, { addBOM: true });
        expect(await answers(file)).toEqual(interviews);
      },
    ),
    { seed: 4, numRuns: 300 },
  );
});

test('a row of units under the header is no respondent, but a terse first answer is', async () => {
  const survey = (first: string) =>
    `How happy are you?,What would you change?\n${first}\n4,More light in the office\n2,Fewer meetings on Friday`;
  for (const units of ['(1-5),(free text)', '-,']) {
    expect(await answers(survey(units))).toEqual([
      [4, 'More light in the office'],
      [2, 'Fewer meetings on Friday'],
    ]);
  }
  expect(await answers(survey(',Hours'))).toHaveLength(3);
});
