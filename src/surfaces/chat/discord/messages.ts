import { MessageReferenceType, MessageType, SnowflakeUtil } from 'discord.js';
import { z } from 'zod';
import type { Attachment } from '../../../features/interviews/threads/files.js';
import { withForwarded } from '../forwarded.js';
import type { ChatMessage, Platform } from '../platform.js';

export const userSchema = z.object({
  id: z.string(),
  username: z.string().optional(),
  global_name: z.string().nullish(),
  bot: z.boolean().optional(),
});

export const fileSchema = z
  .object({ filename: z.string(), content_type: z.string().default(''), size: z.number().default(0), url: z.string() })
  .transform(({ filename, content_type, ...rest }): Attachment => ({ name: filename, type: content_type, ...rest }));

export const messageSchema = z.object({
  id: z.string(),
  channel_id: z.string(),
  guild_id: z.string().nullish(),
  type: z.number().default(MessageType.Default),
  author: userSchema,
  webhook_id: z.string().nullish(),
  content: z.string(),
  edited_timestamp: z.string().nullish(),
  attachments: z.array(fileSchema).default([]),
  message_reference: z.object({ type: z.number().optional(), message_id: z.string().optional() }).nullish(),
  message_snapshots: z.array(z.object({ message: z.object({ content: z.string().default('') }) })).nullish(),
});
export type DiscordMessage = z.output<typeof messageSchema>;

export const timeOf = (id: string): number => (/^\d+$/.test(id) ? SnowflakeUtil.timestampFrom(id) : 0);

/** The words as the person saw them. Another member's id has no place in a transcript. */
function wordsOf(content: string): string {
  return content
    .replace(/<@!?\d+>/g, '@someone')
    .replace(/<@&\d+>/g, '@role')
    .replace(/<#\d+>/g, '#channel')
    .replace(/<a?(:\w{1,32}:)\d+>/g, '$1');
}

/** A message as the shared layer takes it, unless a bot, a webhook or Discord itself wrote it. */
export function toChatMessage(platform: Platform, message: DiscordMessage, direct: boolean): ChatMessage | undefined {
  const { id, channel_id: place, author, type, message_reference: reference } = message;
  if (author.bot || message.webhook_id || (type !== MessageType.Default && type !== MessageType.Reply))
    return undefined;
  const parent = reference?.type === MessageReferenceType.Forward ? undefined : reference;
  const forwarded = message.message_snapshots?.map((snapshot) => snapshot.message.content) ?? [];
  return {
    ...{ platform, team: message.guild_id ?? undefined, user: author.id, place, direct, address: place },
    id: `${place}/${id}`,
    repliesTo: parent?.message_id && `${place}/${parent.message_id}`,
    text: wordsOf(withForwarded(message.content, forwarded)),
    files: message.attachments,
    sentAt: timeOf(id),
    edited: !!message.edited_timestamp,
    profile: async () => ({ name: author.global_name ?? author.username }),
    respond: (card) => platform.post(place, card).then(() => {}),
  };
}
