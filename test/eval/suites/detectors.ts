import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { importFiles } from '../../../src/features/files/import.js';
import { messagesOf, trustScores } from '../../../src/features/interviews/quality/scorecard.js';
import { turnsIn } from '../../../src/features/interviews/quality/turns.js';
import { antiPatterns } from '../../../src/features/interviews/wording/detectors.js';
import { findStudy } from '../../../src/features/studies/find.js';
import { percentile, rounded, throwawayStore } from '../../support/rig.js';
import type { Suite } from '../../support/suites.js';

/** The share of real interviewers' turns that each detector flags. `--samples=N` adds N of each, to read. */
export default {
  needsData: true,
  async run({ data = '', flags }) {
    const folder = join(data, 'interviews');
    const { app, actor, remove } = await throwawayStore();
    const results: Record<string, object> = {};
    try {
      for (const [index, name] of readdirSync(folder)
        .filter((file) => file.endsWith('.csv'))
        .entries()) {
        await importFiles(app, actor, `file-${index}`, [{ name, bytes: readFileSync(join(folder, name)) }]);
        const study = await findStudy(app, actor.workspaceId, `file-${index}`);
        const trust = await trustScores(app.db, study);
        const transcripts = await Promise.all([...trust.keys()].map((id) => messagesOf(app.db, id)));
        const turns = transcripts.flatMap((messages) => turnsIn(messages, study.spec));
        const flagged = antiPatterns.map(
          (pattern) => [pattern, turns.filter((turn) => turn.flags.includes(pattern))] as const,
        );
        const samples = flagged.map(([pattern, all]) => {
          const step = Math.ceil(all.length / Number(flags.samples));
          return [pattern, all.filter((_turn, at) => at % step === 0).map(({ heard, text }) => ({ heard, text }))];
        });
        results[name] = {
          turns: turns.length,
          flagged_percent: Object.fromEntries(
            flagged.map(([pattern, all]) => [pattern, rounded((100 * all.length) / turns.length, 1)]),
          ),
          trust: { lowest: Math.min(...trust.values()), median: percentile([...trust.values()], 0.5) },
          ...(flags.samples && { samples: Object.fromEntries(samples) }),
        };
      }
    } finally {
      await remove();
    }
    return results;
  },
} satisfies Suite;
