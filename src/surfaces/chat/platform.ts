import type { Attachment } from '../../features/interviews/threads/files.js';
import type { Target } from '../../features/invitations/chat/schedules.js';
import type { Identity } from '../../features/participants/identity.js';
import type { Study } from '../../features/studies/find.js';
import type { PlatformName } from '../../platform/store/tables/chat.js';
import type { Card, Form } from './cards/card.js';

// An address is a channel's id, with `/` and the thread's id on Slack. A message's id is its channel's, `/` and its own.
export const channelIn = (addressOrId: string): string => addressOrId.split('/')[0] ?? '';

/** Ends the id of a click, which is no message on the platform. */
export const clickMark = ':click';

/** Both platforms number their messages in order of time. */
export const compareIds: (a: string, b: string) => number = new Intl.Collator('en', { numeric: true }).compare;

/** Makes a post safe to repeat. */
export interface Once {
  key: string;
  /** When the first try was made, if this is not it. */
  triedAt?: number;
  /** The latest that a try may have been made. Default: `triedAt`. */
  lastTriedAt?: number;
}

export interface Profile {
  name?: string;
  email?: string;
  time_zone?: string;
  admin?: boolean;
  guest?: boolean;
  roles?: string[];
}

/** Someone who wrote, clicked or gave a command. */
export interface Caller {
  platform: Platform;
  /** Unknown in a Discord direct message. */
  team?: string;
  user: string;
  /** The id of the channel that it happened in. */
  place: string;
  /** In the person's direct messages with the bot. */
  direct: boolean;
  /** Discord does not let them type in a thread there. */
  barredFromThreads?: boolean;
  /** This never fails. What the platform does not tell is left out. */
  profile(): Promise<Profile>;
  /** Answers so that only the caller sees it. */
  respond(card: Card): Promise<void>;
  /** Shows the form for a new study. Only as the first response to a command or a click. */
  showForm?(form: Form): Promise<void>;
  /** Interviews the caller in their voice channel. Only Discord can. */
  requestCall?(study: Study): Promise<Card>;
}

export interface Click extends Caller {
  /** Unique, and in order with the ids of messages. */
  id: string;
  /** The message that was clicked. */
  message?: string;
  action: string;
  chosen: number[];
  /** Replaces the clicked message. */
  update(card: Card): Promise<void>;
}

/** A person's message. */
export interface ChatMessage extends Caller {
  id: string;
  address: string;
  /** The message whose thread it is in, or that it replies to. */
  repliesTo?: string;
  text: string;
  files: Attachment[];
  sentAt: number;
  edited: boolean;
  /** It comes from a retry or from the history, so later messages may have been handled first. */
  late?: boolean;
}

export interface Opening {
  caller: Caller;
  title: string;
  anonymous: boolean;
  /** The address of the person's interview, if they have one already. */
  existing?: string;
  /** A message in their direct messages under which to open the thread. */
  root?: string;
}

/** What the shared layer needs of Slack or Discord. It is all REST, so any server can use it. */
export interface Platform {
  name: PlatformName;
  /** Returns the id of the last message that the card became. Throws `Undeliverable` when no retry can help. */
  post(address: string, card: Card, options?: { once?: Once; broadcast?: boolean }): Promise<string | undefined>;
  typing(address: string): Promise<void>;
  /** The address of a person's direct messages. */
  directTo(user: string): Promise<string>;
  /** Finds or opens the thread for an interview. `readers` names the consent text on who else can read it. */
  open(opening: Opening): Promise<{ address: string; readers: 'slackNotice' | 'threadNotice' | 'directNotice' }>;
  /** The workspaces whose studies this person may join. */
  workspacesOf(user: string, team?: string): Promise<string[]>;
  /** Someone's profile in a team now. If they have left it, this returns undefined or throws `Undeliverable`. */
  member(team: string, user: string): Promise<Profile | undefined>;
  membersOf(team: string, target: Target): Promise<string[]>;
  /** What people have said at an address since a message, and the ids of everything there, the bot's too. */
  history(address: string, after: string): Promise<{ said: ChatMessage[]; ids: Set<string> }>;
  download(file: Attachment, mostBytes: number): Promise<Uint8Array>;
}

export function identityOf({ platform, user }: Pick<Caller, 'platform' | 'user'>): Identity {
  return { channel: platform.name, external_id: user };
}
