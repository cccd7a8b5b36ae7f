import chatSettings from '../../../platform/settings/groups/chat.js';
export const shardsOf = perApp(() => new Map<number, Shard>());

/** The live client for a server, if this process holds its shard. The one that got the server's command does. */
export function clientFor(app: App, guildId: string): Client | undefined {
  return shardsOf(app).get(ShardClientUtil.shardIdForGuildId(guildId, chatSettings(app.env).DISCORD_SHARDS))?.client;
}

export interface Shard {
  client: Client;
  /** Set once the connection has ended for good. */
  ended?: 'refused' | 'intent' | 'failed';
  close(): Promise<void>;
}

import { type Client, ShardClientUtil } from 'discord.js';
import type { App } from '../../../platform/app/app.js';
import { perApp } from '../../../platform/app/app.js';
