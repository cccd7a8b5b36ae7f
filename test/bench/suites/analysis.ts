import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { recall } from '../../../src/features/analysis/recall/recall.js';
import { analyzeStudy } from '../../../src/features/analysis/runs/analyses.js';
import { importFiles } from '../../../src/features/files/import.js';
import { type App, openApp } from '../../../src/platform/app/app.js';
import { toCsv } from '../../../src/platform/formats/csv.js';
import { contentWords } from '../../../src/platform/language/terms.js';
import { programFile } from '../../../src/platform/package.js';
import { fakeAnthropic } from '../../fakes/anthropic.js';
import { codingModel } from '../../fakes/coding-model.js';
import { percentile, rounded, throwawayStore } from '../../support/rig.js';
import type { Suite } from '../../support/suites.js';

type Store = Awaited<ReturnType<typeof throwawayStore>>;

const delayMs = 100;

async function timed<T>(work: () => Promise<T>) {
  const began = performance.now();
  const result = await work();
  return { result, ms: performance.now() - began };
}

const messagesIn = (app: App) =>
  app.db
    .selectFrom('messages')
    .select(['interview_id', 'role', 'text'])
    .orderBy('interview_id')
    .orderBy('seq')
    .execute();

/** How many calls the whole claude analysis makes, beside the number of answers. */
async function claude({ env, actor }: Store, answers: string[]) {
  const model = await fakeAnthropic((asked) => ({ json: codingModel(asked), delayMs }));
  const app = await openApp({ ...env, ...model.env });
  try {
    const ours = await timed(() => analyzeStudy(app, actor, 'small', { coder: 'claude' }));
    const calls = model.calls.length;
    return {
      model_delay_ms: delayMs,
      answers: answers.length,
      calls,
      answers_per_call: rounded(answers.length / calls, 1),
      seconds: rounded(ours.ms / 1000),
    };
  } finally {
    await app.close();
    model.close();
  }
}

/** `earshot analyze` as a process of its own, which reports its peak memory as it exits. */
async function local({ env }: Store, slug: string) {
  const peak = 'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';
  const args = ['--import', peak, programFile, 'analyze', slug, '--coder', 'local', '--json'];
  const { result, ms } = await timed(() =>
    promisify(execFile)(process.execPath, args, { env, cwd: env.EARSHOT_HOME, maxBuffer: 2 ** 30 }),
  );
  const { interviews, units } = JSON.parse(result.stdout).totals;
  const kilobytes = Math.max(...[...result.stderr.matchAll(/peak (\d+)/g)].map((match) => Number(match[1])));
  return { interviews, units, seconds: rounded(ms / 1000, 1), peak_mb: Math.round(kilobytes / 1024) };
}

/** 200 queries of one to three words, drawn from the answers as often as people used them. */
async function searches({ app, actor }: Store, answers: string[]) {
  const words = answers.flatMap((answer) => contentWords(answer, 'en'));
  const indexing = await timed(() => recall(app, actor, { study: 'large', query: 'first' }));
  const times: number[] = [];
  for (let at = 0; at < 200; at++) {
    const from = Math.floor((at * words.length) / 200);
    const query = words.slice(from, from + 1 + (at % 3)).join(' ');
    times.push((await timed(() => recall(app, actor, { study: 'large', query }))).ms);
  }
  return {
    first_search_ms: Math.round(indexing.ms),
    p50_ms: rounded(percentile(times, 0.5), 1),
    p95_ms: rounded(percentile(times, 0.95), 1),
  };
}

/** `--only=claude`, `local` or `recall` runs one part. */
export default {
  needsData: true,
  async run({ data, flags }) {
    const store = await throwawayStore(process.env.EARSHOT_TEST_DATABASE_URL);
    const { app, actor } = store;
    const wanted = (part: string) => !flags.only || flags.only === part;
    try {
      await importFiles(app, actor, 'small', [
        { name: 'creatives.csv', bytes: readFileSync(join(data, 'interviews', 'creatives.csv')) },
      ]);
      const messages = await messagesIn(app);
      const answers = messages.filter(({ role }) => role === 'participant').map(({ text }) => text);
      // Ten copies, each with a word of its own in every sentence, so that no text is met twice.
      const rows = Array.from({ length: 10 }, (_, copy) =>
        messages.map(({ interview_id, role, text }) => [
          `${interview_id}-${copy}`,
          role,
          text.replace(/(?=[.!?](?: |$))/g, ` copy${copy}`),
        ]),
      );
      await importFiles(app, actor, 'large', [
        { name: 'large.csv', bytes: Buffer.from(toCsv([['interview_id', 'role', 'text'], ...rows.flat()])) },
      ]);
      const results: Record<string, object> = {};
      if (wanted('local')) {
        console.error('analysis: the local coder');
        const [small, large] = [await local(store, 'small'), await local(store, 'large')];
        results.local = { small, large, time_ratio: rounded(large.seconds / small.seconds, 1) };
      }
      if (wanted('recall')) results.recall = await searches(store, answers);
      if (wanted('claude')) {
        console.error('analysis: the claude coder');
        results.claude = await claude(store, answers);
      }
      return results;
    } finally {
      await store.remove();
    }
  },
  aims: ({ local, recall, claude }) => ({
    'ten times the interviews in at most 12 times the time and under 1.5 GB':
      !local || (local.time_ratio <= 12 && local.large.peak_mb < 1500),
    'recall in under 50 ms at p95': !recall || recall.p95_ms < 50,
    'at least ten answers for each call to the model': !claude || claude.answers_per_call >= 10,
  }),
} satisfies Suite;
