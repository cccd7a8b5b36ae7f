import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { askStudy } from '../../../src/features/analysis/ask/ask.js';
import { recall } from '../../../src/features/analysis/recall/recall.js';
import { getReport } from '../../../src/features/analysis/report/report.js';
import { addNote, editFinding, recordCheck } from '../../../src/features/analysis/review/annotate.js';
import { codePassage } from '../../../src/features/analysis/review/recode.js';
import { analyzeStudy } from '../../../src/features/analysis/runs/analyses.js';
import { deleteAnswer, editAnswer } from '../../../src/features/interviews/transcripts/revise.js';
import { ensureParticipant } from '../../../src/features/participants/identity.js';
import { erase } from '../../../src/features/privacy/erase-request.js';
import type { App } from '../../../src/platform/app/app.js';
import { interviewWith } from '../../support/study.js';
import {
  everyone,
  expectTraceable,
  messageWith,
  modelThat,
  said,
  study,
  studyWith,
  themeWith,
  unitWith,
} from './support.js';

/** Every row of every table, and on SQLite also every byte of its files. */
async function everythingIn(app: App) {
  await app.idle();
  const tables = (await app.db.introspection.getTables()).filter(({ schema }) => schema !== 'pgboss');
  const rows = await Promise.all(tables.map(({ name }) => app.db.selectFrom(name).selectAll().execute()));
  // Read by a child process, since closing a database file here would drop this process's locks on it.
  const files = readdirSync(app.home)
    .filter((name) => name.startsWith('earshot.db'))
    .map((name) => join(app.home, name));
  const bytes = files.length > 0 ? execFileSync('cat', files, { encoding: 'latin1', maxBuffer: 2 ** 28 }) : '';
  return (JSON.stringify(rows) + bytes).toLowerCase();
}

const secret = [
  'The zeppelin with my laptop on board never landed.',
  'Xylophone lessons with Quentin ate up my mornings.',
  'Cancel the xylophone lessons with Quentin.',
];

test("erasing a participant leaves none of their words in any coder's run, the index or the files", async () => {
  const model = await modelThat((reply) => {
    for (const category of reply.categories ?? [])
      if (category.name === 'On laptop') category.name = 'Laptops by zeppelin';
    return undefined;
  });
  const { app, actor } = await studyWith(everyone, { interviewer: 'guided' }, model.env);
  await ensureParticipant(app, app.db, 'default', { channel: 'test', external_id: 'Gil', email: 'gil@example.org' });
  await interviewWith(app, actor, study, 'Gil', secret);
  const runs = [await analyzeStudy(app, actor, study, { coder: 'local' }), await analyzeStudy(app, actor, study)];
  expect(runs.map((run) => themeWith(run, 'no laptop').strength)).toEqual(['strong', 'strong']);
  expect(runs[0].categories.map(({ name }) => name).join()).toMatch(/xylophone/i);
  await askStudy(app, actor, study, { question: 'Did the laptop go by zeppelin?', save: true });
  const { id: finding_id } = themeWith(runs[1], 'no laptop');
  await editFinding(app, actor, study, { finding_id, description: 'One went by zeppelin.' });
  await recordCheck(app, actor, study, { of: finding_id });
  await addNote(app, actor, study, { text: 'Ask Quentin about this.' });
  await addNote(app, actor, study, { text: 'An airship story', on: unitWith(runs[1], 'zeppelin').id });
  await codePassage(app, actor, study, {
    message_id: unitWith(runs[1], 'Xylophone').message_id,
    quote: 'Xylophone lessons',
    category: 'Music',
  });
  expect((await recall(app, actor, { query: 'zeppelins' })).results).toHaveLength(1);
  expect(await everythingIn(app)).toContain('zeppelin');

  await expect(erase(app, { ...actor, scopes: ['interviews:read'] }, 'gil@example.org')).rejects.toMatchObject({
    code: 'forbidden',
  });
  expect(await erase(app, actor, 'Gil@example.org')).toEqual({ interviews: 1 });
  expect((await everythingIn(app)).match(/zeppel|xylophon|quentin|airship|gil@/g)).toBeNull();
  expect((await recall(app, actor, { query: 'zeppelin' })).results).toEqual([]);
  for (const { id } of runs) {
    const report = await getReport(app, actor, study, id);
    await expectTraceable(app, report);
    expect(themeWith(report, 'no laptop')).toMatchObject({
      people: 3,
      strength: 'moderate',
      title: expect.stringMatching(/laptop/i),
    });
  }
});

test('"forget me" takes the words out of a finished analysis too', async () => {
  const { app, actor } = await studyWith();
  await interviewWith(app, actor, study, 'Gil', secret.slice(0, 2));
  expect(unitWith(await analyzeStudy(app, actor, study), 'zeppelin')).toBeDefined();
  await interviewWith(app, actor, study, 'Gil', ['forget me']);
  expect(await everythingIn(app)).not.toMatch(/zeppel|xylophon/);
});

test('an edit moves the quotes that are still there, and drops the rest along with their echoes', async () => {
  const model = await modelThat();
  const gil = said(['Quentin shouted at me on the first day. My laptop had a broken screen for a week.']);
  gil.messages.push({ role: 'interviewer', text: 'I am sorry that Quentin did that. What slowed you down?' });
  const { app, actor } = await studyWith([...everyone, gil], {}, model.env);
  const before = await analyzeStudy(app, actor, study);
  await recall(app, actor, { query: 'Quentin' });
  const { id } = await messageWith(app, 'Quentin');
  await editAnswer(app, id, '😀 Mostly fine. My laptop had a broken screen for a week.');
  const after = await getReport(app, actor, study);
  await expectTraceable(app, after);
  expect(unitWith(after, 'broken screen')).toMatchObject({ id: unitWith(before, 'broken screen').id, start: 15 });
  expect(after.totals).toMatchObject({ units: before.totals.units - 1, new_answers: 1 });
  expect(await everythingIn(app)).not.toContain('quentin');
  expect((await recall(app, actor, { query: 'mostly fine' })).results[0].message_id).toBe(id);
  await deleteAnswer(app, id);
  expect(themeWith(await getReport(app, actor, study), 'no laptop').people).toBe(3);
});

test('an edit reads a structured answer again', async () => {
  const { app, actor } = await studyWith([], {
    questions: [{ text: 'How likely are you to recommend us?', type: 'nps' }],
  });
  await interviewWith(app, actor, study, 'Gil', ['3']);
  const { id } = await messageWith(app, '3');
  const edited = async (text: string) => {
    await editAnswer(app, id, text);
    const { kind, meta } = await messageWith(app, text);
    return [kind, JSON.parse(meta).value];
  };
  expect(await edited('9')).toEqual(['value', 9]);
  expect(await edited('I would rather talk about the food')).toEqual(['answer', undefined]);
  expect(await edited('8, because the team is lovely')).toEqual(['answer', 8]);
});

test('erasing someone who never answered removes their address from the files too', async () => {
  const { app, actor } = await studyWith([]);
  await ensureParticipant(app, app.db, 'default', { channel: 'test', external_id: 'Gil', email: 'gil@example.org' });
  expect(await erase(app, actor, 'gil@example.org')).toEqual({ interviews: 0 });
  expect(await everythingIn(app)).not.toContain('gil@');
});
