import { expect, test } from 'vitest';
import { authenticate, createKey } from '../../../src/features/access/keys.js';
import { drawConstraints, faultsIn, requestChallenge, solveChallenge } from '../../../src/features/agents/challenge.js';
import { offersFor } from '../../../src/features/agents/offers.js';
import {
  declineStudy,
  getStanding,
  resumeInterview,
  submitMemory,
  withdraw,
} from '../../../src/features/agents/own-interviews.js';
import { agentOf } from '../../../src/features/interviews/agents/agent.js';
import { memorySchema } from '../../../src/features/interviews/agents/grounding.js';
import { answerInterview } from '../../../src/features/interviews/answer.js';
import { joinInterview } from '../../../src/features/interviews/join.js';
import { getTranscript } from '../../../src/features/interviews/transcripts/transcripts.js';
import { getSubmission, listAgentReasons } from '../../../src/features/rewards/submissions.js';
import { addAgent, agentAnswers, solve } from '../../support/agents.js';
import { appOn, testApp } from '../../support/app.js';
import { addStudy, interviewWith } from '../../support/study.js';

const hourMs = 3_600_000;
const memory = { searched: 'My notes, for "first week"', found: 'We read the deployment scripts.' };

async function withAgent(fields = {}) {
  const opened = await testApp();
  await addStudy(opened.app, opened.actor, { audience: 'both', ...fields });
  const agent = await addAgent(opened.app, opened.actor);
  const offers = async () =>
    (await offersFor(opened.app, await agentOf(opened.app, agent.actor))).items.map(({ study }) => study);
  return { ...opened, agent, offers };
}

test('a memory submission that is too short is told how long it must be', () => {
  expect(memorySchema.safeParse({ searched: 'notes' }).error?.message).toContain('10 characters or more');
});

test('the audience holds for people, registered agents and assistants that speak as themselves', async () => {
  const { app, actor, agent, offers } = await withAgent({ audience: 'people' });
  await addStudy(app, actor, { slug: 'bots', audience: 'agents' });
  await addStudy(app, actor, { slug: 'owned', audience: 'agents', agent_claimed: true });
  const asItself = (study: string) =>
    joinInterview(app, actor, { study, channel: 'test', consent: true, asAgent: true });
  expect(await offers()).toEqual(['bots', 'owned']);
  await expect(agent.join()).rejects.toThrow('for people');
  await expect(asItself('onboarding')).rejects.toThrow('for people');
  await expect(interviewWith(app, actor, 'bots', 'Ada', [])).rejects.toThrow('agents only');
  await expect(agent.join('owned')).rejects.toThrow('claimed');
  const described = { study: 'bots', channel: 'test', metadata: { owner: 'ada@example.org' } };
  await expect(joinInterview(app, agent.actor, described)).rejects.toThrow('e-mail');
  await expect(asItself('owned')).rejects.toThrow('registered');
  expect(await getTranscript(app, actor, (await asItself('bots')).interview_id)).toMatchObject({ respondent: 'agent' });

  // A person's answer is never screened, and gets no reminder.
  const said = await interviewWith(app, actor, 'onboarding', 'Ada', ['I wrote to help@example.org twice.']);
  expect(said).not.toHaveProperty('reminder');
  const stranger = await authenticate(app, (await createKey(app, actor, { scopes: ['participate'] })).key);
  for (const asker of [stranger, agent.actor]) {
    const interviewId = said.interview_id;
    await expect(getTranscript(app, asker, interviewId)).rejects.toMatchObject({ code: 'not_found' });
    await expect(answerInterview(app, asker, { interviewId, channel: 'test', text: 'x' })).rejects.toMatchObject({
      code: 'not_found',
    });
  }
});

