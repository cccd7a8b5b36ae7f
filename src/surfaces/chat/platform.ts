import type { Attachment } from '../../features/interviews/threads/files.js';
import type { Target } from '../../features/invitations/chat/asking.js';
import type { Presence } from '../../features/invitations/chat/reachable.js';
import type { Identity } from '../../features/participants/identity.js';
import type { Study } from '../../features/studies/find.js';
import type { PlatformName } from '../../platform/store/tables/chat.js';
import type { Card, Form } from './cards/card.js';

export { channelIn } from '../../features/interviews/threads/moving.js';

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

export interface Profile extends Presence {
  name?: string;
  email?: string;
  admin?: boolean;
  /** Not a full member. Every outsider is a guest too. */
  guest?: boolean;
  /** From another organisation, through a shared channel. */
  outsider?: boolean;
  bot?: boolean;
  roles?: string[];
}

export type Member = Profile & { id: string };

export interface Posting {
  once?: Once;
  /** Called with the id of each message that the card becomes. */
  each?(id: string): Promise<void>;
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
  /** Where in those they wrote or clicked. A command does not tell. */
  address?: string;
  /** In Slack's Home tab, where the response shows too. */
  home?: boolean;
  /** Discord does not let them type in a thread there. */
  barredFromThreads?: boolean;
  /** This never fails. What the platform does not tell is left out. */
  profile(): Promise<Profile>;
  /** Answers so that only the caller sees it. */
  respond(card: Card): Promise<void>;
  /** Shows a form. Only as the first response to a command or a click. */
  showForm?(form: Form): Promise<void>;
  /** Interviews the caller in their voice channel. Only Discord can. */
  requestCall?(study: Study): Promise<Card>;
}

export interface Click extends Caller {
  /** Unique, and in order with the ids of messages. */
  id: string;
  /** The message that was clicked, unless only this person can see it. */
  message?: string;
  action: string;
  chosen: string[];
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
  /** The study allows a Discord thread, which the server's admins can read. */
  threads: boolean;
  anonymous: boolean;
  /** The address of the person's interview, if they have one already. */
  existing?: string;
}

/** What the shared layer needs of Slack or Discord. It is all REST, so any server can use it. */
export interface Platform {
  name: PlatformName;
  /** Returns the id of the last message that the card became. Throws `Undeliverable` when no retry can help. */
  post(address: string, card: Card, options?: Posting): Promise<string | undefined>;
  /** Replaces one of the bot's messages by the last message of a card. */
  edit(id: string, card: Card): Promise<void>;
  /** Archives the thread of an interview that has ended, where the platform has such a thing. */
  archive?(address: string): Promise<void>;
  typing(address: string): Promise<void>;
  /** The address of a person's direct messages. */
  directTo(user: string): Promise<string>;
  /** Finds or opens the place for an interview. `readers` names the consent text on who else can read it. */
  open(opening: Opening): Promise<{ address: string; readers: 'slackNotice' | 'threadNotice' | 'directNotice' }>;
  /** The workspaces whose studies this person may join. */
  workspacesOf(user: string, team?: string): Promise<string[]>;
  /** Someone's profile in a team now. If they have left it, this returns undefined or throws `Undeliverable`. */
  member(team: string, user: string): Promise<Profile | undefined>;
  /** The people whom a target stands for. Of someone named alone, only the id may be known. */
  membersOf(team: string, target: Target): Promise<Member[]>;
  /** What the platform tells of when someone can be written to. */
  presenceOf(user: string): Promise<Presence>;
  /** What people have said at an address since a message, and the ids of everything there, the bot's too. */
  history(address: string, after: string): Promise<{ said: ChatMessage[]; ids: Set<string> }>;
  /** The buttons on the bot's latest messages in someone's direct messages. */
  buttonsAt(address: string): Promise<{ message: string; action: string }[]>;
  download(file: Attachment, mostBytes: number): Promise<Uint8Array>;
}

export function identityOf({ platform, user }: Pick<Caller, 'platform' | 'user'>): Identity {
  return { channel: platform.name, external_id: user };
}
