import { freePort } from '../../scripts/postgres.mjs';
import { programFile } from '../../src/platform/package.js';
import type { Env } from '../../src/platform/settings/define.js';
import { throwawayStore } from '../support/rig.js';
import { addStudy } from '../support/study.js';
import type { slackLoad } from './slack-load.js';

export const questions = ['first week', 'laptop', 'team', 'manager', 'training'].map(
  (topic) => `How was your ${topic}?`,
);

type Store = Awaited<ReturnType<typeof throwawayStore>>;

interface Setup {
  postgresUrl?: string;
  env?: Env;
  /** Returns something to do as each round of answers begins. */
  prepare?(store: Store, url: string): Promise<() => void>;
}

/** Whole interviews on the built server. */
export async function earshotUnder(
  load: Awaited<ReturnType<typeof slackLoad>>,
  { postgresUrl, env: settings, prepare }: Setup,
) {
  console.error(`Earshot on ${postgresUrl ? 'PostgreSQL' : 'SQLite'}`);
  const store = await throwawayStore(postgresUrl);
  const { app, actor, env } = store;
  const { slug } = await addStudy(app, actor, { questions });
  const port = await freePort();
  const onRound = await prepare?.(store, `http://127.0.0.1:${port}`);
  const result = await load.measure(
    [programFile, 'serve', '--port', `${port}`],
    { ...env, ...settings },
    [`start ${slug}`, 'yes'],
    questions.length,
    onRound,
  );
  const stored = await app.db
    .selectFrom('messages')
    .select('text')
    .where('kind', '=', 'answer')
    .where('channel', '=', 'slack')
    .execute();
  const distinct = new Set(stored.map(({ text }) => text)).size;
  await store.remove();
  const lost = Math.max(result.lost, load.people * questions.length - distinct);
  return { ...result, lost, doubled: result.doubled + stored.length - distinct };
}
