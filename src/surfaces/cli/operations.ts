// Makes commands from the operations.
import type { Command, Option } from 'commander';
import { Argument } from 'commander';
import { stringify } from 'yaml';
import { z } from 'zod';
import { operations } from '../../operations.js';
import type { App } from '../../platform/app/app.js';
import { EarshotError } from '../../platform/errors.js';
import type { Actor } from '../../platform/operation/actor.js';
import { jsonSchemaOf } from '../../platform/operation/json-schema.js';
import type { CommandForm, Operation, Printed } from '../../platform/operation/operation.js';
import type { Performed } from '../../platform/operation/perform.js';
import { inputOn, perform } from '../../platform/operation/perform.js';
import { allPages, pageInput, pageOf } from '../../platform/paging.js';
import { progressLine, remark, show, table } from '../../platform/terminal/print.js';
import { flagFor } from './flags.js';
import { wantsJson, withApp } from './with-app.js';

/** One operation behind a command. Most commands have one; `invite` has three, which its flags choose between. */
interface Variant {
  operation: Operation;
  form: CommandForm;
  /** The fields that the arguments fill, in order. */
  positions: string[];
  flags: Map<string, Option>;
}

/** What `earshot --help` says of a group of commands. A group that is not here shows the names of its commands. */
const groups: Record<string, string> = {
  agent: 'manages the AI agents that take part in studies',
  coding: 'reviews and corrects the coding of an analysis',
  guide: 'checks a discussion guide, or drafts one from a goal',
  key: 'manages keys for the API and for MCP over HTTP',
  payout: 'pays approved rewards by CSV, Gig Wage or Deel',
  persona: 'lists, adds and removes interviewer personas',
  review: 'approves or rejects completed interviews',
  study: 'creates, lists, changes, opens and closes studies',
  trigger: 'invites people when an HR or hiring system reports an event',
  webhook: 'sends events to other systems',
  workable: 'offers studies to Workable as interviews and reference checks',
  workspace: 'lists and creates workspaces; EARSHOT_WORKSPACE chooses the one that commands act on',
};

