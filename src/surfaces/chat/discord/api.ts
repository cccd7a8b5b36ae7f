import { DiscordAPIError, REST, type RESTOptions, type RequestData, type RouteLike } from 'discord.js';
import type { z } from 'zod';
import { Undeliverable } from '../../../features/interviews/turn/send.js';
import { type App, perApp } from '../../../platform/app/app.js';
import { outboundOf } from '../../../platform/network/outgoing.js';
import chatSettings from '../../../platform/settings/groups/chat.js';

const timeoutMs = 10_000;

const revoked = 'Discord refuses the bot token. Reset it in the developer portal and set DISCORD_TOKEN anew.';
const closed =
  'That Discord account takes no direct messages from this bot. Allow them in the privacy settings of the server.';
const forbidden = 'The bot lacks a permission in that Discord channel. "earshot doctor" names those it needs.';

/** Discord's codes for the failures that no retry will mend. */
const permanent: Record<string, string> = {
  10003: 'The Discord thread or channel was deleted.',
  10004: 'The bot is no longer in that Discord server.',
  10013: closed,
  40005: 'The file is too large for Discord. Use /earshot dashboard or "earshot export".',
  50001: forbidden,
  50007: closed,
  50013: forbidden,
  50033: closed,
  50083: 'The Discord thread is archived and locked.',
  50278: closed,
  160005: 'The Discord thread is locked.',
};

/** Direct messages are being opened too quickly. Unlike the other refusals, this one passes. */
const openingTooFast = 40003;

/** Discord's own code for a failure, if it gave one. */
export function discordCodeOf(error: unknown): number | undefined {
  const source = error instanceof Undeliverable ? error.cause : error;
  return source instanceof DiscordAPIError ? Number(source.code) : undefined;
}

export function restOptions(app: App): Partial<RESTOptions> {
  const makeRequest = outboundOf(app).fetchWhole as RESTOptions['makeRequest'];
  return { api: chatSettings(app.env).DISCORD_API_URL, timeout: timeoutMs, makeRequest };
}

// The library waits out a 429, and repeats a call after a 5xx or a timeout; a nonce makes that safe for a message.
const restOf = perApp((app) => new REST({ ...restOptions(app), retries: 2 }));

export async function request(
  app: App,
  method: 'get' | 'post' | 'put' | 'patch' | 'delete',
  route: RouteLike,
  data?: RequestData,
): Promise<unknown> {
  // The library forgets its token after a 401.
  const rest = restOf(app).setToken(chatSettings(app.env).DISCORD_TOKEN?.replace(/^Bot /, '') ?? '');
  try {
    return await rest[method](route, data);
  } catch (error) {
    if (!(error instanceof DiscordAPIError) || error.code === openingTooFast) throw error;
    const cause =
      error.status === 401 ? revoked : (permanent[error.code] ?? `Discord refused it (code ${error.code}).`);
    throw new Undeliverable(cause, { cause: error });
  }
}

export async function read<S extends z.ZodType>(
  app: App,
  route: RouteLike,
  schema: S,
  query: Record<string, string> = {},
): Promise<z.output<S>> {
  return schema.parse(await request(app, 'get', route, { query: new URLSearchParams(query) }));
}
