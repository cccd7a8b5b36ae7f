import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import type { Command } from 'commander';
import { openLocal } from '../../../features/access/workspaces.js';
import { writeUserFile } from '../../../platform/terminal/files.js';
import { paint, show } from '../../../platform/terminal/print.js';
import { wantsJson } from '../with-app.js';

export default function demo(command: Command): void {
  command
    .description('runs a whole study with fictional participants; it needs no key and leaves your data alone')
    .option('--out <file>', 'where the HTML report goes', 'earshot-demo-report.html')
    .option('--keep <folder>', 'keep the study in this new data folder, to explore it with EARSHOT_HOME')
    .action(async ({ out, keep }: { out: string; keep?: string }) => {
      const [{ runDemo }, { getReport }, { exportStudy }, { reportText }] = await Promise.all([
        import('../demo/demo.js'),
        import('../../../features/analysis/report/report.js'),
        import('../../../features/files/export/export.js'),
        import('../../../features/analysis/rendering/terminal.js'),
      ]);
      const home = keep ? resolve(keep) : mkdtempSync(join(tmpdir(), 'earshot-demo-'));
      const { app, actor } = await openLocal({ EARSHOT_HOME: home });
      try {
        const slug = await runDemo(home);
        const analysis = await getReport(app, actor, slug);
        const report = resolve(out);
        writeUserFile(report, (await exportStudy(app, actor, slug, { format: 'html' })).body);
        show(wantsJson(command), { report, analysis }, () =>
          reportText(analysis, paint, `The report, with every quote in its context: ${report}`),
        );
      } finally {
        await app.close();
        if (!keep) rmSync(home, { recursive: true, force: true });
      }
    });
}
