import { join } from 'node:path';
import { packageRoot } from '../../../src/platform/package.js';
import type { Suite } from '../../support/suites.js';
import { rehearseFolder } from '../rehearsals.js';

export default { run: () => rehearseFolder(join(packageRoot, 'examples'), /\.yaml$/) } satisfies Suite;
