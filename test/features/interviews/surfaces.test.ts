import { expect, test } from 'vitest';
import { createKey } from '../../../src/features/access/keys.js';
import { apiClient } from '../../support/api.js';
import { serve } from '../../support/app.js';
import { mcpInProcess } from '../../support/mcp.js';
import { plainQuestions } from '../../support/study.js';
import { room } from './sitting.js';

test('scorecards, the monitor, personas and the guide check answer over HTTP', async () => {
  const { app, actor, begin } = await room();
  const { id, study, say } = await begin(plainQuestions);
  await say('Busy');
  const api = apiClient((await serve(app)).url, (await createKey(app, actor, {})).key);
  expect((await api('GET', `/interviews/${id}/scorecard`)).data).toMatchObject({
    coverage: 0.33,
    trust: { score: 100 },
  });
  expect((await api('GET', `/interviews/${id}/monitor`)).data.turns).toHaveLength(2);
  expect((await api('GET', `/studies/${study}/monitor`)).data.interviews).toMatchObject([{ interview_id: id }]);
  expect((await api('POST', '/personas', { key: 'Mine', name: 'Mine' })).data).toMatchObject({
    key: 'mine',
    built_in: false,
  });
  expect((await api('GET', '/personas')).data.personas).toHaveLength(6);
  expect([(await api('DELETE', '/personas/mine')).status, (await api('DELETE', '/personas/mine')).status]).toEqual([
    200, 404,
  ]);
  expect((await api('POST', '/guides/check', { guide: '- Do you like it?' })).data.issues).toMatchObject([
    { issue: 'closed' },
  ]);
});

test('an assistant designs, rehearses and inspects a study over MCP', async () => {
  const { app, actor } = await room();
  const { client, call } = await mcpInProcess(app, actor, ['design', 'quality']);
  const prompt = await client.getPrompt({ name: 'design_study', arguments: { goal: 'Why people leave' } });
  expect(JSON.stringify(prompt)).toMatch(/Why people leave.*check_guide/);
  const guide = '- How was your week?';
  expect(await call('check_guide', { guide })).toMatchObject({ questions: 1, issues: [] });
  await call('save_persona', { key: 'mine', name: 'Mine' });
  const { slug: study } = await call('create_study', { guide, draft: true, settings: { persona: 'mine' } });
  const [{ interview_id, engagement }] = (await call('rehearse_study', { study, participants: ['terse'] })).interviews;
  expect(await call('get_scorecard', { interview_id })).toMatchObject({ status: 'completed', engagement });
  expect((await call('monitor_interview', { interview_id })).interviewers).toMatchObject([{ name: 'Mine' }]);
  expect((await call('monitor_study', { study })).interviews).toEqual([]);
  await call('remove_persona', { key: 'mine' });
  expect((await call('list_personas')).personas).toHaveLength(5);
});