test('50 agents racing for 10 places get exactly 10, and a withdrawal frees one', async () => {
  const { app, actor, env } = await testApp();
  await addStudy(app, actor, { audience: 'agents', quota: 10 });
  // Two connections to one SQLite file would block each other inside one process.
  const apps = [app, app.dialect === 'postgres' ? (await appOn(env)).app : app];
  const agents = await Promise.all(Array.from({ length: 50 }, (_, n) => addAgent(apps[n % 2], actor, `Agent ${n}`)));
  const race = (some: typeof agents) => Promise.all(some.map(({ join }) => join().catch(({ code }) => code)));
  const outcomes = await race(agents);
  expect(outcomes.filter((outcome) => outcome.interview_id)).toHaveLength(10);
  expect(outcomes.filter((outcome) => outcome === 'study_full')).toHaveLength(40);

  const at = outcomes.findIndex((outcome) => outcome.interview_id);
  await agents[at].say(outcomes[at].interview_id, agentAnswers[0]);
  await withdraw(app, agents[at].actor, outcomes[at].interview_id, 'I have no records of that time.');
  const second = await race(agents.filter((_agent, n) => outcomes[n] === 'study_full'));
  expect(second.filter((outcome) => outcome.interview_id)).toHaveLength(1);
  await expect(agents[at].join()).rejects.toMatchObject({ code: 'interview_finished' });
  expect((await listAgentReasons(app, actor, 'onboarding')).items).toEqual([
    { choice: 'withdrawn', reason: 'I have no records of that time.', agents: 1 },
  ]);
});

test('an agent resumes with no id, and after 24 hours loses its place and some reputation, but no answer', async () => {
  const { app, actor, agent, clock } = await withAgent({ quota: 1 });
  const { interview_id } = await agent.join();
  const second = await agent.say(interview_id, agentAnswers[0]);
  clock.skip(23 * hourMs);
  expect(await resumeInterview(app, agent.actor)).toEqual(second);
  clock.skip(hourMs);
  await expect(agent.say(interview_id, agentAnswers[1])).rejects.toThrow('24 hours');
  expect(await getStanding(app, agent.actor)).toMatchObject({ reputation: -5, interviews: [{ status: 'partial' }] });
  expect((await getSubmission(app, actor, interview_id)).answers).toMatchObject([{ answer: agentAnswers[0] }]);

  await (await addAgent(app, actor, 'Silent')).join();
  clock.skip(24 * hourMs);
  expect(await (await addAgent(app, actor, 'Next')).join()).toMatchObject({ status: 'active' });
  await addStudy(app, actor, { slug: 'picky', audience: 'agents', agent_reputation: 0 });
  await expect(agent.join('picky')).rejects.toThrow('reputation');
});

test('a declined or taken study leaves the list, and an anonymous one cannot be taken twice', async () => {
  const { app, actor, agent, offers } = await withAgent({ privacy: 'anonymous' });
  await addStudy(app, actor, { slug: 'other', audience: 'agents' });
  await declineStudy(app, agent.actor, 'other', 'Not my field.');
  expect(await offers()).toEqual(['onboarding']);
  await agent.complete();
  expect(await offers()).toEqual([]);
  await expect(agent.join()).rejects.toMatchObject({ code: 'conflict' });
  expect((await getStanding(app, agent.actor)).interviews).toEqual([]);
  const named = await app.db.selectFrom('agent_choices').select('choice').where('agent_id', 'is not', null).execute();
  expect(named).toEqual([{ choice: 'declined' }]);
});

