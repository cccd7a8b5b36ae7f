import type { Command } from 'commander';
import type { App } from '../../../platform/app/app.js';
import { backUp, moveToPostgres, restore } from '../../../platform/app/backup.js';
import { show } from '../../../platform/terminal/print.js';
import { plural } from '../../../platform/text.js';
import { wantsJson, withApp } from '../with-app.js';

/** Runs a backup, a restore or a move, and says how much it copied. */
async function copy(
  command: Command,
  work: (app: App) => Promise<Record<string, number>>,
  text: (counts: string) => string,
  file?: string,
): Promise<void> {
  const rows = await withApp(work);
  const { studies = 0, interviews = 0, messages = 0 } = rows;
  const counts = `${plural(studies, 'study', 'studies')}, ${plural(interviews, 'interview')} and ${plural(messages, 'message')}`;
  show(wantsJson(command), { file, rows }, () => text(counts));
}

export function backupCommand(command: Command): void {
  command.description('writes everything to one file, also while servers are running');
  command.argument('[file]', 'Default: earshot-DATE.backup').action((given?: string) => {
    const file = given ?? `earshot-${new Date().toISOString().slice(0, 19).replace(/[:T]/g, '-')}.backup`;
    const saved = (counts: string): string =>
      `Saved ${counts} to ${file}. It holds transcripts and secrets, so keep it private.`;
    return copy(command, (app) => backUp(app, file), saved, file);
  });
}

export function restoreCommand(command: Command): void {
  const restored = (counts: string): string => `Restored ${counts}.`;
  command.description('loads a backup into an empty store, SQLite or PostgreSQL');
  command.argument('<file>').action((file: string) => copy(command, (app) => restore(app, file), restored));
}

export function moveCommand(command: Command): void {
  const moved = (counts: string): string =>
    `Moved ${counts}. The SQLite file is unchanged; delete it once you have checked the move.`;
  command.description('copies the SQLite store into the empty PostgreSQL database at EARSHOT_DATABASE_URL');
  command.action(() => copy(command, moveToPostgres, moved));
}
