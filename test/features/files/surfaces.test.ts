import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { createKey } from '../../../src/features/access/keys.js';
import { apiClient } from '../../support/api.js';
import { freshEnv, testApp, testServer } from '../../support/app.js';
import { earshot, earshotJson } from '../../support/cli.js';
import { mcpInProcess } from '../../support/mcp.js';
import { xlsx } from './office.js';

test('the command line imports, says what is ambiguous, and exports', async () => {
  const env = await freshEnv();
  const path = (name: string) => join(env.EARSHOT_HOME as string, name);
  writeFileSync(path('call.txt'), 'Sam: Why?\nJo: It was slow.');
  expect(await earshot(env, ['import', 's', 'call.txt'])).toMatchObject({
    code: 1,
    stdout: '',
    stderr: expect.stringContaining('--interviewer NAME'),
  });
  expect(await earshotJson(env, ['import', 's', 'call.txt', '--interviewer', 'Sam'])).toMatchObject({
    interviews: 1,
    messages: 2,
  });
  expect(await earshotJson(env, ['export', 's', '--format', 'json'])).toMatchObject({
    format: 1,
    interviews: [
      { status: 'completed', messages: [{ role: 'interviewer' }, { role: 'participant', text: 'It was slow.' }] },
    ],
    analysis: null,
  });
  expect(await earshotJson(env, ['export', 's', '--out', 's.html'])).toMatchObject({ format: 'html' });
  expect(readFileSync(path('s.html'), 'utf8')).toContain('It was slow.');
});

test('preview shows the plan with its doubts, and a flag that a message recommends exists', async () => {
  const env = await freshEnv();
  const path = (name: string) => join(env.EARSHOT_HOME as string, name);
  writeFileSync(path('call.txt'), 'Sam: Why?\nJo: It was slow.');
  const { code, stdout } = await earshot(env, ['preview', 'call.txt']);
  expect(code).toBe(0);
  expect(stdout).toMatch(/Jo +participant +1 +in doubt +It was slow.*4 of 6 words kept.*--interviewer NAME/s);
  writeFileSync(path('guide.md'), iconv.encode('- Что вам мешает?\n- Почему?', 'windows-1251'));
  expect((await earshot(env, ['study', 'create', 'guide.md'])).stderr).toContain('--encoding');
  expect(await earshotJson(env, ['study', 'create', 'guide.md', '--encoding', 'windows-1251'])).toMatchObject({
    questions: [{ text: 'Что вам мешает?' }, { text: 'Почему?' }],
  });
});

test('an assistant imports text and reads a long export page by page', async () => {
  const { app, actor } = await testApp();
  const { call } = await mcpInProcess(app, actor);
  const long = '😀 slow'.repeat(6000);
  expect(await call('import_transcripts', { study: 's', content: `team,text\nSales,${long}` })).toMatchObject({
    interviews: 1,
  });
  const first = await call('export_study', { study: 's', format: 'csv' });
  const next = { study: 's', format: 'csv', cursor: first.next_cursor };
  const second = await call('export_study', next);
  expect(first.content + second.content).toContain(long);
  expect(second.next_cursor).toBeNull();
  await call('import_transcripts', { study: 's', content: 'Q: Why?\nA: Cost.' });
  await expect(call('export_study', next)).rejects.toThrow(/has changed/);
});

test('the API takes a workbook and sends a file', async () => {
  const { app, actor, url } = await testServer();
  const api = apiClient(url, (await createKey(app, actor, {})).key);
  const content_base64 = xlsx({ Sheet: [['text'], ['Mail jo@example.com']] }).toString('base64');
  expect(await api('POST', '/studies/s/imports', { files: [{ name: 'a.xlsx', content_base64 }] })).toMatchObject({
    status: 201,
    data: { interviews: 1 },
  });
  expect((await api('POST', '/studies/s/imports', { files: [{ name: 'a.csv' }] })).status).toBe(400);
  const preview = async (text: string) =>
    (await api('POST', '/studies/s/imports', { files: [{ name: 'a.xlsx', content_base64: text }], dry_run: true }))
      .status;
  const wrapped = content_base64.replace(/.{76}/g, '$&\r\n');
  const damaged = ['!', 'é', 'Ł'].map((sign) => `${content_base64.slice(0, 8)}${sign}${content_base64.slice(9)}`);
  expect(await Promise.all([wrapped, ...damaged].map(preview))).toEqual([201, 400, 400, 400]);
  const { headers, body } = await api('GET', '/studies/s/export?format=csv&redact=true');
  expect(headers.get('Content-Disposition')).toContain('s.csv');
  expect(body).toContain('Mail [email]');
});
