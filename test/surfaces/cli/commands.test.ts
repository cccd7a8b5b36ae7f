import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { freePort } from '../../../scripts/postgres.mjs';
import { fakeAnthropic } from '../../fakes/anthropic.js';
import { claudeInterviewer } from '../../fakes/claude-interviewer.js';
import { apiClient } from '../../support/api.js';
import { freshEnv } from '../../support/app.js';
import { bin, earshot, earshotJson } from '../../support/cli.js';

test('a guide file becomes a study, and its text cannot steer the terminal', async () => {
  const env = await freshEnv();
  writeFileSync(
    join(`${env.EARSHOT_HOME}`, 'exit-talks.txt'),
    Buffer.from('\uFEFF- Why \x1b[2Jleave?\r\n  - Since when?\r\n', 'utf16le'),
  );
  const made = await earshotJson(env, ['study', 'create', 'exit-talks.txt', '--set', 'minutes=5']);
  expect(made).toMatchObject({
    slug: 'exit-talks',
    title: 'Exit talks',
    settings: { minutes: 5 },
    questions: [{ probes: ['Since when?'] }],
  });
  expect((await earshot(env, ['study', 'show', 'exit-talks'])).stdout).toContain('1. Why [2Jleave?');
});

test('a failure is one sentence on stderr, with no stack and no password', async () => {
  const env = await freshEnv();
  const down = { EARSHOT_DATABASE_URL: `postgres://earshot:hunter2@127.0.0.1:${await freePort()}/x` };
  for (const [extra, args, cause] of [
    [{}, ['study', 'create', 'missing.md'], 'no such file'],
    [{}, ['study', 'show', 'nope'], 'no study "nope"'],
    [down, ['study', 'list'], 'EARSHOT_DATABASE_URL'],
    [{ EARSHOT_PORT: 'x' }, ['doctor', '--json'], 'EARSHOT_PORT'],
  ] as const) {
    const { code, stderr } = await earshot({ ...env, ...extra }, [...args]);
    expect([code, stderr]).toEqual([1, expect.stringMatching(/^earshot: .*\n$/)]);
    expect(stderr).toContain(cause);
    expect(stderr).not.toContain('hunter2');
  }
});

test('serve opens the sample, refuses a port in use, reports its health, and drains on SIGTERM', async () => {
  let release = () => {};
  const held = new Promise<void>((resolve) => {
    release = resolve;
  });
  const model = await fakeAnthropic((asked) => held.then(() => claudeInterviewer()(asked)));
  onTestFinished(model.close);
  const env = await freshEnv(model.env);
  const server = spawn(process.execPath, [bin, 'serve', '--sample', '--port', '0'], { env, cwd: env.EARSHOT_HOME });
  onTestFinished(() => void server.kill('SIGKILL'));
  const printed = String(await once(server.stdout, 'data'));
  const [url = '', port = ''] = printed.match(/http:\/\/127\.0\.0\.1:(\d+)/) ?? [];
  expect(printed).toContain(`${url}/study/sample/start`);
  expect(await earshot(env, ['serve', '--port', port])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('already in use'),
  });
  expect((await earshotJson(env, ['dashboard'])).url).toContain(url);
  expect((await fetch(`${url}/readyz`)).status).toBe(200);
  expect((await fetch(`${url}/metrics`, { headers: { 'X-Forwarded-For': 'someone' } })).status).toBe(401);

  const api = apiClient(url, (await earshotJson(env, ['key', 'create'])).key);
  const { interview_id } = (await api('POST', '/studies/sample/interviews', { consent: true })).data;
  expect(await (await fetch(`${url}/metrics`)).text()).toMatch(
    /earshot_turn_seconds_count\{.*\} 1[\s\S]*earshot_open_interviews 1/,
  );
  const answering = api('POST', `/interviews/${interview_id}/messages`, {
    text: 'It was busy, and everyone was very kind to me.',
  });
  await vi.waitFor(() => expect(model.calls).toHaveLength(1), 20_000);
  server.kill('SIGTERM');
  await vi.waitFor(() => expect(fetch(`${url}/healthz`)).rejects.toThrow(), 20_000);
  release();
  expect((await answering).data.question_id).toBe('q2');
  expect(await once(server, 'exit')).toEqual([0, null]);
});

test('the demo runs a study over MCP and writes a report of fictional participants', async () => {
  const env = await freshEnv();
  const { report, analysis } = await earshotJson(env, ['demo']);
  const script = readFileSync(new URL('../../../assets/demo/participants.yaml', import.meta.url), 'utf8');
  expect(analysis.findings.length).toBeGreaterThan(4);
  for (const { quote } of analysis.units) expect(script).toContain(quote);
  expect(readFileSync(report, 'utf8')).toContain('Fictional engineer');
  expect(await earshotJson(env, ['study', 'list'])).toEqual([]);
});