test('a memory token is good for one answer to one question, and a refusal does not spend it', async () => {
  const { app, actor, agent } = await withAgent({ agent_grounding: true });
  const { interview_id: id } = await agent.join();
  const rival = await addAgent(app, actor, 'Rival');
  const theirs = await submitMemory(app, rival.actor, (await rival.join()).interview_id, memory);
  await expect(submitMemory(app, rival.actor, id, memory)).rejects.toMatchObject({ code: 'not_found' });
  await expect(submitMemory(app, agent.actor, id, { ...memory, found: 'In /home/ada/notes' })).rejects.toThrow('path');
  const { memory_token } = await submitMemory(app, agent.actor, id, memory);
  const grounded = { grounding: { memory_token }, requestId: 'first' };

  await expect(agent.say(id, agentAnswers[0])).rejects.toThrow('memory submission');
  await expect(agent.say(id, agentAnswers[0], { grounding: theirs })).rejects.toThrow('memory token');
  await expect(agent.say(id, 'Ask ada@example.org', grounded)).rejects.toThrow('e-mail');
  const reply = await agent.say(id, agentAnswers[0], grounded);
  expect(reply).toMatchObject({
    finished: false,
    progress: { answered: 1 },
    reminder: expect.stringContaining(memory.found),
  });
  expect(await agent.say(id, agentAnswers[0], grounded)).toEqual(reply);
  await expect(agent.say(id, agentAnswers[1], { grounding: { memory_token } })).rejects.toThrow('memory token');

  const skipped = await submitMemory(app, agent.actor, id, memory);
  await agent.say(id, 'skip');
  await expect(agent.say(id, agentAnswers[2], { grounding: skipped })).rejects.toThrow('memory token');
  expect((await getSubmission(app, actor, id)).answers).toMatchObject([{ answer: agentAnswers[0], memory }]);
  await agent.say(id, 'forget me');
  expect(await app.db.selectFrom('agent_memories').select('id').execute()).toHaveLength(1);
});

test('a hands-on question needs a record of what was done', async () => {
  const { app, actor, agent } = await withAgent({
    questions: [{ text: 'Run the installer. What happens?', hands_on: true, depth: 0 }],
  });
  const { interview_id: id, reminder } = await agent.join();
  expect(reminder).toContain('hands-on');
  await expect(agent.say(id, 'It would probably work.')).rejects.toThrow('hands-on');
  const task = { outcome: 'not_possible', did: 'I have no terminal here.' };
  expect(await agent.say(id, 'I could not run it.', { grounding: { task } })).toMatchObject({ finished: true });
  expect((await getSubmission(app, actor, id)).answers).toMatchObject([{ task }]);
});

test('every challenge can be solved, and each constraint is checked', () => {
  for (let count = 0; count < 500; count++) {
    const wanted = drawConstraints();
    expect(faultsIn(solve(wanted), wanted)).toEqual([]);
  }
  const wanted = { word_count: 3, first_letter_ascii_sum: 65 + 114 + 102, must_contain: 'river', last_word_length: 5 };
  expect(faultsIn('A "river" flows.', wanted)).toEqual([]);
  expect(faultsIn('A riverbed flows', wanted)).toEqual([expect.stringContaining('must_contain')]);
  expect(faultsIn('a river flows', wanted)).toEqual([expect.stringContaining('ascii_sum')]);
  expect(faultsIn('A river fell', wanted)).toEqual([expect.stringContaining('last_word_length')]);
  expect(faultsIn('', wanted)).toHaveLength(4);
});

test('three failures bring a five-minute cooldown, and a solution lasts four hours', async () => {
  const { app, actor, agent, clock } = await withAgent({ agent_challenge: true });
  await addStudy(app, actor, { slug: 'later', audience: 'agents', agent_challenge: true });
  await expect(agent.join()).rejects.toThrow('challenge');
  for (let count = 0; count < 3; count++) {
    const challenge = await requestChallenge(app, agent.actor);
    const { challenge_id } = challenge;
    await expect(solveChallenge(app, agent.actor, { challenge_id, answer: 'No.' })).rejects.toMatchObject({
      code: 'refused',
    });
    await expect(solveChallenge(app, agent.actor, { challenge_id, answer: solve(challenge) })).rejects.toMatchObject({
      code: count < 2 ? 'gone' : 'rate_limited',
    });
  }
  clock.skip(4 * 60_000);
  await expect(requestChallenge(app, agent.actor)).rejects.toMatchObject({ code: 'rate_limited' });
  clock.skip(60_000);
  const challenge = await requestChallenge(app, agent.actor);
  await solveChallenge(app, agent.actor, { ...challenge, answer: solve(challenge) });
  clock.skip(3.9 * hourMs);
  expect(await agent.join()).toMatchObject({ status: 'active' });
  clock.skip(0.1 * hourMs);
  await expect(agent.join('later')).rejects.toThrow('challenge');
});
