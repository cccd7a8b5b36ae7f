import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { previewStudy } from '../../../src/features/studies/studies.js';
import { EarshotError } from '../../../src/platform/errors.js';

const read = async (guide: string) =>
  (await previewStudy(guide)).spec.questions.map(({ text, probes }) => [text, ...probes]);

const markdown = `# Library visits

## Goals
* Learn why visits fell.
* Do students know the opening hours?

## Intro (5 min)
Hello, and thank you for coming. May I record this call?
* Consent form: [sign here](https://example.org/form)

## Habits (20 min)
_Show the floor plan._
* Tell me about your last visit.
  - Who came with you?
    - Why them?
  - [If they borrowed something] How did you find it?
 * What keeps you away? What else?
* How often do you visit [branch]?
  - And on weekends?
* Hand the participant the leaflet.
* Probes, as needed:
  - noise

If there is time:
1. Which room do you like best? (depth 1)

## Close
Thanks so much. What did we miss?
* Thank you for your time.
`;

test('a guide gives its questions, and says what was left out', async () => {
  const { spec, left_out } = await previewStudy(markdown);
  expect(spec).toMatchObject({
    title: 'Library visits',
    goal: 'Learn why visits fell.\nDo students know the opening hours?',
  });
  expect(
    spec.questions.map(({ topic, text, probes, required, depth }) => [topic, text, probes, required, depth]),
  ).toEqual([
    ['Habits', 'Tell me about your last visit.', ['Who came with you?', 'Why them?', 'How did you find it?'], true, 2],
    ['Habits', 'What keeps you away?', ['What else?', 'noise'], true, 2],
    ['Habits', 'Which room do you like best?', [], false, 1],
    ['Close', 'What did we miss?', [], true, 2],
  ]);
  expect(left_out).toContainEqual({
    text: 'How often do you visit [branch]?',
    reason: expect.stringContaining('placeholder'),
  });
  expect(left_out).toContainEqual({
    text: 'Hand the participant the leaflet.',
    reason: 'a direction for the moderator',
  });
});

test.each([
  ['a BOM and CRLF', `\uFEFF${markdown.replaceAll('\n', '\r\n')}`],
  ['bare CR', markdown.replaceAll('\n', '\r')],
  ['tabs', markdown.replace(/^( {2})+/gm, (indent) => '\t'.repeat(indent.length / 2))],
  ['a word processor’s bullets', markdown.replace(/^\* /gm, '•\t').replace(/^ +- /gm, 'o\t')],
  ['blank lines between all lines', markdown.replaceAll('\n', '\n\n')],
])('%s change nothing', async (_name, variant) => {
  expect(await read(variant)).toEqual(await read(markdown));
});

