import { expect, test } from 'vitest';
import { layoutFaults } from '../scripts/check-imports.js';

test('a circle between folders is found, also one of types, of lazy imports or of three folders', () => {
  const faults = layoutFaults({
    'src/features/a/one.ts': "import type { B } from '../b/one.js';",
    'src/features/b/two.ts': "await import('../c/one.js');",
    'src/features/c/deep/two.ts': "export { a } from '../../a/two.js';",
  });
  expect(faults).toEqual([expect.stringMatching(/^A circle:\n.*a\/one.*\n.*b\/two.*\n.*c\/deep\/two.*$/)]);
});

test('an import from a higher layer, SQL in a surface and a file in no layer are found', () => {
  expect(layoutFaults({ 'src/platform/x.ts': "import '../features/a/one.js';" })).toEqual([
    expect.stringContaining('higher layer'),
  ]);
  expect(layoutFaults({ 'tools/x.ts': "app.db.selectFrom('keys')" })).toEqual([expect.stringContaining('has SQL')]);
  expect(layoutFaults({ 'src/helpers/x.ts': '' })).toEqual([expect.stringContaining('no layer')]);
  expect(layoutFaults({ 'src/features/a/x.ts': "import '../../platform/x.js'; db.selectFrom('keys')" })).toEqual([]);
});
