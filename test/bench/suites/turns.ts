import { fileURLToPath } from 'node:url';
import { startPostgres } from '../../../scripts/postgres.mjs';
import type { Env } from '../../../src/platform/settings/define.js';
import coreSettings from '../../../src/platform/settings/groups/core.js';
import { rounded } from '../../support/rig.js';
import type { Suite } from '../../support/suites.js';
import { earshotUnder, questions } from '../earshot-load.js';
import { slackLoad } from '../slack-load.js';

const peerFile = (name: string) => fileURLToPath(new URL(`../peers/${name}.mjs`, import.meta.url));

/** The figures for one wait before replying. The worse of the two databases counts. */
async function withWait(load, postgresUrl: string, floorMs: number, env: Env) {
  const [sqlite, postgres] = [await earshotUnder(load, { env }), await earshotUnder(load, { env, postgresUrl })];
  const earshot_p95_ms = Math.max(sqlite.p95_ms, postgres.p95_ms);
  return {
    earshot_p95_ms,
    lost: sqlite.lost + postgres.lost,
    doubled: sqlite.doubled + postgres.doubled,
    ratio_to_floor: rounded(earshot_p95_ms / floorMs, 3),
    runs: { sqlite, postgres },
  };
}

/**
 * The aims are for no wait before replying, since neither the floor nor the peer has one. `default_wait` shows what
 * people get without that setting; `--wait=0` leaves it out. `--people=N` changes the load from 1,000 open interviews.
 */
export function turnsSuite(modelMs: number, mostRatio: number): Suite {
  return {
    async run({ flags }) {
      const postgres = await startPostgres({ durable: true });
      const load = await slackLoad(Number(flags.people ?? 1000), modelMs);
      const bot = (name: string, env = {}) => {
        console.error(`${name}, with a model that takes ${modelMs} ms`);
        return load.measure([peerFile(name)], env, ['hello', 'yes'], questions.length);
      };
      try {
        const floor = await bot('floor');
        const peer = await bot('chat-sdk', { EARSHOT_DATABASE_URL: postgres.url });
        const { runs, ...ours } = await withWait(load, postgres.url, floor.p95_ms, { EARSHOT_BURST_MS: '0' });
        const default_wait =
          flags.wait === '0'
            ? undefined
            : { wait_ms: coreSettings({}).EARSHOT_BURST_MS, ...(await withWait(load, postgres.url, floor.p95_ms, {})) };
        return {
          model_ms: modelMs,
          wait_ms: 0,
          floor_p95_ms: floor.p95_ms,
          peer_p95_ms: peer.p95_ms,
          ...ours,
          runs: { floor, peer, ...runs },
          default_wait,
        };
      } finally {
        load.close();
        postgres.stop();
      }
    },
    aims: ({ ratio_to_floor, earshot_p95_ms, peer_p95_ms, runs, lost, doubled, default_wait: waiting }) => ({
      [`a p95 of at most ${mostRatio} times the floor's`]: ratio_to_floor <= mostRatio,
      "a p95 no worse than the peer's": earshot_p95_ms <= peer_p95_ms,
      'under 500 MB': Math.max(runs.sqlite.memory_mb, runs.postgres.memory_mb) < 500,
      'nothing lost or doubled': lost + doubled + (waiting ? waiting.lost + waiting.doubled : 0) === 0,
    }),
  };
}
