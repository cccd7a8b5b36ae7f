import { expect, test } from 'vitest';
import { summarizeInterview } from '../../../src/features/analysis/report/interview-summary.js';
import { getReport, latestReport } from '../../../src/features/analysis/report/report.js';
import { analyzeStudy } from '../../../src/features/analysis/runs/analyses.js';
import { eraseInterview } from '../../../src/features/privacy/erasure.js';
import { findStudy } from '../../../src/features/studies/find.js';
import { newcomers } from './newcomers.js';
import { everyone, said, store, study, studyWith, themeWith, unitWith } from './support.js';

test('it takes three interviews, and a test interview is not one', async () => {
  const { app, actor, ids } = await studyWith(everyone.slice(0, 3));
  await app.db.updateTable('interviews').set({ is_test: 1 }).where('id', '=', ids[0]).execute();
  await expect(analyzeStudy(app, actor, study)).rejects.toMatchObject({
    code: 'too_few_interviews',
    message: expect.stringMatching(/at least 3 .* has 2/),
  });
  await expect(getReport(app, actor, study)).rejects.toMatchObject({ code: 'not_found' });
  await store(app, everyone.slice(3));
  const report = await analyzeStudy(app, actor, study);
  expect([report.totals.interviews, unitWith(report, 'VPN')]).toEqual([5, undefined]);
  await expect(getReport(app, { ...actor, scopes: ['participate'] }, study)).rejects.toMatchObject({
    code: 'forbidden',
  });
  await expect(getReport(app, { ...actor, workspaceId: 'other' }, study, report.id)).rejects.toMatchObject({
    code: 'not_found',
  });
});

test("agents' answers make findings of their own, and never strengthen people's", async () => {
  const agents = ['My user had no laptop in the first week.', 'The laptop of my user was delivered late.'].map((text) =>
    said([text], { respondent: 'agent' }),
  );
  const { app, actor } = await studyWith([...everyone, ...agents]);
  const report = await analyzeStudy(app, actor, study);
  expect(themeWith(report, 'no laptop until')).toMatchObject({
    respondent: 'person',
    people: 3,
    agents: 0,
    strength: 'moderate',
  });
  expect(themeWith(report, 'My user had')).toMatchObject({
    respondent: 'agent',
    people: 0,
    agents: 2,
    strength: 'weak',
  });
  expect(report.totals).toMatchObject({ people: 6, agents: 2 });
  expect(report.questions.filter(({ respondent }) => respondent === 'agent')).toEqual([]);
  expect((await analyzeStudy(app, actor, study, { respondent: 'person' })).totals.agents).toBe(0);
});

test('the trust score filters interviews, and the report says so', async () => {
  const { app, actor } = await studyWith([...everyone.slice(0, 3), said(['asdf asdf', 'asdf asdf', 'asdf asdf'])]);
  const report = await analyzeStudy(app, actor, study, { min_trust: 70 });
  expect(report.totals).toMatchObject({ interviews: 3, new_answers: 0 });
  expect(report.notes.join()).toMatch(/1 interview .*trust score below 70/);
});

const questions = [
  { id: 'nps', text: 'How likely are you to recommend us?', type: 'nps' },
  { id: 'order', text: 'Rank these', type: 'ranking', options: ['Pay', 'Team'] },
  { id: 'open', text: 'How was your first week?' },
];
function surveyed(score: number, team: string, round: number, at: number) {
  const order = score > 6 ? ['Team', 'Pay'] : ['Pay', 'Team'];
  const answers = [
    { text: `${score}`, value: score },
    { text: order.join(', '), value: order },
    { text: `${Object.values(newcomers)[at % 6][0]} (${at})` },
  ];
  return {
    round,
    metadata: { team },
    messages: answers.map((answer, place) => ({
      role: 'participant' as const,
      question: questions[place].text,
      ...answer,
    })),
  };
}

