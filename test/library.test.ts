import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { createEarshot, EarshotError } from '../src/index.js';
import { packageRoot } from '../src/platform/package.js';
import { freshEnv, scratchFolder } from './support/app.js';

test('a method fails with a code and a remedy, warns of unknown keys, and takes a file as bytes', async () => {
  const earshot = await createEarshot({ env: await freshEnv() });
  onTestFinished(earshot.close);
  const missing = await earshot.getStudy({ study: 'nope' }).catch((error) => error);
  expect([missing instanceof EarshotError, missing.code]).toEqual([true, 'not_found']);
  await expect(earshot.getStudy('nope')).rejects.toThrow('expected an object');
  await expect(createEarshot({ folder: 'x' })).rejects.toThrow('folder');
  const content = Buffer.from('\uFEFFInterviewer: Why?\nParticipant: Für später.', 'utf16le');
  const result = await earshot.importTranscripts({ study: 'talks', files: [{ name: 'a.txt', content }], sheets: 1 });
  expect(result).toMatchObject({ interviews: 1, warnings: [expect.stringContaining('"sheets"')] });
  expect((await earshot.exportStudy({ study: 'talks', format: 'csv' })).body).toContain('Für später.');
});

test("the manual's example runs from another folder, and the types reject a wrong call", () => {
  const cwd = scratchFolder();
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(packageRoot, join(cwd, 'node_modules/earshot'), 'junction');
  const [, example] = readFileSync(join(packageRoot, 'docs/library.md'), 'utf8').match(/```js\n(.*?)```/s);
  writeFileSync(join(cwd, 'example.mjs'), example);
  const run = (...args: string[]) => execFileSync(process.execPath, args, { cwd, encoding: 'utf8', env: {} });
  expect(run('example.mjs')).toMatch(/laptop/i);

  const wrong = [
    'await earshot.getStudy({ slug: "x" });',
    '(await earshot.listStudies()).items[0].colour;',
    'earshot.nothing();',
  ];
  writeFileSync(join(cwd, 'typed.mts'), [example, ...wrong.map((line) => `// @ts-expect-error\n${line}`)].join('\n'));
  const tsc = join(packageRoot, 'node_modules/typescript/bin/tsc');
  expect(
    run(tsc, '--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext', '--target', 'es2022', 'typed.mts'),
  ).toBe('');
});
