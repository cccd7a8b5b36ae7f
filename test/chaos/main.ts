// npm run chaos -- [--short] [--seed N] [--only sqlite|postgres] [--channel slack|discord|mcp] [--json]
import { parseArgs } from 'node:util';
import { stringify } from 'yaml';
import { startPostgres } from '../../scripts/postgres.mjs';
import { storm } from './storm.js';

const { values: flags } = parseArgs({
  options: {
    short: { type: 'boolean' },
    json: { type: 'boolean' },
    seed: { type: 'string', default: '1' },
    only: { type: 'string' },
    channel: { type: 'string' },
  },
});
const channels = ['slack', 'discord', 'mcp'].filter((name) => name === (flags.channel ?? name));
if (channels.length === 0) throw new Error('--channel is slack, discord or mcp.');

// The seed fixes the series of choices; which message meets which fault still depends on timing.
let state = Number(flags.seed) >>> 0;
function random() {
  state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
  return state / 2 ** 32;
}

const runs: Record<string, Awaited<ReturnType<typeof storm>>> = {};
if (flags.only !== 'sqlite') {
  const postgres = await startPostgres();
  const size = flags.short ? { answers: 500, kills: 4 } : { answers: 7000, kills: 36 };
  runs.postgres = await storm({
    ...size,
    servers: 3,
    channels,
    random,
    postgres: { ...postgres, crashes: flags.short ? 1 : 4 },
  }).finally(postgres.stop);
}
if (flags.only !== 'postgres') {
  runs.sqlite = await storm({
    ...(flags.short ? { answers: 300, kills: 2 } : { answers: 3000, kills: 16 }),
    servers: 1,
    channels,
    random,
  });
}

const sum = (figure: 'answers' | 'follow_ups' | 'kills' | 'lost' | 'doubled' | 'stuck') =>
  Object.values(runs).reduce((all, run) => all + run[figure], 0);
const result = {
  answers: sum('answers'),
  follow_ups: sum('follow_ups'),
  kills: sum('kills'),
  lost: sum('lost'),
  doubled: sum('doubled'),
  stuck: sum('stuck'),
  runs,
};
console.log(flags.json ? JSON.stringify(result, null, 2) : stringify(result));
process.exit(result.lost + result.doubled + result.stuck > 0 || result.follow_ups === 0 ? 1 : 0);
