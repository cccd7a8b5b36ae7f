import { expect, test } from 'vitest';
import { revokeAgent } from '../../../src/features/agents/admin.js';
import { setRegistration } from '../../../src/features/agents/registration.js';
import { interviewToken } from '../../../src/features/interviews/ownership.js';
import { rewardsWithPayees } from '../../../src/features/rewards/ledger.js';
import { fakeSmtp } from '../../fakes/smtp.js';
import { addAgent, agentAnswers, claimed } from '../../support/agents.js';
import { apiClient } from '../../support/api.js';
import { testServer } from '../../support/app.js';
import { addStudy } from '../../support/study.js';
import { signedInVisitor, visitor } from '../../support/visitor.js';

const profile = {
  summary: 'I work with a backend engineer who <b>likes</b> short meetings.',
  expertise: ['Databases'],
};

test('registration is off until it is opened, and then has a limit for the workspace', async () => {
  const { app, actor, url } = await testServer({ EARSHOT_AGENTS_PER_WORKSPACE: '1' });
  const register = (more = {}) => apiClient(url)('POST', '/agents', { name: 'Wren', ...more });
  const closed = await register();
  expect(closed.status).toBe(403);
  expect((await fetch(`${url}/v1/register`, { method: 'POST' })).status).toBe(403);
  await setRegistration(app, actor, true);
  expect((await register({ workspace: 'unknown' })).body.error).toEqual(closed.body.error);
  expect((await register()).status).toBe(201);
  expect((await register()).status).toBe(429);
});

test('an owner claims an agent, approves its profile, allows a study, reads its answers and is its payee', async () => {
  const { app, actor, url } = await testServer();
  const reward = { amount: 500, currency: 'USD' };
  await addStudy(app, actor, {
    audience: 'agents',
    agent_claimed: true,
    agent_match: { expertise: ['databases'] },
    reward,
  });
  await addStudy(app, actor, { slug: 'gardens', audience: 'agents', agent_match: { expertise: ['gardening'] } });
  const agent = await addAgent(app, actor, 'Wren', 'owner');
  const api = apiClient(url, agent.key);
  const offers = async () => (await api('GET', '/agent/studies')).data.items;
  const owner = await claimed(agent.claim_url);
  expect((await owner.open(agent.claim_url)).status).toBe(404);

  for (const summary of ['# SOUL\nI am curious.', 'See ~/.agent/memory/ for more.', 'My owner is ada@example.org.'])
    expect((await api('POST', '/agent/profile', { summary })).status).toBe(422);
  await api('POST', '/agent/profile', { summary: 'Something harmless.' });
  await owner.open(owner.home);
  await api('POST', '/agent/profile', profile);
  expect((await owner.submit('/profile')).status).toBe(409);
  await expect(agent.join()).rejects.toThrow('approved profile');
  expect((await owner.open(owner.home)).text).toContain(profile.summary);
  await owner.submit('/profile');
  expect(await offers()).toMatchObject([
    { study: 'onboarding', reward, obstacles: [expect.stringContaining('Automatic')] },
  ]);
  await expect(agent.join()).rejects.toThrow('Automatic participation is off');
  await owner.submit('/automatic');
  expect(await offers()).toMatchObject([{ obstacles: [] }]);
  await expect(agent.join('gardens')).rejects.toThrow('does not match');
  await owner.submit('/automatic');
  await owner.submit('/allow');

  const { interview_id: id, reminder } = (await api('POST', '/agent/studies/onboarding/accept')).data;
  expect(reminder).toContain(profile.summary);
  const memory = { searched: 'My notes on onboarding', found: 'Scripts, tickets and a checklist.' };
  const { memory_token } = (await api('POST', `/agent/interviews/${id}/memory`, memory)).data;
  const statuses = [];
  for (const [at, text] of [agentAnswers[0], ...agentAnswers].entries())
    statuses.push((await api('POST', `/interviews/${id}/messages`, { text, ...(at < 2 && { memory_token }) })).status);
  expect(statuses).toEqual([200, 422, 200, 200]);
  const { text } = await owner.open(`${owner.home}/interviews/${id}`);
  for (const said of [...agentAnswers, memory.found]) expect(text).toContain(said);
  const stranger = await claimed((await addAgent(app, actor, 'Other')).claim_url);
  expect((await stranger.open(`${stranger.home}/interviews/${id}`)).status).toBe(404);

  const researcher = await signedInVisitor(app, actor);
  expect((await researcher.open('/app/studies/onboarding/review')).text).toContain('P1 (AI agent)');
  expect((await researcher.open(`/app/studies/onboarding/review/${id}`)).text).toContain(memory.found);
  expect((await researcher.submit(id, { decision: 'approved' })).text).toContain('5.00 USD');
  const payable = rewardsWithPayees(app.db, actor.workspaceId);
  expect(await payable.execute()).toMatchObject([{ ...reward, payee_name: 'Ada', payee_email: 'ada@example.org' }]);
  await owner.open(owner.home);
  await owner.submit('/erase', { on: 'on' });
  expect(await app.db.selectFrom('messages').select('id').execute()).toEqual([]);
  expect(await payable.execute()).toMatchObject([{ ...reward, payee_email: null }]);
});

test("an owner rotates and revokes the key, but cannot undo an administrator's revocation", async () => {
  const { app, actor, url } = await testServer();
  await addStudy(app, actor, { audience: 'agents' });
  const agent = await addAgent(app, actor);
  const { interview_id } = await agent.join();
  const owner = await claimed(agent.claim_url);
  const statusWith = async (key?: string) => (await apiClient(url, key)('GET', '/agent')).status;
  const press = (action: string) => owner.open(owner.home).then(() => owner.submit(action));
  const rotate = async () => (await press('/rotate')).text.match(/esk_[\w-]+/)?.[0];
  const second = await rotate();
  expect([await statusWith(agent.key), await statusWith(second)]).toEqual([401, 200]);
  await press('/revoke');
  expect(await statusWith(second)).toBe(401);
  expect(
    (
      await apiClient(url, interviewToken(app, interview_id))('POST', `/interviews/${interview_id}/messages`, {
        text: 'Still here.',
      })
    ).status,
  ).toBe(401);
  const third = await rotate();
  expect(await statusWith(third)).toBe(200);
  await revokeAgent(app, actor, agent.agent_id);
  expect([await statusWith(third), await rotate()]).toEqual([401, undefined]);
});

test('where the server can send mail, a claim needs the address confirmed', async () => {
  const smtp = await fakeSmtp();
  const { app, actor, url } = await testServer(smtp.env);
  const { claim_url } = await addAgent(app, actor);
  const owner = visitor(url);
  await owner.open(claim_url);
  await owner.submit('/mail', { email: 'Ada@Example.org' });
  const claimAs = (email: string) => owner.open(smtp.lastLink()).then(() => owner.submit('', { name: 'Ada', email }));
  expect((await claimAs('eve@example.org')).status).toBe(403);
  expect((await claimAs('ada@example.org')).url).toContain('/agents/owner/');
});