test('distributions, segments and rounds keep the minimum group, also after an erasure', async () => {
  const teams = ['Sales', 'Sales', 'Sales', 'Design', 'Design', 'Design', 'Support', 'Support', 'Support', 'Support'];
  const scores = [10, 9, 9, 8, 7, 3, 0, 6, 10, 10];
  const { app, actor, ids } = await studyWith(
    scores.map((score, at) => surveyed(score, teams[at], at < 6 ? 1 : 2, at)),
    { questions },
  );
  const report = await analyzeStudy(app, actor, study);
  expect(report.questions[0].distribution).toMatchObject({
    answers: 10,
    mean: 7.2,
    nps: { score: 20, promoters: 5, passives: 2, detractors: 3 },
  });
  expect(report.questions[1].distribution.values).toEqual([
    { label: 'Pay', count: 3, mean_rank: 1.7 },
    { label: 'Team', count: 7, mean_rank: 1.3 },
  ]);
  expect(report.units.map(({ quote }) => quote)).not.toContain('Team, Pay');
  const groups = async (by: string) =>
    (await getReport(app, actor, study)).comparisons
      .find((each) => each.by === by)
      ?.groups.map(({ name, size, scores }) => [name, size, scores[0].value]);
  expect(await groups('Round')).toEqual([
    ['Round 1', 6, 33],
    ['Round 2', 4, 0],
  ]);
  expect(await groups('team')).toEqual([
    ['Design', 3, -33],
    ['Sales', 3, 100],
    ['Support', 4, 0],
  ]);
  // Two are left in Sales. Showing both other teams would give theirs away, by subtraction.
  await eraseInterview(app, actor, ids[0]);
  expect(await groups('team')).toBeUndefined();
  for (const id of ids.slice(6, 8)) await eraseInterview(app, actor, id);
  expect(await groups('Round')).toBeUndefined();
});

test('a report is withheld once an erasure leaves it too few people, even if others have answered since', async () => {
  const { app, actor, ids } = await studyWith(everyone.slice(0, 3));
  await analyzeStudy(app, actor, study);
  await store(app, everyone.slice(3));
  await eraseInterview(app, actor, ids[0]);
  await expect(getReport(app, actor, study)).rejects.toMatchObject({ code: 'too_few_people' });
  expect(await latestReport(app, await findStudy(app, 'default', study))).toBeNull();
});

test('output fields are typed and quoted, and stay empty when nothing plainly says them', async () => {
  const asked = [
    'How large is your team?',
    'Would you work here again?',
    'Which plan are you on?',
    'What is the main reason for leaving?',
  ];
  const outputs = [
    { name: 'team_size', type: 'number', question: 'q1' },
    { name: 'would_return', type: 'boolean', description: 'Would they work here again?' },
    { name: 'plan', type: 'choice', options: ['Free', 'Pro'] },
    { name: 'reason_for_leaving' },
    { name: 'salary', type: 'number' },
  ];
  const answers = [
    'It varies. We are 12 people now.',
    'No, not after this year.',
    'We use the Pro plan.',
    'Thanks for asking. The commute became too long for me.',
  ];
  const messages = answers.map((text, at) => ({ role: 'participant' as const, text, question: asked[at] }));
  const { app, actor, ids } = await studyWith([{ messages }], { questions: asked, outputs });
  const summary = await summarizeInterview(app, actor, ids[0]);
  expect(summary.outputs.map(({ value, source }) => [value, source?.quote])).toEqual([
    [12, 'We are 12 people now.'],
    [false, 'No, not after this year.'],
    ['Pro', 'We use the Pro plan.'],
    ['The commute became too long for me.', 'The commute became too long for me.'],
    [null, undefined],
  ]);
  expect(summary.quotes).toHaveLength(3);
});

test('a follow-up that one person was asked is not counted for those who were asked something like it', async () => {
  const asked = [
    'What worries you most about using the new tool at work?',
    'What excites you most about using the new tool at work?',
    'What do colleagues say about using the new tool at work?',
  ];
  const { app, actor } = await studyWith(
    Object.values(newcomers).map(([first, second], at) => ({
      messages: [
        { role: 'interviewer' as const, text: 'Which part of joining the company went well for you?' },
        { role: 'participant' as const, text: first },
        { role: 'interviewer' as const, text: asked[at % 3] },
        { role: 'participant' as const, text: second },
      ],
    })),
    { questions: ['Anything else to add?'] },
  );
  expect((await analyzeStudy(app, actor, study)).questions.map(({ text, people }) => [text, people])).toEqual([
    ['Which part of joining the company went well for you?', 6],
  ]);
});

test('a recurring question is shown in the wording that most were asked', async () => {
  const usual = 'What worries you about planning software for team work?';
  const wordings = [
    usual,
    usual,
    usual,
    usual,
    `${usual.slice(0, -1)} meetings?`,
    `${usual.slice(0, -1)} budget meetings?`,
  ];
  const { app, actor } = await studyWith(
    Object.values(newcomers).map(([text], at) => ({
      messages: [
        { role: 'interviewer' as const, text: wordings[at % 6] },
        { role: 'participant' as const, text },
      ],
    })),
    { questions: ['Anything else to add?'] },
  );
  const { questions } = await analyzeStudy(app, actor, study);
  expect(questions.map(({ text }) => text)).toEqual([usual]);
  expect(questions[0].summary).toMatch(/^Answered by at least \d people: .* others may have been asked in other words/);
});
