import type { Attachment } from '../../../features/interviews/threads/files.js';
import type { App } from '../../../platform/app/app.js';
import { EarshotError } from '../../../platform/errors.js';
import type { PlatformName } from '../../../platform/store/tables/chat.js';
import { shorten } from '../../../platform/text.js';
import type { Part } from '../cards/card.js';
import { note, text, title } from '../cards/card.js';
import type { Caller } from '../platform.js';
import type { ChatCommand } from './command.js';
import { respondWith, usageOf } from './command.js';
import * as inviting from './inviting.js';
import * as results from './results.js';
import * as studies from './studies.js';
import * as takingPart from './taking-part.js';

const help: ChatCommand = {
  summary: 'List the commands',
  audience: 'participant',
  options: [],
  async run(_app, { platform }) {
    const listOf = (audience: ChatCommand['audience']): Part =>
      text(
        [...commandsOn(platform.name)]
          .filter(([, command]) => command.audience === audience)
          .map(([name, command]) => `${usageOf(name, command)} – ${command.summary}`)
          .join('\n'),
      );
    const controls =
      'In an interview, say skip, pause, stop or forget me at any time. Edit or delete a message to change an answer.';
    return {
      parts: [
        title('Taking part'),
        listOf('participant'),
        note(controls),
        title('Running a study'),
        listOf('researcher'),
      ],
    };
  },
};

const commands: Record<string, ChatCommand> = {
  help,
  start: takingPart.start,
  voice: takingPart.voice,
  me: takingPart.me,
  optin: takingPart.optin,
  optout: takingPart.optout,
  new: studies.create,
  list: studies.list,
  status: studies.status,
  open: studies.open,
  close: studies.close,
  researcher: studies.researcher,
  dashboard: studies.dashboard,
  invite: inviting.invite,
  announce: inviting.announce,
  schedule: inviting.schedule,
  summary: results.summary,
  recall: results.recall,
  ask: results.ask,
  import: results.importFiles,
  export: results.exportFile,
};

export function commandsOn(platform: PlatformName): Map<string, ChatCommand> {
  return new Map(Object.entries(commands).filter(([, { only }]) => !only || only === platform));
}

export function commandNamed({ platform }: Caller, name: string): ChatCommand {
  const command = commandsOn(platform.name).get(name.toLowerCase());
  if (command) return command;
  throw new EarshotError('not_found', `There is no command "${shorten(name, 40)}". /earshot help lists them.`);
}

/** Slack may turn two hyphens into a dash, and straight quotation marks into curly ones. */
const flag = /(?<=^|\s)(?:--|—)([a-z-]+)(?:[ =](?:["“]([^"”]*)["”]|(\S+)))?/g;

function readTyped(name: string, command: ChatCommand, typed: string): Map<string, string> {
  const values = new Map<string, string>();
  const fault = (cause: string): EarshotError =>
    new EarshotError('invalid_input', `${cause} Write it as: ${usageOf(name, command)}`);
  const flags = command.options.filter(({ kind }) => kind === 'flag');
  const positional = typed.replace(flag, (all, key: string, quoted?: string, word?: string) => {
    if (!flags.some((each) => each.name === key)) return all;
    values.set(key, [values.get(key), quoted ?? word].filter(Boolean).join('|'));
    return '';
  });
  const words = positional.split(/\s+/).filter(Boolean);
  for (const option of command.options.filter(({ kind }) => kind !== 'flag' && kind !== 'file')) {
    const value = option.kind === 'rest' ? words.splice(0).join(' ') : words.shift()?.replace(/^[`"“]|[`"”]$/g, '');
    if (value) values.set(option.name, value);
    else if (option.required) throw fault(`The ${option.name} is missing.`);
  }
  if (words.length > 0) throw fault(`I did not expect "${shorten(words.join(' '), 80)}".`);
  return values;
}

/** Runs a command that was typed as one line. */
export function runTyped(app: App, caller: Caller, line: string, files: Attachment[] = []): Promise<void> {
  return respondWith(app, caller, async () => {
    const [, name = 'help', rest = ''] = line.trim().match(/^(\S+)(.*)$/s) ?? [];
    const command = commandNamed(caller, name);
    const values = readTyped(name.toLowerCase(), command, rest);
    return command.run(app, caller, { option: (key) => values.get(key) ?? '', files });
  });
}
