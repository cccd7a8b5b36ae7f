import { ChannelType, MessageFlags, Routes, ThreadAutoArchiveDuration } from 'discord.js';
import { z } from 'zod';
import { workspaceOfTeam } from '../../../features/access/teams.js';
import { Undeliverable } from '../../../features/interviews/turn/send.js';
import { type App, perApp } from '../../../platform/app/app.js';
import { sign } from '../../../platform/app/secrets.js';
import { newId } from '../../../platform/ids.js';
import { outboundOf } from '../../../platform/network/outgoing.js';
import chatSettings from '../../../platform/settings/groups/chat.js';
import { shorten } from '../../../platform/text.js';
import { download } from '../download.js';
import { createLookBack } from '../look-back.js';
import { compareIds, type Opening, type Platform } from '../platform.js';
import { read, request } from './api.js';
import { type DiscordMessage, messageSchema, timeOf, toChatMessage } from './messages.js';
import { channelSchema, membersOf, standingIn, workspacesShared } from './people.js';
import { pagesOf } from './render.js';

/** Discord remembers a nonce for "a few minutes". After this long the channel is read as well. */
const nonceMs = 60_000;
const clockSkewMs = 5000;
const mostPages = 10;
const withId = z.object({ id: z.string() });

export interface DiscordPlatform extends Platform {
  /** Set while the gateway refuses Message Content, without which words in a thread arrive blank. */
  lacksMessageContent: boolean;
}

async function messagesIn(app: App, channel: string, after?: string): Promise<DiscordMessage[]> {
  const messages: DiscordMessage[] = [];
  for (let page = 0; page < mostPages; page++) {
    const query = { limit: '100', ...(after && { after: messages.at(-1)?.id ?? after }) };
    const found = await read(app, Routes.channelMessages(channel), z.array(messageSchema), query);
    messages.push(...found.sort((a, b) => compareIds(a.id, b.id)));
    if (!after || found.length < 100) break;
  }
  return messages;
}

/** A thread that only the person, the bot and those who manage threads can read, and that nobody can add others to. */
async function privateThread(app: App, { caller, title }: Opening): Promise<string> {
  const here = await read(app, Routes.channel(caller.place), channelSchema);
  const parent = here.thread_metadata ? (here.parent_id ?? caller.place) : caller.place;
  const body = {
    name: shorten(title, 100),
    type: ChannelType.PrivateThread,
    invitable: false,
    auto_archive_duration: ThreadAutoArchiveDuration.OneWeek,
  };
  const { id } = withId.parse(await request(app, 'post', Routes.threads(parent), { body }));
  await request(app, 'put', Routes.threadMembers(id, caller.user));
  return id;
}

const row = z.object({ components: z.array(z.object({ custom_id: z.string().optional() })).optional() });
const withButtons = z.array(z.object({ id: z.string(), components: z.array(row).optional() }));

function unlessRefused<T>(work: Promise<T>): Promise<T | undefined> {
  return work.catch((error: unknown) => {
    if (error instanceof Undeliverable) return undefined;
    throw error;
  });
}

export const discordOf = perApp((app): DiscordPlatform => {
  const lookBack = createLookBack(app, () => false);
  const platform: DiscordPlatform = {
    name: 'discord',
    lacksMessageContent: false,

    async post(channel, card, { once = { key: newId('post') }, each } = {}) {
      const { key, triedAt = app.now() } = once;
      const there = app.now() - triedAt < nonceMs ? [] : await lookBack(key, () => messagesIn(app, channel));
      const ours = there.filter(({ id, author }) => author.bot && timeOf(id) > triedAt - clockSkewMs);
      let id: string | undefined;
      for (const [index, { body, files }] of pagesOf(card).entries()) {
        const nonce = sign(app, 'post', `${key} ${index}`).slice(0, 25);
        const message = { ...body, nonce, enforce_nonce: true, flags: MessageFlags.SuppressEmbeds };
        id =
          ours.find(({ content }) => content === body.content)?.id ??
          withId.parse(await request(app, 'post', Routes.channelMessages(channel), { body: message, files })).id;
        await each?.(`${channel}/${id}`);
      }
      return id && `${channel}/${id}`;
    },

    async edit(id, card) {
      const [channel = '', message = ''] = id.split('/');
      await request(app, 'patch', Routes.channelMessage(channel, message), { body: pagesOf(card).at(-1)?.body });
    },

    // The creator of a thread may archive it. It is not locked, so that "continue" and "forget me" still work there.
    async archive(channel) {
      if (!(await read(app, Routes.channel(channel), channelSchema)).thread_metadata) return;
      await request(app, 'patch', Routes.channel(channel), { body: { archived: true } });
    },

    async typing(channel) {
      await request(app, 'post', Routes.channelTyping(channel));
    },

    async directTo(recipient_id) {
      return withId.parse(await request(app, 'post', Routes.userChannels(), { body: { recipient_id } })).id;
    },

    async open(opening) {
      const { caller, threads, anonymous, existing } = opening;
      if (caller.direct) return { address: caller.place, readers: 'directNotice' };
      const known = existing ? await unlessRefused(read(app, Routes.channel(existing), channelSchema)) : undefined;
      // Someone who agreed to a direct message is not moved to where moderators read along.
      if (!anonymous && !platform.lacksMessageContent && !caller.barredFromThreads && known?.type !== ChannelType.DM) {
        const kept = known && !known.thread_metadata?.locked ? existing : undefined;
        const thread = kept ?? (threads ? await unlessRefused(privateThread(app, opening)) : undefined);
        if (thread) return { address: thread, readers: 'threadNotice' };
      }
      return { address: await platform.directTo(caller.user), readers: 'directNotice' };
    },

    workspacesOf: async (user, team) =>
      team ? [await workspaceOfTeam(app, { platform: 'discord', team })] : workspacesShared(app, user),
    member: (team, user) => standingIn(app, team, user),
    membersOf: (team, target) => membersOf(app, team, target),
    // Discord tells a bot neither time zones nor, without a further privileged intent, statuses.
    presenceOf: async () => ({}),

    async history(channel, after) {
      const messages = await messagesIn(app, channel, after.split('/')[1]);
      const kind = await read(app, Routes.channel(channel), channelSchema).catch(() => undefined);
      const direct = kind?.type === ChannelType.DM;
      return {
        // Without the intent a thread's messages are blank, which must not pass for an edit.
        said: messages.flatMap((each) =>
          each.content || each.attachments[0] || each.message_snapshots?.[0]?.message.content
            ? (toChatMessage(platform, each, direct) ?? [])
            : [],
        ),
        ids: new Set(messages.map(({ id }) => `${channel}/${id}`)),
      };
    },

    async buttonsAt(channel) {
      return (await read(app, Routes.channelMessages(channel), withButtons)).flatMap(({ id, components = [] }) =>
        components
          .flatMap((row) => row.components ?? [])
          .flatMap(({ custom_id: action }) => (action ? { message: `${channel}/${id}`, action } : [])),
      );
    },

    download: (file, mostBytes) =>
      download(file, mostBytes, {
        fetch: outboundOf(app).fetch,
        hosts: /^(cdn\.discordapp\.com|media\.discordapp\.net)$/,
        apiUrl: chatSettings(app.env).DISCORD_API_URL,
      }),
  };
  return platform;
});
