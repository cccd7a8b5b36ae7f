import { expect, onTestFinished, test } from 'vitest';
import { z } from 'zod';
import { analyzeStudy } from '../../../src/features/analysis/runs/analyses.js';
import { askModel } from '../../../src/platform/models/ask.js';
import { fakeAnthropic } from '../../fakes/anthropic.js';
import { fakeBedrock, fakeVertex } from '../../fakes/claude-clouds.js';
import { claudeInterviewer } from '../../fakes/claude-interviewer.js';
import { codingModel } from '../../fakes/coding-model.js';
import { fakeOpenAi } from '../../fakes/openai.js';
import { everyone, expectTraceable, said, study, studyWith } from '../../features/analysis/support.js';
import { full, room } from '../../features/interviews/sitting.js';
import { testApp } from '../../support/app.js';

type Script = Parameters<typeof fakeAnthropic>[0];
const kinds = ['openai', 'vllm', 'llama.cpp', 'ollama', 'careless', 'bare'] as const;
const claudes = { anthropic: fakeAnthropic, bedrock: fakeBedrock, vertex: fakeVertex };
const servers = [...Object.keys(claudes), ...kinds];

async function start(kind, script: Script) {
  const server = await (claudes[kind]?.(script) ?? fakeOpenAi(script, { kind }));
  onTestFinished(server.close);
  return server;
}

test.each(servers)('a reply from %s is read whole or streamed', async (kind) => {
  const { env } = await start(kind, () => ({ json: { word: 'a } and a ``` in "quotes"' } }));
  const { app } = await testApp(env);
  const schema = z.object({ word: z.string(), count: z.number().int().optional() });
  const ask = {
    workspaceId: 'default',
    lane: 'live',
    system: 'Say.',
    prompt: 'lone \uD83D',
    schema,
    maxTokens: 99,
  } as const;
  const seen: string[] = [];
  const replies = [await askModel(app, ask), await askModel(app, { ...ask, onText: (text) => seen.push(text) })];
  expect(replies.map(({ value }) => value.word)).toEqual(Array(2).fill('a } and a ``` in "quotes"'));
  expect(replies[0].usage.output_tokens).toBeGreaterThan(5);
  expect(seen.length).toBeGreaterThan(2);
  expect(seen.filter((text) => !JSON.stringify(replies[0].value).startsWith(text.trim()))).toEqual([]);
});

test.each(servers)('a whole interview runs on %s', async (kind) => {
  const { env } = await start(kind, claudeInterviewer());
  const { begin } = await room(env);
  const { sayAll, stored } = await begin([
    'How was your first week?',
    'What slowed you down?',
    'What would you change?',
  ]);
  const replies = await sayAll('Busy', full, full, full);
  expect([replies[0].kind, replies.at(-1).finished]).toEqual(['probe', true]);
  const turns = (await stored('interviewer')).slice(2);
  expect(turns.map(({ produced_by, meta }) => [produced_by === 'guided', meta.fallback])).toEqual(
    Array(4).fill([false, undefined]),
  );
});

test.each(servers)('a whole analysis runs on %s', async (kind) => {
  const { env } = await start(kind, (asked) => ({ json: codingModel(asked) }));
  const { app, actor } = await studyWith(everyone, {}, env);
  const report = await analyzeStudy(app, actor, study);
  await expectTraceable(app, report);
  expect(report.coder).not.toBe('local');
  expect(report.findings.some(({ title }) => /laptop/i.test(title))).toBe(true);
});

test('answers that fill an 8,000-token context twice over are all coded, and no prompt is truncated', async () => {
  const server = await start('careless', (asked) => ({ json: codingModel(asked) }));
  const subjects = ['laptop', 'wiki', 'buddy', 'meeting'];
  const people = Array.from({ length: 80 }, (_, at) =>
    said([
      `On day ${at} the ${subjects[at % 4]} was the trouble${', and it went on for longer than anyone had said'.repeat(17)}.`,
    ]),
  );
  const { app, actor } = await studyWith(people, {}, server.env);
  const report = await analyzeStudy(app, actor, study);
  await expectTraceable(app, report);
  expect(new Set(report.units.filter(({ category_id }) => category_id).map(({ message_id }) => message_id)).size).toBe(
    80,
  );
  expect(report.findings.length).toBeGreaterThanOrEqual(4);
  expect(server.calls.filter(({ truncated }) => truncated)).toEqual([]);
});
