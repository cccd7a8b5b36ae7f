import {
  Client,
  Events,
  GatewayCloseCodes,
  GatewayIntentBits,
  Options,
  Routes,
  SimpleShardingStrategy,
} from 'discord.js';
import { z } from 'zod';
import { workspaceOfTeam } from '../../../features/access/teams.js';
import type { App } from '../../../platform/app/app.js';
import { routeSockets } from '../../../platform/network/sockets.js';
import chatSettings from '../../../platform/settings/groups/chat.js';
import { within } from '../../../platform/within.js';
import type { CatchUp } from '../incoming/catch-up.js';
import { hear } from '../incoming/hear.js';
import { hearDeletion, hearEdit } from '../incoming/revisions.js';
import { read, restOptions } from './api.js';
import type { Shard } from './clients.js';
import { interactionSchema, onInteraction, registerCommands } from './interactions.js';
import { messageSchema, toChatMessage } from './messages.js';
import { discordOf } from './platform.js';

const { Guilds, GuildMessages, DirectMessages, GuildVoiceStates, MessageContent } = GatewayIntentBits;

const readySchema = z.object({
  user: z.object({ id: z.string() }),
  application: z.object({ id: z.string() }).optional(),
});
const guildSchema = z.object({ id: z.string(), name: z.string().optional() });
const deletionSchema = z.object({
  channel_id: z.string(),
  guild_id: z.string().nullish(),
  id: z.string().optional(),
  ids: z.array(z.string()).optional(),
});

const resumeSchema = z.object({ resume_gateway_url: z.string() });
const voiceServerSchema = z.object({ endpoint: z.string().transform((host) => `wss://${host}`) });

/** The address of a further socket that the library will open: to resume, or for a voice channel. */
function socketNamedIn(type: string, data: unknown): string | undefined {
  if (type === 'READY') return resumeSchema.safeParse(data).data?.resume_gateway_url;
  return type === 'VOICE_SERVER_UPDATE' ? voiceServerSchema.safeParse(data).data?.endpoint : undefined;
}

/** Events are taken raw: the library drops those of channels that it has not cached, such as an archived thread. */
async function onDispatch(app: App, client: Client, catchUp: CatchUp, type: string, data: unknown): Promise<void> {
  if (type === 'MESSAGE_CREATE' || type === 'MESSAGE_UPDATE') {
    const message = messageSchema.safeParse(data).data;
    const blank = message?.guild_id && discordOf(app).lacksMessageContent;
    const said = message && !blank && toChatMessage(discordOf(app), message, !message.guild_id);
    if (!said) return;
    await (type === 'MESSAGE_CREATE' ? hear : hearEdit)(app, said).catch((error: unknown) => {
      // Discord sends nothing twice, so what could not be stored is fetched again.
      setTimeout(catchUp.request, 30_000).unref();
      throw error;
    });
  } else if (type === 'MESSAGE_DELETE' || type === 'MESSAGE_DELETE_BULK') {
    const { channel_id, guild_id, id, ids = [id] } = deletionSchema.parse(data);
    await Promise.all(ids.map((each) => hearDeletion(app, 'discord', `${channel_id}/${each}`, !guild_id)));
  } else if (type === 'INTERACTION_CREATE') {
    await onInteraction(app, interactionSchema.parse(data));
  } else if (type === 'GUILD_CREATE') {
    const { id, name } = guildSchema.parse(data);
    // With several shards, this client knows only some of the bot's servers.
    const alone = async (): Promise<boolean> =>
      chatSettings(app.env).DISCORD_SHARDS === 1
        ? client.guilds.cache.every((guild) => guild.id === id)
        : (await read(app, Routes.userGuilds(), z.array(z.unknown()), { limit: '2' })).length === 1;
    await workspaceOfTeam(app, { platform: 'discord', team: id, name }, alone);
  } else if (type === 'READY') {
    // A new session, unlike a resumed one, replays nothing.
    app.log.info('connected to Discord');
    catchUp.request();
    const { user, application = user } = readySchema.parse(data);
    await registerCommands(app, application.id);
  }
}

/** Connects one shard. The library resumes and reconnects by itself until Discord refuses it. */
export function connectShard(app: App, id: number, catchUp: CatchUp): Shard {
  const { DISCORD_TOKEN, DISCORD_SHARDS } = chatSettings(app.env);
  let closed = false;
  const sockets = routeSockets(app);
  const client = new Client({
    intents: [
      Guilds,
      GuildMessages,
      DirectMessages,
      GuildVoiceStates,
      ...(discordOf(app).lacksMessageContent ? [] : [MessageContent]),
    ],
    shards: id,
    shardCount: DISCORD_SHARDS,
    rest: restOptions(app),
    allowedMentions: { parse: [] },
    enforceNonce: true,
    // People's words are not kept in memory.
    makeCache: Options.cacheWithLimits({ MessageManager: 0 }),
    ws: {
      // A client that is destroyed while it connects would connect again by itself. Each attempt begins here.
      buildStrategy(manager) {
        const { retrieveSessionInfo } = manager.options;
        manager.options.retrieveSessionInfo = (shardId) =>
          closed ? new Promise(() => {}) : retrieveSessionInfo(shardId);
        const askForGateway = manager.fetchGatewayInformation.bind(manager);
        manager.fetchGatewayInformation = async (force) => {
          const gateway = await askForGateway(force);
          sockets.add(gateway.url);
          return gateway;
        };
        return new SimpleShardingStrategy(manager);
      },
    },
  });
  const shard: Shard = {
    client,
    async close() {
      // Destroying in the middle of a handshake never returns.
      await within(2000, login);
      closed = true;
      await within(2000, client.destroy()).finally(sockets.release);
    },
  };
  const warn = (err: unknown): void => app.log.warn({ err }, 'the Discord gateway had a fault');
  client.on(Events.Error, warn).on(Events.ShardError, warn);
  client.on(Events.ShardDisconnect, ({ code }) => {
    shard.ended = code === GatewayCloseCodes.DisallowedIntents ? 'intent' : 'refused';
  });
  client.on(Events.Raw, ({ t, d }: { t: string; d: unknown }) => {
    const nextSocket = socketNamedIn(t, d);
    if (nextSocket) sockets.add(nextSocket);
    app.background(`Discord's ${t}`, onDispatch(app, client, catchUp, t, d));
  });
  const login = client.login(DISCORD_TOKEN).catch((err: unknown) => {
    shard.ended ??= /disallowed intents/i.test(`${err}`) ? 'intent' : /token/i.test(`${err}`) ? 'refused' : 'failed';
    if (shard.ended !== 'intent') app.log.error({ err }, 'Discord is not connected; "earshot doctor" may say why');
  });
  return shard;
}
