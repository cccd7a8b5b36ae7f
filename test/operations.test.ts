// An option is never dropped silently: each surface honours it, refuses it by name or warns of it.

import { Command } from 'commander';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { createKey } from '../src/features/access/keys.js';
import { operations } from '../src/operations.js';
import { operation } from '../src/platform/operation/operation.js';
import { inputOn } from '../src/platform/operation/perform.js';
import { addOperations } from '../src/surfaces/cli/operations.js';
import { fieldsOfRoute, routes } from '../src/surfaces/http/api/routes.js';
import { tools } from '../tools/catalogue.js';
import { describeCommands } from './release/describe.js';
import { apiClient } from './support/api.js';
import { testServer } from './support/app.js';
import { earshot } from './support/cli.js';
import { mcpInProcess } from './support/mcp.js';
import { addStudy } from './support/study.js';

const talk = 'Interviewer: Who helped?\nParticipant: Quentin Zorn helped me, at quentin@example.com.';

async function setUp() {
  const { app, actor, url, env } = await testServer();
  const { key } = await createKey(app, actor);
  return { app, actor, env, url, key, api: apiClient(url, key), ...(await mcpInProcess(app, actor, ['all'])) };
}

test('no two operations share a tool, a route or a command, unless a flag chooses between them', () => {
  const commands = Object.values(operations).flatMap(({ command = [] }) =>
    [command].flat().map(({ usage, chosenBy }) => `${usage.replace(/ [<[].*/, '')} ${chosenBy}`),
  );
  for (const names of [tools.map(({ form }) => form.name), routes.map(({ at }) => at.replace(/:\w+/g, ':')), commands])
    expect(names.filter((name, at) => names.indexOf(name) !== at)).toEqual([]);
});

test("each parameter of a path, and each argument of a command, is a field of its operation's input", () => {
  for (const route of routes)
    expect(Object.keys(fieldsOfRoute(route).properties ?? {})).toEqual(
      expect.arrayContaining(route.path.match(/(?<=:)\w+/g) ?? []),
    );
  for (const each of Object.values(operations))
    for (const form of [each.command ?? []].flat())
      expect(Object.keys(inputOn(each, form).shape)).toEqual(
        expect.arrayContaining(form.usage.match(/(?<=[<[])\w+/g) ?? []),
      );
});

test('over MCP, an import honours dry_run and privacy, and fields that the list does not describe', async () => {
  const { call } = await setUp();
  const input = { study: 'talks', content: talk, privacy: 'anonymous', title: 'Fictional talks' };
  expect(await call('import_transcripts', { ...input, dry_run: true })).toMatchObject({ interviews: 1 });
  expect((await call('list_studies')).items).toEqual([]);
  expect(await call('import_transcripts', input)).not.toHaveProperty('warnings');
  expect(await call('get_study', { study: 'talks' })).toMatchObject({ privacy: 'anonymous', title: 'Fictional talks' });
});

test('over MCP, an export honours redact and redact_names', async () => {
  const { call } = await setUp();
  await call('import_transcripts', { study: 'talks', content: talk });
  const exported = async (more) => (await call('export_study', { study: 'talks', format: 'csv', ...more })).content;
  expect(await exported({})).toContain('Quentin Zorn helped me, at quentin@example.com');
  expect(await exported({ redact: true, redact_names: ['Quentin Zorn'] })).not.toMatch(/quentin|zorn/i);
});

test('a study setting counts at the top of a request too, and a contradiction is refused by name', async () => {
  const { api, call } = await setUp();
  const made = await api('POST', '/studies', { guide: 'Why?', slug: 'a', privacy: 'anonymous', retention_days: 30 });
  expect([made.status, made.data.privacy, made.data.settings.retention_days]).toEqual([201, 'anonymous', 30]);
  expect((await call('create_study', { guide: 'Why?', slug: 'b', privacy: 'named' })).privacy).toBe('named');
  expect((await call('update_study', { study: 'b', privacy: 'anonymous' })).privacy).toBe('anonymous');
  expect((await api('POST', '/studies?privacy=anonymous', { guide: 'Why?' })).data.privacy).toBe('anonymous');
  const both = await api('POST', '/studies', { guide: 'Why?', privacy: 'anonymous', settings: { privacy: 'named' } });
  expect([both.status, both.body.error.message]).toEqual([400, expect.stringContaining('"privacy" is given twice')]);
});

test('an unknown key comes back as a warning on every surface, at any depth', async () => {
  const { api, call, url, key } = await setUp();
  const files = [{ name: 'talk.txt', content: talk, charset: 'utf-8' }];
  const { body } = await api('POST', '/studies/talks/imports', { files, dryRun: false });
  expect(body.meta.warnings).toEqual([
    expect.stringContaining('"files.charset" is not an option'),
    '"dryRun" is not an option, and was ignored. Did you mean "dry_run"?',
  ]);
  expect((await api('GET', '/studies?colour=red')).body.meta.warnings).toEqual([expect.stringContaining('"colour"')]);
  expect((await api('GET', '/studies')).body.meta).not.toHaveProperty('warnings');
  expect((await call('list_studies', { colour: 'red' })).warnings).toEqual([expect.stringContaining('"colour"')]);
  await expect(call('get_study', { slug: 'talks' })).rejects.toThrow(/"slug" is not an option.*study:/);
  const download = await fetch(`${url}/api/v1/studies/talks/export?table=interviews&gr%C3%BCn%0A=1`, {
    headers: { Authorization: `Bearer ${key}` },
  });
  expect(download.headers.get('X-Warnings')).toMatch(/"gr\?n\\n" is not an option.*"table" was ignored/);
});

test('the CLI refuses a flag that does not go with the others, and warns of one that has no effect', async () => {
  const { app, actor, env } = await setUp();
  const { slug } = await addStudy(app, actor);
  expect(await earshot(env, ['invite', slug, '--list', '--send'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('--send does not go with --list'),
  });
  expect((await earshot(env, ['invite', slug, 'a@example.com', '--list'])).stderr).toContain(
    '"a@example.com" does not go with --list',
  );
  expect((await earshot(env, ['study', 'list', '--colour'])).stderr).toContain("unknown option '--colour'");
  expect(await earshot(env, ['export', slug, '--format', 'json', '--table', 'interviews'])).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('"table" was ignored'),
  });
});

test('a declaration alone gives a command with flags for its fields', async () => {
  const count = operation({
    summary: 'Counts.',
    scopes: ['studies:read'],
    effect: 'read',
    input: z.object({ study: z.string(), by_round: z.boolean().optional(), limit: z.int().default(3) }),
    output: z.object({}),
    run: async () => ({}),
    command: { usage: 'tally answers <study>' },
  });
  const program = new Command('earshot');
  addOperations(program, '', [count]);
  expect(describeCommands(program)['earshot tally answers']).toEqual(['argument 1', '--by-round', '--limit VALUE']);
});
