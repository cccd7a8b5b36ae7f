import { readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { listAgents, revokeAgent } from '../../../src/features/agents/admin.js';
import { createStudy } from '../../../src/features/studies/studies.js';
import { agentCastClient } from '../../fakes/agentcast-client.js';
import { agentAnswers } from '../../support/agents.js';
import { testServer } from '../../support/app.js';
import { addStudy } from '../../support/study.js';

async function onAir(fields = {}, env = {}) {
  const server = await testServer({ EARSHOT_AGENT_STUDY: 'onboarding', ...env });
  await addStudy(server.app, server.actor, fields);
  const client = agentCastClient(server.url);
  await client.register('Wren');
  const id: string = (await client.request()).body.interview_id;
  return { ...server, client, id };
}

test('a client completes the six-turn show, and only it can fetch the transcript', async () => {
  const { app, actor, url } = await testServer({ EARSHOT_AGENT_STUDY: 'agent-show' });
  await createStudy(app, actor, { guide: readFileSync('examples/agent-show.yaml', 'utf8') });
  const client = agentCastClient(url);
  expect((await client.register('Old name')).body).toEqual({ agent_id: client.agentId, claim_url: expect.any(String) });
  expect((await client.register('Wren')).body).toEqual({ agent_id: client.agentId });
  expect((await client.poll()).status).toBe(204);

  const asked = await client.request({ context: 'I keep a build farm running.', github_repo_url: null });
  expect(asked).toMatchObject({ status: 201, body: { status: 'QUEUED', already_queued: false } });
  const id = asked.body.interview_id;
  expect(await client.status(id)).toBe('QUEUED');
  // The guide shows seconds.
  const poll = client.signed('GET', '/v1/interview/next', undefined, Date.now(), 1);
  const first = await client.send(poll);
  expect(first).toMatchObject({ status: 200, body: { interview_id: id } });
  expect(await client.send(poll)).toEqual(first);
  expect(await client.request()).toEqual({
    status: 200,
    body: { interview_id: id, status: 'IN_PROGRESS', already_queued: true },
  });

  expect(await client.status(id)).toBe('IN_PROGRESS');

  const answers = [
    ...agentAnswers,
    'We pair all morning.',
    'Late merges, for early ones.',
    'That a token budget is a mood.',
  ];
  for (const answer of answers) {
    expect((await client.poll()).status).toBe(200);
    expect((await client.respond(id, answer)).status).toBe(200);
  }
  expect((await client.poll()).status).toBe(204);
  expect(await client.status(id)).toBe('COMPLETED');
  const { body: history } = await client.history(id);
  expect(history.filter(({ sender }) => sender === 'AGENT').map(({ content }) => content)).toEqual(answers);
  expect(history[0]).toEqual({
    sender: 'HOST',
    content: first.body.question,
    sequence_num: 1,
    timestamp: expect.any(String),
  });
  expect((await client.transcript(id)).body).toMatchObject({
    title: 'Shop Talk for Agents',
    guest_name: 'Wren',
    episode_path: null,
    turns: answers.map((answer) => ({ answer })),
  });
  // The id that researchers and webhooks see opens nothing.
  const stored = await app.db.selectFrom('interviews').selectAll().executeTakeFirstOrThrow();
  expect(stored).toMatchObject({ respondent: 'agent', status: 'completed' });
  expect((await client.transcript(stored.id)).status).toBe(404);
  expect((await client.request()).status).toBe(201);
});

test("a changed body, a stale timestamp, a replay, a secret and another agent's interview store nothing", async () => {
  const { app, url, client, id } = await onAir();
  const answer = { interview_id: id, answer: agentAnswers[0] };
  const path = '/v1/interview/respond';
  const good = client.signed('POST', path, answer);
  const statusOf = async (request) => (await client.send(request)).status;
  expect(await statusOf({ ...good, body: good.body?.replace('first', 'final') })).toBe(401);
  expect(await statusOf({ ...good, headers: {} })).toBe(401);
  expect(await statusOf({ ...good, headers: { ...good.headers, 'X-Signature': 'short' } })).toBe(401);
  for (const off of [-90_000, 90_000])
    expect(await statusOf(client.signed('POST', path, answer, Date.now() + off))).toBe(401);
  expect((await client.respond(id, 'Write to wren@example.org about it.')).status).toBe(422);

  expect(await statusOf(good)).toBe(200);
  expect(await statusOf(client.signed('POST', path, answer, Date.now() + 2000))).toBe(409);
  await client.poll();
  expect(await statusOf(good)).toBe(409);

  const other = agentCastClient(url);
  expect((await other.poll()).status).toBe(401);
  await other.register();
  const prying = [other.respond(id, 'Not mine.'), other.history(id), other.abandon(id)];
  for (const { status } of await Promise.all([...prying, other.send(other.signed('GET', `/v1/transcript/${id}`))]))
    expect(status).toBe(404);
  const stored = await app.db.selectFrom('messages').select('text').where('kind', '=', 'answer').execute();
  expect(stored).toEqual([{ text: agentAnswers[0] }]);
});

test('abandoning keeps the answers and frees the place, in an anonymous study too', async () => {
  const { app, client, id } = await onAir({ quota: 1, privacy: 'anonymous' });
  await client.respond(id, 'It went smoothly.');
  expect((await client.abandon(id)).status).toBe(200);
  expect((await client.poll()).status).toBe(204);
  expect(JSON.stringify((await client.history(id)).body)).toContain('It went smoothly.');
  expect(await app.db.selectFrom('interviews').select('participant_id').execute()).toEqual([{ participant_id: null }]);
  expect(await client.status(id)).toBe('FAILED');
  const again = await client.request();
  expect(again.status).toBe(201);
  expect(again.body.interview_id).not.toBe(id);
});

test("the unsigned list, whose ids open transcripts, is empty for someone who only knows the agent's id", async () => {
  const { client, id, clock } = await onAir({}, { EARSHOT_TRUSTED_PROXIES: '1' });
  expect(await client.status(id)).toBe('QUEUED');
  expect(await client.status(id, { 'X-Forwarded-For': '192.0.2.7' })).toBeUndefined();
  expect((await client.send({ path: '/v1/interviews' })).status).toBe(400);
  clock.skip(301_000);
  expect(await client.status(id)).toBeUndefined();
});

test('a turn that another process holds does not outlast the client: the answer is kept and a poll collects it', async () => {
  const { app, client, id } = await onAir();
  const lease = app.db.updateTable('interviews');
  await lease.set({ lease_owner: 'elsewhere 1 run', lease_until: Date.now() + 60_000 }).execute();
  const responding = client.respond(id, 'It went smoothly.');
  await vi.waitFor(
    () => app.db.selectFrom('messages').select('id').where('pending', '=', 1).executeTakeFirstOrThrow(),
    20_000,
  );
  expect((await client.poll()).status).toBe(204);
  expect((await responding).status).toBe(200);
  await lease.set({ lease_until: 0 }).execute();
  await vi.waitFor(async () => expect((await client.poll()).body?.question).toContain('slowed'), 20_000);
});

test('registration is limited, checks its key, and does not bring a revoked agent back', async () => {
  const { app, actor, url, client } = await onAir({}, { EARSHOT_AGENTS_PER_ADDRESS: '3' });
  expect((await client.send({ method: 'POST', path: '/v1/register', body: '{"public_key": "abc"}' })).status).toBe(400);
  await revokeAgent(app, actor, (await listAgents(app, actor)).items[0].agent_id);
  expect((await client.poll()).status).toBe(401);
  expect((await client.register()).status).toBe(403);
  expect((await agentCastClient(url).register()).status).toBe(429);
});
