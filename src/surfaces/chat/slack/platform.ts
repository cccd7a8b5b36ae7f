import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { Undeliverable } from '../../../features/interviews/turn/send.js';
import { type App, perApp } from '../../../platform/app/app.js';
import { sign } from '../../../platform/app/secrets.js';
import { outboundOf } from '../../../platform/network/outgoing.js';
import chatSettings from '../../../platform/settings/groups/chat.js';
import type { Card } from '../cards/card.js';
import { download } from '../download.js';
import { createLookBack } from '../look-back.js';
import { channelIn, type Platform } from '../platform.js';
import { timing } from '../timing.js';
import { apiOf, isRefusal } from './api.js';
import { messageSchema, type SlackMessage, toChatMessage } from './messages.js';
import { fetchProfile, membersOf, presenceOf } from './people.js';
import { pagesOf } from './render.js';

const mostPages = 10;
const withButtons = z.array(z.object({ elements: z.array(z.object({ action_id: z.string().optional() })).optional() }));

/** A thread from its start, or a channel's newest messages, back to `oldest`. */
async function messagesAt(app: App, address: string, oldest?: string): Promise<SlackMessage[]> {
  const [channel = '', ts] = address.split('/');
  const messages: SlackMessage[] = [];
  let cursor: string | undefined;
  for (let page = 0; page < (ts || oldest ? mostPages : 1) && (page === 0 || cursor); page++) {
    const query = { channel, oldest, inclusive: true, cursor, limit: 200, include_all_metadata: true };
    const result = ts
      ? await apiOf(app).call('replies', (slack) => slack.conversations.replies({ ...query, ts }))
      : await apiOf(app).call('history', (slack) => slack.conversations.history(query));
    messages.push(...z.array(messageSchema).parse(result.messages ?? []));
    cursor = result.response_metadata?.next_cursor;
  }
  return messages;
}

async function upload(app: App, channel_id: string, card: Card, file: NonNullable<Card['file']>): Promise<undefined> {
  const blocks = pagesOf(card)[0]?.blocks;
  await apiOf(app).call('files', (slack) =>
    slack.filesUploadV2({ channel_id, blocks, filename: file.name, file: Buffer.from(file.body) }),
  );
}

export const slackOf = perApp((app): Platform => {
  const api = apiOf(app);
  const { SLACK_BOT_TOKEN, SLACK_API_URL } = chatSettings(app.env);
  const lookBack = createLookBack(app, isRefusal);
  let statusAgainAt = 0;
  let statusCalls = 0;

  const platform: Platform = {
    name: 'slack',

    async post(address, card, { once, each } = {}) {
      const [channel = '', thread_ts] = address.split('/');
      if (card.file) return upload(app, channel, card, card.file);
      const lastTry = once?.lastTriedAt ?? once?.triedAt;
      if (lastTry) await sleep(Math.min(Math.max(lastTry + timing.inFlight - app.now(), 0), timing.inFlight));
      const there = once?.triedAt === undefined ? [] : await lookBack(once.key, () => messagesAt(app, address));
      let ts: string | undefined;
      for (const [index, page] of pagesOf(card).entries()) {
        // The key is signed, so that Slack holds none of Earshot's ids.
        const key = once && sign(app, 'post', `${once.key} ${index}`).slice(0, 22);
        const metadata = key ? { event_type: 'earshot_message', event_payload: { key } } : undefined;
        const message = {
          channel,
          ...page,
          metadata,
          parse: 'none',
          mrkdwn: false,
          unfurl_links: false,
          unfurl_media: false,
        } as const;
        ts =
          there.find((earlier) => earlier.metadata?.event_payload?.key === key)?.ts ??
          (await api.call(`post ${channel}`, (slack) => slack.chat.postMessage({ ...message, thread_ts }))).ts;
        if (ts) await each?.(`${channel}/${ts}`);
      }
      return ts && `${channel}/${ts}`;
    },

    async edit(id, card) {
      const [channel = '', ts = ''] = id.split('/');
      const page = pagesOf(card).at(-1);
      if (page) await api.call('edit', (slack) => slack.chat.update({ channel, ts, ...page, parse: 'none' }));
    },

    async typing(address) {
      const [channel_id = '', thread_ts = ''] = address.split('/');
      // It is only a courtesy, and Slack has it only in threads. Under load, or where Slack refuses it, it is left out.
      if (!thread_ts || statusCalls >= 2 || Date.now() < statusAgainAt) return;
      statusCalls++;
      statusAgainAt = Date.now() + 100;
      await api
        .call('status', (slack) => slack.assistant.threads.setStatus({ channel_id, thread_ts, status: 'is typing…' }))
        .catch(() => {
          statusAgainAt = Date.now() + 600_000;
        })
        .finally(() => statusCalls--);
    },

    async directTo(users) {
      const { channel } = await api.call('open', (slack) => slack.conversations.open({ users }));
      if (!channel?.id) throw new Undeliverable('Slack opened no direct message with that person.');
      return channel.id;
    },

    open: async ({ caller }) => ({
      address: caller.address ?? (await platform.directTo(caller.user)),
      readers: 'slackNotice',
    }),

    workspacesOf: async () => [await api.workspace()],
    member: (_team, user) => fetchProfile(app, user),
    membersOf: (_team, target) => membersOf(app, target),
    presenceOf: (user) => presenceOf(app, user),

    async history(address, after) {
      const place = channelIn(address);
      const installation = await api.installation();
      const messages = await messagesAt(app, address, after.split('/')[1]);
      // People also open threads of their own under any message.
      const heads = address === place ? messages.filter(({ reply_count }) => reply_count) : [];
      for (const { ts } of heads) messages.push(...(await messagesAt(app, `${place}/${ts}`)));
      return {
        said: messages.flatMap((message) => toChatMessage(app, platform, installation, place, message) ?? []),
        ids: new Set(messages.filter(({ subtype }) => subtype !== 'tombstone').map(({ ts }) => `${place}/${ts}`)),
      };
    },

    async buttonsAt(address) {
      return (await messagesAt(app, address)).flatMap(({ ts, bot_id, blocks }) =>
        (withButtons.safeParse(bot_id ? blocks : []).data ?? [])
          .flatMap(({ elements = [] }) => elements)
          .flatMap(({ action_id: action }) => (action ? { message: `${channelIn(address)}/${ts}`, action } : [])),
      );
    },

    download: (file, mostBytes) =>
      download(file, mostBytes, {
        fetch: outboundOf(app).fetch,
        hosts: /^files(-\w+)?\.slack(-gov)?\.com$/,
        apiUrl: SLACK_API_URL,
        headers: { Authorization: `Bearer ${SLACK_BOT_TOKEN}` },
      }),
  };
  return platform;
});
