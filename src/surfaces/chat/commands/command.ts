import type { Attachment } from '../../../features/interviews/threads/files.js';
import { Undeliverable } from '../../../features/interviews/turn/send.js';
import type { App } from '../../../platform/app/app.js';
import { explain } from '../../../platform/errors.js';
import type { PlatformName } from '../../../platform/store/tables/chat.js';
import { type Card, plain } from '../cards/card.js';
import type { Caller } from '../platform.js';

export interface Option {
  name: string;
  description: string;
  required?: boolean;
  /** Typed in order, an option is one word. `rest` takes all that is left, and a `flag` is typed as --name VALUE. */
  kind?: 'rest' | 'flag' | 'file';
}

export interface Given {
  /** Each option's text, which is empty when it was left out. */
  option(name: string): string;
  files: Attachment[];
}

/** `/earshot NAME`. Each is listed under its name in run.ts. */
export interface ChatCommand {
  /** At most 100 characters. */
  summary: string;
  audience: 'participant' | 'researcher';
  only?: PlatformName;
  options: Option[];
  /** It may call `showForm`, which Discord allows only if nothing was deferred. */
  opensForm?: boolean;
  /** The card goes to the caller alone. So does the message of an `EarshotError`. */
  run(app: App, caller: Caller, given: Given): Promise<Card | undefined>;
}

export const studyOption: Option = { name: 'study', description: 'The short name of the study', required: true };

export function usageOf(name: string, { options }: ChatCommand): string {
  const words = options
    .filter(({ kind }) => kind !== 'flag' && kind !== 'file')
    .map(({ name, required }) => (required ? name.toUpperCase() : `[${name.toUpperCase()}]`));
  return ['/earshot', name, ...words].join(' ');
}

export function failureText(app: App, err: unknown): string {
  if (err instanceof Undeliverable) return err.message;
  const error = explain(err);
  if (error !== err) app.log.error({ err }, 'a chat command failed');
  return error.message;
}

/** Does what a person asked for, and tells them the result or why there is none. */
export async function respondWith(app: App, caller: Caller, work: () => Promise<Card | undefined>): Promise<void> {
  try {
    const card = await work();
    if (card) await caller.respond(card);
  } catch (error) {
    await caller.respond(plain(failureText(app, error)));
  }
}
