import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { startPostgres } from '../../../scripts/postgres.mjs';
import { createKey } from '../../../src/features/access/keys.js';
import { importFiles } from '../../../src/features/files/import.js';
import { apiClient } from '../../support/api.js';
import { rounded } from '../../support/rig.js';
import type { Suite } from '../../support/suites.js';
import { earshotUnder } from '../earshot-load.js';
import { slackLoad } from '../slack-load.js';

/** The load of `turns`, alone and while the same server runs the `local` coder on the 125 real interviews. */
export default {
  needsData: true,
  async run({ data, flags }) {
    const postgres = await startPostgres({ durable: true });
    const load = await slackLoad(Number(flags.people ?? 1000));
    async function compare(postgresUrl?: string) {
      // The wait before a reply would hide any delay that is shorter than it.
      const env = { EARSHOT_BURST_MS: '0' };
      const alone = await earshotUnder(load, { postgresUrl, env });
      const statuses: string[] = [];
      const prepare = async ({ app, actor }, url) => {
        await importFiles(app, actor, 'real', [
          { name: 'creatives.csv', bytes: readFileSync(join(data, 'interviews/creatives.csv')) },
        ]);
        const api = apiClient(url, (await createKey(app, actor)).key);
        // Asking again joins the run under way, or starts another if it has finished.
        return async () =>
          void statuses.push((await api('POST', '/studies/real/analyses', { coder: 'local' })).data.status);
      };
      const beside = await earshotUnder(load, { postgresUrl, env, prepare });
      if (statuses.some((status) => status !== 'running'))
        throw new Error(`No analysis ran beside the load: ${statuses}`);
      const { p95_ms, lost, doubled, memory_mb } = beside;
      return {
        alone_p95_ms: alone.p95_ms,
        beside_p95_ms: p95_ms,
        ratio: rounded(p95_ms / alone.p95_ms, 3),
        lost,
        doubled,
        memory_mb,
      };
    }
    try {
      return { sqlite: await compare(), postgres: await compare(postgres.url) };
    } finally {
      load.close();
      postgres.stop();
    }
  },
  aims: ({ sqlite, postgres }) => ({
    'at most 1.10 times the p95 without an analysis': Math.max(sqlite.ratio, postgres.ratio) <= 1.1,
    'nothing lost or doubled': sqlite.lost + sqlite.doubled + postgres.lost + postgres.doubled === 0,
  }),
} satisfies Suite;
