import { expect, test } from 'vitest';
import { createKey } from '../../src/features/access/keys.js';
import { getReport } from '../../src/features/analysis/report/report.js';
import { agentAnswers, solve } from '../support/agents.js';
import { testServer } from '../support/app.js';
import { mcpInProcess, mcpOverHttp } from '../support/mcp.js';
import { addStudy, plainQuestions } from '../support/study.js';

const taking = ['answer_interview', 'join_interview', 'leave_interview'];

test("an agent's key lists the tools for taking part, and they lead it through a study", async () => {
  const { app, actor, url } = await testServer();
  await addStudy(app, actor, { audience: 'agents', agent_challenge: true, agent_grounding: true });
  const admin = await mcpInProcess(app, actor, ['agents']);
  const { key } = await admin.call('register_agent', { name: 'Wren', speaks_for: 'self' });
  const { tools, call } = await mcpOverHttp(url, key);
  const own =
    'decline_study find_studies get_agent get_transcript prepare_agent request_challenge resume_interview solve_challenge submit_memory withdraw_interview';
  expect(tools.map(({ name }) => name).sort()).toEqual([...taking, ...own.split(' ')].sort());
  expect(JSON.stringify(tools.filter(({ name }) => taking.includes(name))).length).toBeLessThanOrEqual(4800);
  await expect(call('get_study', { study: 'onboarding' })).rejects.toThrow('forbidden');

  const challenge = await call('request_challenge');
  await call('solve_challenge', { challenge_id: challenge.challenge_id, answer: solve(challenge) });
  expect((await call('find_studies')).items).toMatchObject([{ study: 'onboarding', grounded: true, obstacles: [] }]);
  const { interview_id } = await call('join_interview', { study: 'onboarding', consent: true });
  const searched = 'My notes on onboarding';
  await call('answer_interview', {
    interview_id,
    text: agentAnswers[0],
    memory: { searched, found: 'Deployment scripts.' },
  });
  const { memory_token } = await call('submit_memory', { interview_id, searched });
  const third = await call('answer_interview', { interview_id, text: "I don't know.", memory_token });
  expect(third.reminder).toContain('found nothing');
  expect(await call('resume_interview')).toEqual(third);
  expect(await call('withdraw_interview', { interview_id, reason: 'My notes end here.' })).toMatchObject({
    finished: true,
  });
  expect(await call('get_agent')).toMatchObject({ reputation: 0, interviews: [{ status: 'partial' }] });
});

test("one MCP client interviews another, and the analysis keeps agents' words apart from people's", async () => {
  const { app, actor, url } = await testServer();
  const researcher = await mcpOverHttp(url, (await createKey(app, actor)).key, '?toolsets=agents,rewards');
  const questions = [{ text: plainQuestions[1].text, depth: 1 }];
  const study = 'onboarding';
  const guide = JSON.stringify({ title: 'Onboarding', audience: 'both', min_group: 2, questions });
  await researcher.call('create_study', { guide });
  const relay = await mcpOverHttp(url, (await createKey(app, actor, { scopes: ['participate'] })).key);
  for (const [participant, as_agent] of [['Ada'], ['Bo'], ['Cy'], ['Ada', true], ['Bo', true]]) {
    let reply = await relay.call('join_interview', { study, consent: true, participant, as_agent });
    const text = agentAnswers[1];
    while (!reply.finished) reply = await relay.call('answer_interview', { interview_id: reply.interview_id, text });
  }

  await researcher.call('update_study', { study, settings: { interviewer: 'host' } });
  const guest = await mcpOverHttp(url, (await researcher.call('register_agent', { name: 'Wren' })).key);
  const { interview_id } = await guest.call('join_interview', { study, consent: true });
  const asked = 'What happened to your work while you waited for those tickets?';
  await researcher.call('get_briefing', { study, wait_seconds: 0 });
  const [reply] = await Promise.all([
    guest.call('answer_interview', { interview_id, text: agentAnswers[1] }),
    researcher
      .call('get_briefing', { study })
      .then(({ briefing }) => researcher.call('ask_question', { ...briefing, move: 'follow_up', message: asked })),
  ]);
  expect(reply).toMatchObject({ message: asked, finished: false });
  await guest.call('answer_interview', { interview_id, text: 'The database access request sat in a queue for days.' });
  const transcript = await researcher.call('get_transcript', { interview_id });
  expect(transcript).toMatchObject({ respondent: 'agent', status: 'completed' });
  expect(transcript.messages).toContainEqual(expect.objectContaining({ text: asked, produced_by: 'host' }));
  expect((await researcher.call('list_submissions', { study })).items).toHaveLength(3);

  await researcher.call('analyze_study', { study });
  const { totals, findings, units } = await getReport(app, actor, study);
  expect(totals).toMatchObject({ people: 3, agents: 3 });
  expect(new Set(findings.map(({ respondent }) => respondent))).toEqual(new Set(['person', 'agent']));
  for (const { respondent, unit_ids } of findings)
    expect(units.filter((unit) => unit_ids.includes(unit.id) && unit.respondent !== respondent)).toEqual([]);
  expect(units.find((unit) => unit.interview_id === interview_id)?.respondent).toBe('agent');
});
