import { sql } from 'kysely';
import { startPostgres } from '../../../scripts/postgres.mjs';
import { answerInterview } from '../../../src/features/interviews/answer.js';
import { newId } from '../../../src/platform/ids.js';
import { inBatches } from '../../../src/platform/store/database.js';
import { percentile, rounded, throwawayStore } from '../../support/rig.js';
import { addStudy, interviewWith } from '../../support/study.js';
import type { Suite } from '../../support/suites.js';

const answers = ['Busy, and everyone was kind.', 'Waiting for access to the tools.', 'Have the laptop ready on time.'];

/** A store with one real interview, and copies of it in the same study. */
async function storeWith(count: number, postgresUrl?: string) {
  const store = await throwawayStore(postgresUrl);
  const { db } = store.app;
  const { slug } = await addStudy(store.app, store.actor);
  await interviewWith(store.app, store.actor, slug, 'first', answers);
  const person = await db.selectFrom('participants').selectAll().executeTakeFirstOrThrow();
  const interview = await db.selectFrom('interviews').selectAll().executeTakeFirstOrThrow();
  const messages = await db.selectFrom('messages').selectAll().execute();
  for (const ids of inBatches(
    Array.from({ length: count - 1 }, () => newId('int')),
    200,
  )) {
    await db.transaction().execute(async (tx) => {
      await tx
        .insertInto('participants')
        .values(ids.map((id) => ({ ...person, id })))
        .execute();
      await tx
        .insertInto('interviews')
        .values(ids.map((id) => ({ ...interview, id, participant_id: id })))
        .execute();
      const copies = ids.flatMap((id) =>
        messages.map((each) => ({ ...each, id: newId('msg'), interview_id: id, external_id: newId('out') })),
      );
      await tx.insertInto('messages').values(copies).execute();
    });
  }
  if (postgresUrl) await sql`vacuum analyze`.execute(db);
  if (postgresUrl) await sql`checkpoint`.execute(db);
  return { ...store, slug, times: [] as number[] };
}

async function compare(postgresUrl?: string) {
  const [small, large] = [await storeWith(1000, postgresUrl), await storeWith(100_000, postgresUrl)];
  for (let round = 0; round < 300; round++) {
    for (const { app, actor, slug, times } of [small, large]) {
      const { interview_id: interviewId } = await interviewWith(app, actor, slug, `p${round}`, []);
      for (const text of answers) {
        const began = performance.now();
        await answerInterview(app, actor, { interviewId, channel: 'test', text, requestId: text });
        times.push(performance.now() - began);
      }
    }
  }
  await Promise.all([small.remove(), large.remove()]);
  const [few, many] = [percentile(small.times, 0.5), percentile(large.times, 0.5)];
  return { with_1000_ms: rounded(few), with_100000_ms: rounded(many), ratio: rounded(many / few) };
}

/** The median time of a `guided` turn, which is all storage, on a small and a large store in turn. */
export default {
  async run() {
    const postgres = await startPostgres({ durable: true });
    try {
      return { sqlite: await compare(), postgres: await compare(postgres.url) };
    } finally {
      postgres.stop();
    }
  },
  aims: ({ sqlite, postgres }) => ({
    'at most 1.20 times the small store': Math.max(sqlite.ratio, postgres.ratio) <= 1.2,
  }),
} satisfies Suite;
