// What each release stored must open in every later one. Add a pair of files for a new format; never change the old.
// A backup is a whole SQLite store, so each file is opened both in place and by restoring it.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { authenticate } from '../../src/features/access/keys.js';
import { verifyAnalysis } from '../../src/features/analysis/review/verify.js';
import { exportStudy } from '../../src/features/files/export/export.js';
import { restore } from '../../src/platform/app/backup.js';
import { unseal } from '../../src/platform/app/secrets.js';
import { scratchFolder, testApp } from '../support/app.js';
import { interviewWith } from '../support/study.js';

const folder = new URL('./stores/', import.meta.url);
const releases = readdirSync(folder).flatMap((file) => file.match(/^(.*)\.db\.gz$/)?.[1] ?? []);

test.each(releases)('the store of release %s opens whole', async (release) => {
  const { key, rows, exported } = JSON.parse(readFileSync(new URL(`${release}.json`, folder), 'utf8'));
  const home = scratchFolder();
  const file = join(home, 'earshot.db');
  writeFileSync(file, gunzipSync(readFileSync(new URL(`${release}.db.gz`, folder))));
  const restored = await testApp();
  expect(await restore(restored.app, file)).toMatchObject(rows);
  const { secret } = await restored.app.db.selectFrom('triggers').select('secret').executeTakeFirstOrThrow();
  expect(unseal(restored.app, secret)).toBe('a-fixture-secret');

  for (const { app } of [restored, await testApp({ EARSHOT_HOME: home, EARSHOT_DATABASE_URL: undefined })]) {
    const actor = await authenticate(app, key);
    expect(JSON.parse(String((await exportStudy(app, actor, 'stored', { format: 'json' })).body))).toMatchObject(
      exported,
    );
    expect((await verifyAnalysis(app, actor, 'stored')).ok).toBe(true);
    const finishing = ['The access requests.', 'Fewer forms.', '5'];
    expect((await interviewWith(app, restored.actor, 'stored', 'Fictional Di', finishing)).status).toBe('completed');
  }
});