test.each([
  [
    'Q lines',
    'WARM-UP\nQ: Your role\nProbe: Since when?\nQ2. What is hard?\n- An example?',
    [
      ['Your role', 'Since when?'],
      ['What is hard?', 'An example?'],
    ],
  ],
  [
    'numbers and letters',
    '1. Work\na) What do you do?\nb) Describe a normal day\n2. Why did you join?\na) Who told you?',
    [['What do you do?'], ['Describe a normal day'], ['Why did you join?', 'Who told you?']],
  ],
  [
    'loose lines',
    'How was it?\nWhat was missing?\nWalk me through Monday.',
    [['How was it?'], ['What was missing?'], ['Walk me through Monday.']],
  ],
  [
    'wrapped lines',
    '- What happened when you\n  first opened the app?',
    [['What happened when you first opened the app?']],
  ],
  [
    'questions as headings',
    '# T\n## Why did you leave?\n- When did you decide?',
    [['Why did you leave?', 'When did you decide?']],
  ],
  ['a table', '| No | Question | Probe |\n|---|---|---|\n| 1 | Why us? | Who else? |', [['Why us?', 'Who else?']]],
  ['probes on the line', '- How was the start? (Probe: laptop; access)', [['How was the start?', 'laptop', 'access']]],
  ['a lead-in', '- Think about last week. What stood out?', [['Think about last week. What stood out?']]],
  [
    'a topic named like a plan',
    '## Goals\n- What are your goals?\n## Recruitment\n- How did you hear of us?',
    [['What are your goals?'], ['How did you hear of us?']],
  ],
  [
    'users as the subject',
    '- Tell me about your users and their needs.\n- Explain the study.',
    [['Tell me about your users and their needs.']],
  ],
  [
    'another language',
    '- Cuéntame de tu trabajo.\n- ¿Qué falta?\n- 请介绍一下你的工作',
    [['Cuéntame de tu trabajo.'], ['¿Qué falta?'], ['请介绍一下你的工作']],
  ],
  [
    'the plan on labelled lines',
    '**Key research questions:** Why do they leave?\n\nRQ2: Who stays?\n\n- Why now?\n  - Listen for: price\n- Goals: what are yours?',
    [['Why now?'], ['Goals: what are yours?']],
  ],
  [
    'a heading over probes',
    '## Work\n### Questions\n- What is hard?\n### Probes\n- Since when?\n- Tell me more about...\n### Listen for\n- Do they blame tools?',
    [['What is hard?', 'Since when?']],
  ],
  [
    'cues in a row',
    '1. How do you sleep?\nProbes: noise, shift work; naps',
    [['How do you sleep?', 'noise', 'shift work', 'naps']],
  ],
  [
    'no capitals or marks',
    'what do you like\nwhat annoys you\ntell me about a crash\nanything else',
    [['what do you like'], ['what annoys you'], ['tell me about a crash'], ['anything else']],
  ],
  [
    'a script',
    'Moderator: "What would you miss?"\n\nModerator: did they hesitate?\n\n- Your thoughts on pay\n- Your answers are private',
    [['What would you miss?'], ['Your thoughts on pay']],
  ],
  [
    'German labels and formalities',
    'Forschungsfrage: Wie wirkt das?\n\nSind Sie mit der Aufnahme einverstanden?\n\nErzählaufforderung: Erzählen Sie von gestern.',
    [['Erzählen Sie von gestern.']],
  ],
  [
    'a plan in everyday words',
    '## Background\nAttrition is up. Why do hires leave? We will see.\n## What we want to find out\n- Where does it fail?\n## Talk\n- Why us?\n## Next steps\n- Who writes it up?',
    [['Why us?']],
  ],
  [
    'invitations without a question mark',
    "- Discuss a time you felt stuck.\n- Discuss pay.\n- I'm curious about your commute.\n- In what ways did it help",
    [['Discuss a time you felt stuck.'], ["I'm curious about your commute."], ['In what ways did it help']],
  ],
  [
    'routing and formalities',
    'Do you agree to take part in this study?\n\nDo you have any questions?\n\n- Do you use Jira?\n  - If no, skip to Q7\n\nPAUSE – are we on track?',
    [['Do you use Jira?']],
  ],
  [
    'subjects that sound like directions',
    '- Note-taking apps: which have you tried?\n- Note to self: is it late?\n- Are you comfortable with how calls are recorded?',
    [['Note-taking apps: which have you tried?'], ['Are you comfortable with how calls are recorded?']],
  ],
  [
    'prompts that open a section',
    '# T\n## Paying\nPROMPT: Where would you pay?\n\nPROMPT: How was that?\n\n**Things to note:**\n- Which way did they go?\n## End\nWhat else?\n\nPrompt: Why?',
    [['Where would you pay?'], ['How was that?'], ['What else?', 'Why?']],
  ],
  [
    "the team's own questions",
    '# T\n## Learning objectives\n- Why do readers leave?\n## Before you start\n- Is the door shut?\n## Career goals\n- What comes next?\n## Open questions for the team\n- Should we ask children?',
    [['What comes next?']],
  ],
  [
    'advice in a template',
    '# T\n## Purpose\nWhy run this study? Write it here, so you can look it up.\n## Intro\n- Explain your role and why you talk to users.\n- Describe your job.',
    [['Describe your job.']],
  ],
  [
    'remarks about the participant',
    '*Why this matters: is the desk trusted?*\n- Why did you stop coming? (Go gently if they hesitate.)\n- What do the staff do? (e.g. how they greet)',
    [['Why did you stop coming?'], ['What do the staff do? (e.g. how they greet)']],
  ],
  [
    'options under a probe',
    '- Tell me about your last visit.\n  - How was the queue?\n    - Very short\n    - Too long',
    [['Tell me about your last visit.', 'How was the queue?']],
  ],
  ['YAML', 'title: T\nquestions:\n  - Why?\n  - text: How?\n    probes: [When?]', [['Why?'], ['How?', 'When?']]],
])('%s', async (_name, guide, expected) => {
  expect(await read(guide)).toEqual(expected);
});

test("a screener's routing is not shown in its options", async () => {
  const { spec } = await previewStudy('- Which card do you hold? (Adult - continue / Child - terminate)');
  expect(spec.questions[0].options).toEqual(['Adult', 'Child']);
});

test('labels within a section do not replace its topic, and a title loses its blank', async () => {
  const { spec } = await previewStudy(
    '# Guide: [Name]\n## Loans\n**Goals**:\n- Find gaps\n\n**Questions**:\n- What is slow?',
  );
  expect([spec.title, spec.goal, spec.questions[0].topic]).toEqual(['Guide', 'Find gaps', 'Loans']);
});

test('a first line that names the guide is its title, and a labelled line its goal', async () => {
  const title = 'SEMI-STRUCTURED INTERVIEW GUIDE: HOW NURSES GET THROUGH A WEEK OF NIGHT SHIFTS';
  const { spec } = await previewStudy(`${title}\nObjective: Plan the rota.\n\nSLEEP\nQuestions\n1. How do you sleep?`);
  expect(spec).toMatchObject({ title, goal: 'Plan the rota.', questions: [{ text: 'How do you sleep?' }] });
});

