import { freePort } from '../../scripts/postgres.mjs';
import { programFile } from '../../src/platform/package.js';
import { throwawayStore } from '../support/rig.js';
import { addStudy } from '../support/study.js';
import type { slackLoad } from './slack-load.js';

export const questions = ['first week', 'laptop', 'team', 'manager', 'training'].map(
  (topic) => `How was your ${topic}?`,
);

type Store = Awaited<ReturnType<typeof throwawayStore>>;

/** Whole interviews on the built server. `prepare` may return something to do as each round of answers begins. */
export async function earshotUnder(
  load: Awaited<ReturnType<typeof slackLoad>>,
  postgresUrl?: string,
  prepare?: (store: Store, url: string) => Promise<() => void>,
) {
  console.error(`Earshot on ${postgresUrl ? 'PostgreSQL' : 'SQLite'}`);
  const store = await throwawayStore(postgresUrl);
  const { app, actor, env } = store;
  const { slug } = await addStudy(app, actor, { questions });
  const port = await freePort();
  const onRound = await prepare?.(store, `http://127.0.0.1:${port}`);
  const result = await load.measure(
    [programFile, 'serve', '--port', `${port}`],
    env,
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
