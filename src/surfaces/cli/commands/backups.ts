import type { Command } from 'commander';
import { backUp, moveToPostgres, restore } from '../../../platform/app/backup.js';
import { show } from '../../../platform/terminal/print.js';
import { plural } from '../../../platform/text.js';
import { wantsJson, withApp } from '../with-app.js';

/** What a backup, a restore or a move carried. */
function carried({ studies = 0, interviews = 0, messages = 0 }: Record<string, number>): string {
  return `${plural(studies, 'study', 'studies')}, ${plural(interviews, 'interview')} and ${plural(messages, 'message')}`;
}

export function backupCommand(command: Command): void {
  command
    .description('write everything to one file, also while servers are running')
    .argument('[file]', 'default: earshot-DATE.backup')
    .action((file = `earshot-${new Date().toISOString().slice(0, 19).replace(/[:T]/g, '-')}.backup`) =>
      withApp(async (app) => {
        const rows = await backUp(app, file);
        show(
          wantsJson(command),
          { file, rows },
          () => `Saved ${carried(rows)} to ${file}. It holds transcripts and secrets, so keep it private.`,
        );
      }),
    );
}

export function restoreCommand(command: Command): void {
  command
    .description('load a backup into an empty store, SQLite or PostgreSQL')
    .argument('<file>')
    .action((file: string) =>
      withApp(async (app) => {
        const rows = await restore(app, file);
        show(wantsJson(command), { rows }, () => `Restored ${carried(rows)}.`);
      }),
    );
}

export function moveCommand(command: Command): void {
  command.description('copy the SQLite store into the empty PostgreSQL database at EARSHOT_DATABASE_URL').action(() =>
    withApp(async (app) => {
      const rows = await moveToPostgres(app);
      show(
        wantsJson(command),
        { rows },
        () => `Moved ${carried(rows)}. The SQLite file is unchanged; delete it once you have checked the move.`,
      );
    }),
  );
}