const argumentsIn = ({ usage }: CommandForm): string[] => usage.match(/[<[]\S+/g) ?? [];
const wordsIn = ({ usage }: CommandForm): string => usage.replace(/ [<[].*/, '');
const fieldIn = (argument: string): string => argument.replace(/\W/g, '');

function variantOf(operation: Operation, form: CommandForm): Variant {
  const { properties = {}, required = [] } = jsonSchemaOf(inputOn(operation, form));
  const positions = argumentsIn(form).map(fieldIn);
  const flags = new Map<string, Option>();
  for (const [name, field] of Object.entries(properties)) {
    const spelling = form.allPages && name in pageInput.shape ? false : form.flags?.[name];
    if (positions.includes(name) || spelling === false || typeof field === 'boolean') continue;
    flags.set(name, flagFor(name, field, spelling).makeOptionMandatory(required.includes(name) && !form.chosenBy));
  }
  return { operation, form, positions, flags };
}

function givenTo({ positions, flags }: Variant, command: Command): Record<string, unknown> {
  const entries = [
    ...positions.map((name, at) => [name, command.processedArgs[at]]),
    ...[...flags].map(([name, option]) => [name, command.getOptionValue(option.attributeName())]),
  ];
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** Picks the operation that was meant, and refuses whatever was given for another. */
function choose(variants: Variant[], command: Command): Variant {
  const chosen =
    variants.find((each) => each.form.chosenBy && each.form.chosenBy in givenTo(each, command)) ??
    variants.find(({ form }) => !form.chosenBy);
  if (!chosen) throw new EarshotError('invalid_input', 'Something is missing. Add --help to see how it is used.');
  const own = [...chosen.flags.values()];
  const foreign = command.options.find((option) => !own.includes(option) && option.attributeName() in command.opts());
  const surplus = command.processedArgs.slice(chosen.positions.length).flat().find(Boolean);
  if (!foreign && !surplus) return chosen;
  const choice = chosen.flags.get(chosen.form.chosenBy ?? '')?.long ?? `"earshot ${chosen.form.usage}"`;
  throw new EarshotError(
    'invalid_input',
    `${foreign?.long ?? JSON.stringify(surplus)} does not go with ${choice}. Leave one out.`,
  );
}

function asText(printed: Printed): string {
  if (typeof printed === 'string') return printed;
  return printed.length > 1 ? table(printed.map((row) => row.map((cell) => cell ?? '-'))) : 'There are none.';
}

async function fetchResult(
  { operation, form }: Variant,
  input: Record<string, unknown>,
  app: App,
  actor: Actor,
): Promise<Performed> {
  const progress = progressLine();
  const call = { app, actor, surface: 'cli', progress: progress.update } as const;
  if (!form.allPages) return perform(operation, call, input, form).finally(progress.clear);
  const first = await perform(operation, call, { ...input, limit: 100 }, form);
  const items = await allPages(async (page) => {
    const { result } = page.cursor ? await perform(operation, call, { ...input, ...page }, form) : first;
    return pageOf(z.unknown()).parse(result);
  });
  return { ...first, result: { ...first.result, items, next_cursor: null } };
}

async function run(variant: Variant, command: Command): Promise<void> {
  const { form } = variant;
  const { result, given, warnings } = await withApp((app, actor) =>
    fetchResult(variant, givenTo(variant, command), app, actor),
  );
  const json = wantsJson(command);
  if (form.print) form.print(result, given, json);
  else
    show(json, form.json?.(result) ?? result, () => asText(form.text?.(result, given) ?? stringify(result).trimEnd()));
  const more = result.next_cursor && `For more, add --cursor ${result.next_cursor}`;
  for (const note of [...warnings, more, form.remark?.(result)]) if (note) remark(`${note}`);
  const problem = form.problem?.(result);
  if (problem) throw new EarshotError('upstream_failed', problem);
}

function addCommand(parent: Command, name: string, variants: Variant[]): void {
  const summaries = variants.map(({ form, operation }) => form.summary ?? operation.summary);
  const command = parent.command(name).description(summaries.join(' '));
  const [firstSentence = ''] = command.description().split(/\.(?: |$)/);
  command.summary(firstSentence.replace(/^./, (first) => first.toLowerCase()));
  const [longest] = variants.toSorted((a, b) => b.positions.length - a.positions.length);
  for (const argument of longest ? argumentsIn(longest.form) : []) {
    const field = longest && jsonSchemaOf(inputOn(longest.operation, longest.form).shape[fieldIn(argument)]);
    const made = new Argument(argument, field?.description);
    command.addArgument(field?.enum ? made.choices(field.enum.map(String)) : made);
  }
  for (const { flags } of variants) for (const option of flags.values()) command.addOption(option);
  command.action(() => run(choose(variants, command), command));
}

/** Adds the operations' commands. If `asked` is the first word of some, only those are built, which is quicker. */
export function addOperations(program: Command, asked = '', listed: Operation[] = Object.values(operations)): void {
  const all = listed.flatMap((operation) => [operation.command ?? []].flat().map((form) => ({ operation, form })));
  const wanted = all.filter(({ form }) => form.usage.split(' ')[0] === asked);
  const commands = new Map<string, Variant[]>();
  for (const { operation, form } of wanted.length > 0 ? wanted : all)
    commands.set(wordsIn(form), [...(commands.get(wordsIn(form)) ?? []), variantOf(operation, form)]);
  for (const [words, variants] of commands) {
    const [first = '', second] = words.split(' ');
    if (second === undefined) {
      addCommand(program, first, variants);
      continue;
    }
    const group = program.commands.find((each) => each.name() === first) ?? program.command(first);
    addCommand(group, second, variants);
    group.description(groups[first] ?? group.commands.map((each) => each.name()).join(', '));
  }
}