test('German is recognised, and front matter sets the study', async () => {
  const { spec } = await previewStudy(
    '---\nprivacy: anonymous\nlayout: post\n---\n- Erzählen Sie von Ihrer ersten Woche.\n- Vielen Dank!',
  );
  expect(spec).toMatchObject({
    language: 'de',
    privacy: 'anonymous',
    questions: [{ text: 'Erzählen Sie von Ihrer ersten Woche.' }],
  });
});

describe('a bad guide is refused with its cause', () => {
  test.each([
    [' \n', /empty/],
    ['PK\x03\x04\0\0\x01\x02\0\0', /binary/],
    ['# Notes\nThank you for coming.', /no question/],
    ['title: T\nquestions: [a', /not valid YAML.*line 2/],
    ['{"title": "T", ', /not valid JSON/],
    ['title: T\nqouta: 3\nquestions: [Why?]', /qouta/],
    ['title: T\nquestions:\n  - text: Why?\n    depth: 9', /questions\.0\.depth/],
    ['Why? '.repeat(50_000), /over 200,000/],
  ])('%#', (guide, cause) => expect(previewStudy(guide)).rejects.toThrow(cause));
});

test('any text gives a study or a clear error, and never asks a placeholder', async () => {
  const piece = fc.constantFrom(
    '\n',
    '\n- ',
    '\n  * ',
    '\n# ',
    '\nQ: ',
    '[name] ',
    'Why',
    ' is it',
    '?',
    '. ',
    '|',
    '**',
    '(',
    ')',
    '😀',
    'Probe: ',
  );
  await fc.assert(
    fc.asyncProperty(fc.array(piece, { maxLength: 40 }), async (pieces) => {
      const questions = await read(pieces.join('')).catch((error) =>
        error instanceof EarshotError ? [] : Promise.reject(error),
      );
      expect(questions.flat().join()).not.toContain('[name]');
    }),
    { seed: 2, numRuns: 500 },
  );
});

test('a section on the subject of consent is asked, and one that obtains it is not', async () => {
  const guide = (heading: string) =>
    `## ${heading}\n- What do you do when one appears?\n\n## Habits\n- Where do you shop?`;
  expect(await read(guide('Consent banners'))).toHaveLength(2);
  for (const heading of ['Consent', 'Informed consent (2 min)', 'Consent & recording', 'Consent form', 'Einwilligung'])
    expect(await read(guide(heading))).toEqual([['Where do you shop?']]);
});

test('a bare topic in a list is left out with a way to have it asked', async () => {
  expect((await previewStudy('- Why did you join?\n- Pay')).left_out).toEqual([
    { text: 'Pay', reason: 'not a question; word it as one to have it asked' },
  ]);
});

describe('a line with a condition', () => {
  const conditions = async (guide: string) =>
    (await previewStudy(guide)).spec.questions.map(({ text, ask_if }) =>
      [text, ask_if?.question, ask_if?.is].flat().join(' ').trim(),
    );

  test.each([
    'If yes, how often do you ride it?',
    'If so: how often do you ride it?',
    'IF YES - How often do you ride it?',
    'If yes how often do you ride it?',
    '[If yes] How often do you ride it?',
    '(If they say yes) How often do you ride it?',
    'If you answered "yes" to the previous question, how often do you ride it?',
    'If yes:\n  - How often do you ride it?',
  ])('"%s" is asked only after a yes', async (line) => {
    const guide = (mark: string) => `- Do you own a bike?${mark}\n- ${line}\n- How do you get to work?`;
    expect(await conditions(guide(' (yes/no)'))).toEqual([
      'Do you own a bike?',
      'How often do you ride it? q1 true',
      'How do you get to work?',
    ]);
    expect(await read(guide(''))).toEqual([
      ['Do you own a bike?', 'If yes, How often do you ride it?'],
      ['How do you get to work?'],
    ]);
  });

  test('may name a no or an option, and any other "if" is part of its question', async () => {
    const guide = `Do you own a bike? (yes/no)

If yes, what do you like about it?

If not, what keeps you from it?

Where do you work? (Berlin / London / Remote)

If Berlin or London, how do you get there?

If you could move, where would you go?

If no one were watching, what would you change?

If so much is wrong, why do you stay?`;
    expect((await conditions(guide)).slice(1)).toEqual([
      'What do you like about it? q1 true',
      'What keeps you from it? q1 false',
      'Where do you work?',
      'How do you get there? q4 Berlin London',
      ...guide.split('\n\n').slice(-3),
    ]);
  });

  test('is read in German, and is left out with the question that it depends on', async () => {
    expect(await read('- Haben Sie ein Fahrrad? (ja/nein)\n- Falls nein, warum nicht?')).toEqual([
      ['Haben Sie ein Fahrrad?', 'Wenn nein, Warum nicht?'],
    ]);
    expect(await read('- How was it?\n- Do you use [product]?\n- If yes, what for?')).toEqual([['How was it?']]);
  });
});
