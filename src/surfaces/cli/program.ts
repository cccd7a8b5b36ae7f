import { Command } from 'commander';
import { version } from '../../platform/package.js';

type Define = (command: Command) => void;

/** These commands are not operations, since they run a process, hold a conversation or act on the whole store. */
const handWritten: Record<string, () => Promise<Define>> = {
  demo: async () => (await import('./commands/demo.js')).default,
  serve: async () => (await import('./commands/serve.js')).default,
  mcp: async () => (await import('./commands/mcp.js')).default,
  interview: async () => (await import('./commands/interview.js')).default,
  doctor: async () => (await import('./commands/doctor.js')).default,
  backup: async () => (await import('./commands/backups.js')).backupCommand,
  restore: async () => (await import('./commands/backups.js')).restoreCommand,
  move: async () => (await import('./commands/backups.js')).moveCommand,
};

/** Loads only what the command named `asked` needs, which keeps `earshot mcp` quick to start. */
export async function createProgram(asked = ''): Promise<Command> {
  const program = new Command('earshot')
    .description('An AI interviewer whose every finding leads to the exact words behind it.')
    .version(version)
    .option('--json', 'print the result as one JSON value')
    .configureHelp({ showGlobalOptions: true, sortSubcommands: true })
    .showHelpAfterError('Add --help to see how it is used.');
  const named = Object.entries(handWritten).filter(([name]) => name === asked);
  if (named.length === 0) (await import('./operations.js')).addOperations(program, asked);
  if (program.commands.some((command) => command.name() === asked)) return program;
  for (const [name, load] of named.length > 0 ? named : Object.entries(handWritten))
    (await load())(program.command(name));
  return program;
}
