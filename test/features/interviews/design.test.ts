import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checkGuide } from '../../../src/features/design/check.js';
import { draftGuide } from '../../../src/features/design/draft-guide.js';
import { rehearse } from '../../../src/features/design/rehearse.js';
import { removePersona, savePersona } from '../../../src/features/studies/personas/library.js';
import { createStudy, previewStudy, updateStudy } from '../../../src/features/studies/studies.js';
import { getStudy } from '../../../src/features/studies/view.js';
import { packageRoot } from '../../../src/platform/package.js';
import { earshot, earshotJson } from '../../support/cli.js';
import { addStudy } from '../../support/study.js';
import { room, roomWithClaude } from './sitting.js';

const example = (name: string) => readFileSync(join(packageRoot, 'examples', name), 'utf8');

test('the guide check finds leading, double-barrelled and closed questions, and only those', async () => {
  const { spec } = await previewStudy(`
- Don't you agree that the new tool is better?
- What is your role and how do you use the data?
- Do you like your desk?
- Can you walk me through your morning?
- What do sales and marketing ask of you?
- Is there anything else we should know?`);
  const { issues, minutes } = checkGuide(spec);
  expect(issues.map(({ question_id, issue }) => `${question_id} ${issue}`)).toEqual([
    'q1 leading',
    'q2 double_barrelled',
    'q3 closed',
  ]);
  expect(minutes).toBe(14);
});

test('every ready study can be created, and passes the guide check', async () => {
  const { app, actor } = await room();
  const names = readdirSync(join(packageRoot, 'examples')).filter((name) => name.endsWith('.yaml'));
  expect(names.length).toBeGreaterThanOrEqual(6);
  for (const name of names) {
    await createStudy(app, actor, { guide: example(name) });
    expect([name, checkGuide((await previewStudy(example(name))).spec).issues]).toEqual([name, []]);
  }
});

test('a draft that fails the check is revised once, and reads back as a study', async () => {
  const drafts = ['Do you like it?', 'What: is it "like"?'];
  const { app, actor, model } = await roomWithClaude(() => ({
    json: { title: 'Desks', questions: [{ topic: 'Use', text: drafts.shift(), probes: [] }] },
  }));
  const { guide, check } = await draftGuide(app, actor, { goal: 'Learn how desks are used' });
  expect([check.issues, model.calls.length, model.rejected]).toEqual([[], 2, []]);
  expect((await previewStudy(guide)).spec).toMatchObject({
    goal: 'Learn how desks are used',
    questions: [{ text: 'What: is it "like"?' }],
  });
  await expect(draftGuide({ ...app, env: {} }, actor, { goal: 'Desks' })).rejects.toThrow('design_study');
});

test('a rehearsal asks everything, counts nowhere, and differs by persona', async () => {
  const { app, actor } = await room();
  const followUps = [];
  for (const persona of ['listener', 'pollster']) {
    const settings = { persona, quota: 1 };
    const { slug } = await createStudy(app, actor, {
      guide: example('customer-churn.yaml'),
      slug: persona,
      draft: true,
      settings,
    });
    const { interviews } = await rehearse(app, actor, slug);
    expect(interviews).toMatchObject(Array(5).fill({ status: 'completed', required: { asked: 6, total: 6 } }));
    expect((await getStudy(app, actor, slug)).interviews).toEqual({});
    followUps.push(interviews.reduce((sum, { follow_ups }) => sum + follow_ups, 0));
  }
  expect(followUps[0]).toBeGreaterThan(2 * (followUps[1] as number));
});

test('a study keeps its copy of a persona until it is saved again', async () => {
  const { app, actor, begin, join: sit } = await room();
  const save = (welcome: string) =>
    savePersona(app, actor, { key: 'own', name: 'Own', welcome, closing: 'Bye now.', probing: { most: 0 } });
  await save('First welcome.');
  const { study, first, say } = await begin(['How was it?'], { persona: 'own' });
  await save('Second welcome.');
  expect([first.message, (await sit(study, 'Ben')).first.message]).toEqual(
    Array(2).fill(expect.stringMatching(/AI.*First welcome/)),
  );
  await updateStudy(app, actor, study, {});
  await removePersona(app, actor, 'own');
  await updateStudy(app, actor, study, {});
  expect((await sit(study, 'Cy')).first.message).toContain('Second welcome.');
  expect((await say('Fine')).message).toBe('Bye now.');
});

test('a wrong persona or panel is refused with the remedy', async () => {
  const { app, actor } = await room();
  const panel = (...interviewers: object[]) => ({ panel: { interviewers } });
  for (const [fields, text] of [
    [{ persona: 'lissener' }, 'one of: researcher, listener'],
    [{ persona: { name: 'Dora', language: 'de' } }, "study's language"],
    [panel({ persona: 'analyst' }, { persona: 'analyst' }), 'same name'],
    [panel({ persona: 'analyst', topics: ['Tols'] }, { persona: 'listener' }), '"Tols"'],
    [panel({ persona: 'analyst', share: 70 }, { persona: 'listener', share: 50 }), 'at most 100'],
  ] as const) {
    await expect(addStudy(app, actor, fields)).rejects.toThrow(text);
  }
  await expect(savePersona(app, actor, { key: 'analyst', name: 'Mine' })).rejects.toThrow('built-in');
});

test('the terminal takes piped answers, and the same name resumes', async () => {
  const { app, actor, env } = await room();
  const questions = [
    { text: 'Which day?', type: 'single', options: ['Monday', 'Friday'], depth: 0 },
    { text: 'Why then?', depth: 0 },
  ];
  const { slug } = await addStudy(app, actor, { questions });
  const args = ['interview', slug, '--participant', 'Ada'];
  const first = await earshot(env, args, '\uFEFFyes\r\n\r\nthe second one\r\n');
  expect(first).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/1\) Monday\n2\) Friday.*Why then\?.*Paused/s),
  });
  const second = await earshot(env, [...args, '--json'], 'It is quiet\nleft over');
  expect(JSON.parse(second.stdout)).toMatchObject({ status: 'completed' });
  const answers = await app.db
    .selectFrom('messages')
    .select('text')
    .where('kind', 'in', ['answer', 'value'])
    .orderBy('seq')
    .execute();
  expect(answers).toEqual([{ text: 'the second one' }, { text: 'It is quiet' }]);
});

test('a persona that the CLI prints can be added under another key', async () => {
  const { env } = await room();
  const file = join(env.EARSHOT_HOME as string, 'mine.yaml');
  writeFileSync(file, (await earshot(env, ['persona', 'show', 'listener'])).stdout);
  expect(await earshotJson(env, ['persona', 'add', file, '--key', 'mine'])).toMatchObject({
    key: 'mine',
    style: 'empathetic',
    built_in: false,
  });
});
