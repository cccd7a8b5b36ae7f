import { expect, test, vi } from 'vitest';
import { answerInterview } from '../../../src/features/interviews/answer.js';
import { listRewards, rewardsWithPayees } from '../../../src/features/rewards/ledger.js';
import { reviewInterview } from '../../../src/features/rewards/review.js';
import { decimalOf } from '../../../src/features/studies/money.js';
import { appOn, testApp } from '../../support/app.js';
import { addStudy, interviewWith } from '../../support/study.js';

const answers = ['Hectic, but friendly.', 'The laptop came late.', 'A buddy from day one.'];
const reward = { amount: 1250, currency: 'USD' };
const approval = { decision: 'approved' } as const;

async function finished() {
  const opened = await testApp();
  await addStudy(opened.app, opened.actor, { reward });
  const { interview_id: id } = await interviewWith(opened.app, opened.actor, 'onboarding', 'Ada', answers);
  return { ...opened, id };
}

test('an approval pays once, however often it is repeated and wherever the interview is given again', async () => {
  const { app, actor, env, id } = await finished();
  const other = app.dialect === 'postgres' ? (await appOn(env)).app : app;
  const reviews = await Promise.all([app, other, app, other].map((each) => reviewInterview(each, actor, id, approval)));
  expect(reviews.map((review) => review.reward)).toEqual([reward, reward, reward, reward]);
  expect(reviews.filter(({ changed }) => changed)).toHaveLength(1);
  await expect(reviewInterview(app, actor, id, { decision: 'rejected' })).rejects.toMatchObject({ code: 'conflict' });

  await answerInterview(app, actor, { interviewId: id, channel: 'test', signal: 'forget' });
  const again = await interviewWith(app, actor, 'onboarding', 'Ada', answers);
  expect(await reviewInterview(app, actor, again.interview_id, approval)).toMatchObject({ reward: null });
  expect(await listRewards(app, actor)).toMatchObject({ items: [reward], totals: [reward] });
  const events = await app.db.selectFrom('events').selectAll().where('type', '=', 'reward.approved').execute();
  expect(events).toMatchObject([{ interview_id: null }]);
});

test('the database refuses to change an entry, yet erasure clears its payee', async () => {
  const { app, actor, id } = await finished();
  await reviewInterview(app, actor, id, approval);
  const payable = rewardsWithPayees(app.db, actor.workspaceId);
  expect(await payable.execute()).toMatchObject([{ ...reward, payee_name: 'Ada' }]);
  expect(JSON.stringify(await payable.execute())).not.toContain(id);
  await expect(app.db.updateTable('rewards').set({ amount: 1 }).execute()).rejects.toThrow('append-only');
  await expect(app.db.deleteFrom('rewards').execute()).rejects.toThrow('append-only');

  await app.db.deleteFrom('participants').execute();
  expect(await payable.execute()).toMatchObject([{ ...reward, participant_id: null, payee_name: null }]);
  await app.db.deleteFrom('workspaces').execute();
  expect(await payable.execute()).toEqual([]);
});

test.each([
  ['confidential', '2031-05-06T00:00:00.000Z'],
  ['named', '2031-05-06T14:15:16.000Z'],
])('the ledger dates a reward in a %s study %s', async (privacy, created_at) => {
  const { app, actor } = await testApp();
  vi.spyOn(app, 'now').mockReturnValue(Date.parse('2031-05-06T14:15:16Z'));
  await addStudy(app, actor, { reward, privacy });
  const { interview_id: id } = await interviewWith(app, actor, 'onboarding', 'Ada', answers);
  await reviewInterview(app, actor, id, approval);
  expect(await listRewards(app, actor)).toMatchObject({ items: [{ created_at }] });
});

test('amounts follow the currency', () => {
  expect(['USD', 'JPY', 'KWD'].map((currency) => decimalOf({ amount: 1205, currency }))).toEqual([
    '12.05',
    '1205',
    '1.205',
  ]);
});
