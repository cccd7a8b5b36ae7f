import { type Client, ShardClientUtil } from 'discord.js';
import type { App } from '../../../platform/app/app.js';
import { perApp } from '../../../platform/app/app.js';
import chatSettings from '../../../platform/settings/groups/chat.js';
export const shardsOf = perApp(() => new Map<number, Shard>());

/** The client for a Discord server, if this process holds its shard. The process that got its command always does. */
export function clientFor(app: App, guildId: string): Client | undefined {
  return shardsOf(app).get(ShardClientUtil.shardIdForGuildId(guildId, chatSettings(app.env).DISCORD_SHARDS))?.client;
}

export interface Shard {
  client: Client;
  /** Set once the connection has ended for good. */
  ended?: 'refused' | 'intent' | 'failed';
  close(): Promise<void>;
}
