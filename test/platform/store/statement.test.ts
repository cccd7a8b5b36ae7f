import { expect, test } from 'vitest';
import { rowsOf, statement } from '../../../src/platform/store/statement.js';
import { testApp } from '../../support/app.js';
import { addStudy } from '../../support/study.js';

test('a statement is built once for each shape, and every call gets its own values', async () => {
  const { app, actor } = await testApp();
  for (const title of ['One', "Two's"]) await addStudy(app, actor, { title });
  let built = 0;
  const find = statement((db, { where, others }: { where: { title: string }; others?: boolean }) => {
    built++;
    return db
      .selectFrom('studies')
      .select('title')
      .where('title', others ? '!=' : '=', where.title);
  });
  const titles = async (title: string, others?: boolean) =>
    (await rowsOf(app.dialect, app.db, find({ where: { title }, others }))).map((row) => row.title);
  expect([await titles('One'), await titles("Two's"), await titles('Three'), built]).toEqual([
    ['One'],
    ["Two's"],
    [],
    1,
  ]);
  expect([await titles('One', true), await titles("Two's", true), built]).toEqual([["Two's"], ['One'], 2]);
});

test('a statement that computes with a value fails, so that it cannot keep the first one', async () => {
  const { app } = await testApp();
  const find = statement((db, { slug }: { slug: string }) =>
    db.selectFrom('studies').select('id').where('slug', 'like', `${slug}%`),
  );
  await expect(rowsOf(app.dialect, app.db, find({ slug: 'a' }))).rejects.toThrow(TypeError);
});
