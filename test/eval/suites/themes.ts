import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { readCodebook } from '../../../src/features/analysis/codebook-file.js';
import type { Report } from '../../../src/features/analysis/results/schemas.js';
import { analyzeStudy } from '../../../src/features/analysis/runs/analyses.js';
import { analysisInput } from '../../../src/features/coding/options.js';
import { importFiles } from '../../../src/features/files/import.js';
import { type App, openApp } from '../../../src/platform/app/app.js';
import { toCsv } from '../../../src/platform/formats/csv.js';
import { readEnv } from '../../../src/platform/settings/define.js';
import { rounded, throwawayStore } from '../../support/rig.js';
import type { Suite } from '../../support/suites.js';
import { adjustedMutualInformation } from '../agreement.js';

const uncategorized = '(uncategorized)';

/** A set has a `text` column, and either a `theme` or columns of 0 and 1, whose combination is then the theme. */
function readSet(file: string) {
  const rows: Record<string, string>[] = parse(readFileSync(file), {
    columns: true,
    bom: true,
    skip_empty_lines: true,
  });
  const flags = Object.keys(rows[0] ?? {}).filter((column) => rows.every((row) => /^[01](\.0)?$/.test(row[column])));
  if (rows[0]?.text === undefined || (rows[0].theme === undefined && flags.length === 0)) return [];
  return rows
    .filter(({ text }) => text.trim())
    .map((row) => ({ text: row.text, theme: row.theme ?? flags.filter((flag) => Number(row[flag])).join(' + ') }));
}

/** Each row's category: the one that covers most of its text. */
async function categoriesOfRows(app: App, report: Report, count: number) {
  const interviews = await app.db.selectFrom('interviews').select(['id', 'metadata']).execute();
  const rowOf = new Map(interviews.map(({ id, metadata }) => [id, Number(JSON.parse(metadata).row)]));
  const cover = Array.from({ length: count }, () => new Map<string, number>());
  for (const { interview_id, category_id, start, end } of report.units) {
    const name = report.categories.find(({ id }) => id === category_id)?.name ?? uncategorized;
    const row = cover[rowOf.get(interview_id)];
    row.set(name, (row.get(name) ?? 0) + end - start);
  }
  return cover.map((row) => [...row].sort((a, b) => b[1] - a[1])[0]?.[0] ?? uncategorized);
}

const mean = (values: number[]) => rounded(values.reduce((sum, value) => sum + value, 0) / values.length, 3);

/** Scores a coder (`--coder`, default local) on labelled answers, through the real import and analysis. */
export default {
  needsData: true,
  async run({ data, flags }) {
    const folder = existsSync(join(data, 'themes')) ? join(data, 'themes') : data;
    const { coder = 'local' } = analysisInput.parse({ coder: flags.coder });
    const { env, actor, remove } = await throwawayStore();
    // The user's model settings apply, but never their database.
    const app = await openApp({ ...readEnv(), ...env, EARSHOT_DATABASE_URL: undefined });
    const sets: Record<string, { ami: number; codebook_accuracy?: number; [figure: string]: number }> = {};
    try {
      for (const file of readdirSync(folder)
        .filter((name) => /(?<!\.codebook)\.csv$/.test(name))
        .sort()) {
        const rows = readSet(join(folder, file));
        if (rows.length === 0) continue;
        const [name, slug] = [file.replace(/\.csv$/, ''), `set-${Object.keys(sets).length}`];
        console.error(`themes: ${name}`);
        // The coder never sees the labels. `row` finds each answer again.
        const bytes = Buffer.from(toCsv([['row', 'text'], ...rows.map(({ text }, at) => [String(at), text])]));
        await importFiles(app, actor, slug, [{ name: 'answers.csv', bytes }], {
          text_column: ['text'],
          segment: ['row'],
        });
        const report = await analyzeStudy(app, actor, slug, { coder });
        const found = await categoriesOfRows(app, report, rows.length);
        sets[name] = {
          answers: rows.length,
          categories: report.categories.length,
          uncategorized: mean(found.map((category) => Number(category === uncategorized))),
          ...(report.usage && { output_tokens_per_answer: rounded(report.usage.output_tokens / rows.length, 1) }),
          ami: rounded(
            adjustedMutualInformation(
              found,
              rows.map(({ theme }) => theme),
            ),
            3,
          ),
        };
        const codes = join(folder, `${name}.codebook.csv`);
        if (!existsSync(codes)) continue;
        const deductive = await analyzeStudy(app, actor, slug, {
          coder,
          codebook: readCodebook(readFileSync(codes), codes),
        });
        const filed = await categoriesOfRows(app, deductive, rows.length);
        sets[name].codebook_accuracy = mean(filed.map((category, at) => Number(category === rows[at].theme.trim())));
        // The count that the report prints beside a code, against the share of answers that have it as their label.
        const gaps = deductive.categories.map(({ name, people }) =>
          Math.abs(people - rows.filter(({ theme }) => theme.trim() === name).length),
        );
        sets[name].largest_count_gap_points = rounded((100 * Math.max(...gaps)) / rows.length, 1);
      }
    } finally {
      await app.close();
      await remove();
    }
    // Numbered files, such as arguments-1 and arguments-2, are one family.
    const families = [...new Set(Object.keys(sets).flatMap((name) => name.match(/^(.+)-\d+$/)?.[1] ?? []))];
    const means = families.map((family) => {
      const members = Object.entries(sets).flatMap(([name, set]) => (name.startsWith(`${family}-`) ? set : []));
      const accuracies = members.flatMap((set) => set.codebook_accuracy ?? []);
      return [
        family,
        {
          ami: mean(members.map(({ ami }) => ami)),
          ...(accuracies.length > 0 && { codebook_accuracy: mean(accuracies) }),
        },
      ];
    });
    return { coder, sets, means: Object.fromEntries(means) };
  },
} satisfies Suite;
