import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import type { App } from '../../../src/platform/app/app.js';
import { testApp } from '../../support/app.js';
import { addStudy, interviewWith } from '../../support/study.js';

/** The known people, and on SQLite every byte of its files. */
async function kept(app: App) {
  await app.idle();
  const people = await app.db.selectFrom('participants').select('name').execute();
  const files = readdirSync(app.home).filter((name) => name.startsWith('earshot.db'));
  // Read by a child process, since closing a database file here would drop this process's locks on it.
  const options = { cwd: app.home, encoding: 'latin1', maxBuffer: 2 ** 28 } as const;
  return JSON.stringify(people) + (files.length > 0 ? execFileSync('cat', files, options) : '');
}

test('the end of an anonymous interview takes the name out of the write-ahead log too', async () => {
  const { app, actor } = await testApp();
  await addStudy(app, actor, { privacy: 'anonymous' });
  await interviewWith(app, actor, 'onboarding', 'Zorbalina', ['Hectic, but friendly.']);
  expect((await kept(app)).includes('Zorbalina')).toBe(true);
  await interviewWith(app, actor, 'onboarding', 'Zorbalina', ['The laptop came late.', 'A buddy from day one.']);
  expect((await kept(app)).includes('Zorbalina')).toBe(false);
});
