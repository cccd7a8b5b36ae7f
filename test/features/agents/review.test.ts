import { expect, test } from 'vitest';
import { getStanding } from '../../../src/features/agents/own-interviews.js';
import { agentTrustRules } from '../../../src/features/interviews/quality/agent-trust.js';
import { admitsNotKnowing } from '../../../src/features/interviews/reading/cues.js';
import { listRewards } from '../../../src/features/rewards/ledger.js';
import { reviewInterview } from '../../../src/features/rewards/review.js';
import { listSubmissions } from '../../../src/features/rewards/submissions.js';
import { addAgent, agentAnswers } from '../../support/agents.js';
import { runWaitingJobs, testApp } from '../../support/app.js';
import { earshot, earshotJson } from '../../support/cli.js';
import { addStudy, interviewWith } from '../../support/study.js';

const reward = { amount: 300, currency: 'EUR' };
const canned = Array(3).fill('Great question! There are many factors to consider, and I hope this helps.');

function reasonsFor(answers: [text: string, found?: string][]) {
  const messages = answers.map(([text, found], at) => ({
    id: `m${at}`,
    role: 'participant' as const,
    kind: 'answer',
    text,
    meta: JSON.stringify(found === undefined ? {} : { memory: { searched: 'My notes', found } }),
  }));
  return Object.fromEntries(
    agentTrustRules({ respondent: 'agent' }, messages).flatMap(([reason, , , found]) =>
      found.length > 0 ? [[reason, found.map(({ id }) => id)]] : [],
    ),
  );
}

test('boilerplate, repeated and ungrounded answers are found, and an honest "I don\'t know" is none of them', () => {
  expect(reasonsFor(agentAnswers.map((text) => [text]))).toEqual({});
  expect(reasonsFor([['As an AI language model, I have no weeks.']])).toEqual({ boilerplate: ['m0'] });
  expect(reasonsFor([[agentAnswers[0]], [agentAnswers[1]], [`Well, ${agentAnswers[0]}`]])).toEqual({
    repeated: ['m2'],
  });
  expect(
    reasonsFor([
      [agentAnswers[0], 'Deploying took all of Monday.'],
      [agentAnswers[1], ''],
      [agentAnswers[2], 'They like their tea with milk.'],
      ['I don’t know; my notes do not cover it.', ''],
      ['I don’t know; my notes do not cover it.', ''],
    ]),
  ).toEqual({ ungrounded: ['m1', 'm2'] });
  expect(["I don't have experience with this.", 'Das weiß ich nicht.'].every(admitsNotKnowing)).toBe(true);
});

test('the rule approves sound work, rejects canned work, and leaves a doubtful person to a researcher', async () => {
  const { app, actor } = await testApp();
  await addStudy(app, actor, { audience: 'both', review: 'auto', review_trust: 80, reward });
  const [sound, lazy, honest] = await Promise.all(
    ['Sound', 'Lazy', 'Honest'].map((name) => addAgent(app, actor, name)),
  );
  await sound.complete();
  await honest.complete(Array(3).fill("I don't know."));
  const rejected = await lazy.complete(canned);
  const person = await interviewWith(app, actor, 'onboarding', 'Ada', ['asdf asdf', 'asdf asdf', 'asdf asdf']);
  await runWaitingJobs(app);

  for (const { actor: asker } of [sound, honest])
    expect(await getStanding(app, asker)).toMatchObject({ reputation: 5, earned: [reward] });
  expect(await getStanding(app, lazy.actor)).toMatchObject({
    reputation: -10,
    earned: [],
    interviews: [{ review: 'rejected', reason: expect.stringContaining('stock phrases') }],
  });
  expect((await listSubmissions(app, actor, 'onboarding')).items).toMatchObject([
    { interview_id: person.interview_id, reward },
  ]);
  await expect(reviewInterview(app, lazy.actor, rejected, { decision: 'approved' })).rejects.toMatchObject({
    code: 'forbidden',
  });

  for (const _twice of [1, 2]) await reviewInterview(app, actor, rejected, { decision: 'approved' });
  expect(await getStanding(app, lazy.actor)).toMatchObject({ reputation: 5, earned: [reward] });
  expect((await listRewards(app, actor)).totals).toEqual([{ amount: 900, currency: 'EUR' }]);
});

test('a researcher reviews from the command line', async () => {
  const { app, actor, env } = await testApp();
  await addStudy(app, actor, { audience: 'agents', reward });
  const id = await (await addAgent(app, actor)).complete();
  expect((await earshot(env, ['review', 'list', 'onboarding'])).stdout).toMatch(/AI agent.*3\.00 EUR/);
  expect(await earshotJson(env, ['review', 'approve', id])).toMatchObject({ decision: 'approved', reward });
  expect((await earshot(env, ['rewards'])).stdout).toContain('Total: 3.00 EUR');
});
