import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { localActor } from '../../../src/features/access/workspaces.js';
import { analyzeStudy } from '../../../src/features/analysis/runs/analyses.js';
import { exportStudy } from '../../../src/features/files/export/export.js';
import { importFiles } from '../../../src/features/files/import.js';
import { openApp } from '../../../src/platform/app/app.js';
import { awkwardTranscripts } from '../../features/files/awkward.js';
import type { Suite } from '../../support/suites.js';

/** Validates the REFI-QDA exports against the official schemas, which the data folder holds. Needs xmllint. */
export default {
  needsData: true,
  async run({ data = '' }) {
    const home = mkdtempSync(join(tmpdir(), 'earshot-'));
    const app = await openApp({ EARSHOT_HOME: home });
    const actor = await localActor(app);
    const check = async (format: 'qdpx' | 'qdc') => {
      const { body } = await exportStudy(app, actor, 'refi', { format });
      const [schema, input] =
        typeof body === 'string' ? ['Codebook.xsd', body] : ['Project.xsd', unzipSync(body)['project.qde']];
      // An invalid file makes xmllint fail, and the suite with it.
      execFileSync('xmllint', ['--noout', '--schema', join(data, 'refi-qda', schema), '-'], { input, stdio: 'pipe' });
      return 'valid';
    };
    try {
      const bytes = Buffer.from(JSON.stringify({ format: 1, interviews: awkwardTranscripts }));
      await importFiles(app, actor, 'refi', [{ name: 'awkward.json', bytes }]);
      const project_before_analysis = await check('qdpx');
      await analyzeStudy(app, actor, 'refi', { coder: 'local' });
      return { project_before_analysis, project: await check('qdpx'), codebook: await check('qdc') };
    } finally {
      await app.close();
      rmSync(home, { recursive: true });
    }
  },
} satisfies Suite;
