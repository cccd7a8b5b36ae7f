// The state of one Slack team, and the Web API methods on it.
import { z } from 'zod';
import {
  answerMsOf,
  buckets,
  type FakeOptions,
  listIn,
  type Person,
  Refusal,
  type Shown,
  type Upload,
} from './chat.js';
import { controlsOf, messageBlocks, textOf, view } from './slack-blocks.js';

export const team = { id: 'T0FAKE', name: 'Fictional Works' };
export const bot = { user: 'U0BOT', id: 'B0BOT' };

/** The scope that each method needs. */
export const methodScopes: Record<string, string> = {
  'chat.postMessage': 'chat:write',
  'chat.postEphemeral': 'chat:write',
  'chat.update': 'chat:write',
  'dnd.info': 'dnd:read',
  'users.list': 'users:read',
  'usergroups.list': 'usergroups:read',
  'assistant.threads.setStatus': 'chat:write',
  'conversations.open': 'im:write',
  'conversations.history': 'im:history',
  'conversations.replies': 'im:history',
  'conversations.members': 'channels:read',
  'users.info': 'users:read',
  'users.lookupByEmail': 'users:read.email',
  'usergroups.users.list': 'usergroups:read',
  'files.getUploadURLExternal': 'files:write',
  'files.completeUploadExternal': 'files:write',
};

export type Args = Record<string, string>;
export const refuse = (error: string, more = {}): never => {
  throw new Refusal({ body: { ok: false, error, ...more } });
};

export function slackTeam(options: FakeOptions, url: () => string, echo: (message: Shown, changed?: boolean) => void) {
  const people = new Map<string, Person>();
  const members = new Map<string, string[]>([['C0GENERAL', []]]);
  const groupNames = new Map<string, string>();
  const history = new Map<string, Shown[]>();
  const seen = new Map<string, Shown[]>();
  const files = new Map<string, Upload>();
  const triggers = new Map<string, { user: string; at: number }>();
  const views = new Map<string, z.output<typeof view>>();
  const rejected: string[] = [];
  const wait = buckets(options);
  let micros = 0;

  const nextTs = () => {
    micros = Math.max(micros + 1, Date.now() * 1000);
    return `${Math.floor(micros / 1e6)}.${String(micros % 1e6).padStart(6, '0')}`;
  };
  const limit = (key: string, perSecond: number, burst: number) => {
    const seconds = Math.ceil(wait(key, perSecond, burst));
    if (seconds) throw new Refusal({ status: 429, headers: { 'retry-after': `${seconds}` }, body: { ok: false } });
  };
  const invalid = (error: string, why: string) => {
    rejected.push(`${error}: ${why}`);
    return refuse(error);
  };
  const checked = <S extends z.ZodType>(schema: S, value: unknown): z.output<S> => {
    const result = schema.safeParse(typeof value === 'string' ? JSON.parse(value) : value);
    return result.success ? result.data : invalid('invalid_blocks', z.prettifyError(result.error));
  };
  const dmOwner = (channel: string) => (channel.startsWith('D') ? `U${channel.slice(1)}` : undefined);
  const channelOf = ({ channel = '' }: Args) =>
    members.has(channel) || people.has(dmOwner(channel) ?? '') ? channel : refuse('channel_not_found');
  const personOf = (id = '') => {
    const person = people.get(id) ?? refuse('user_not_found');
    const { name, email, timeZone, admin, bot, deactivated, grid, guest, outsider, status } = person;
    const profile = {
      ...{ real_name: name, email, status_text: status?.text ?? '', status_emoji: status?.emoji ?? '' },
      status_expiration: Math.floor((status?.until ?? 0) / 1000),
    };
    return {
      id,
      team_id: outsider ? 'T0CUSTOMER' : (grid?.home ?? team.id),
      is_restricted: !!guest,
      enterprise_user: grid && { teams: grid.member ? [grid.home, team.id] : [grid.home] },
      name,
      real_name: name,
      tz: timeZone,
      is_admin: !!admin,
      is_bot: !!bot,
      deleted: !!deactivated,
      profile,
    };
  };
  const page = <T>(all: T[], { cursor, limit }: Args) => {
    const end = Number(cursor || 0) + Math.min(Number(limit ?? 100), 200);
    const has_more = end < all.length;
    return {
      items: all.slice(Number(cursor || 0), end),
      has_more,
      response_metadata: { next_cursor: has_more ? `${end}` : '' },
    };
  };
  const listing = (all: Shown[], args: Args) => {
    limit('history', 50 / 60, 100);
    const { items, ...rest } = page(all, args);
    const hidden = args.include_all_metadata === 'true' ? {} : { metadata: undefined };
    const replies = ({ id, channel }: Shown) => listIn(history, channel).filter(({ thread }) => thread === id).length;
    return {
      messages: items.map((each) => ({ ...each.raw, reply_count: replies(each) || undefined, ...hidden })),
      ...rest,
    };
  };

  function content({ text = '', blocks: given }: Record<string, unknown>) {
    const blocks = checked(messageBlocks, given ?? []);
    if (!text && blocks.length === 0) invalid('no_text', 'an empty message');
    if (String(text).length > 40_000) invalid('msg_too_long', 'text over 40,000 characters');
    if (textOf(blocks).length > 13_000) invalid('msg_blocks_too_long', 'blocks over 13,000 characters');
    return { text: textOf(blocks) || String(text), controls: controlsOf(blocks), raw: { text, blocks } };
  }

  /** Adds a message by the bot. */
  function post(channel: string, args: Record<string, unknown>, more: Partial<Shown> = {}) {
    const { raw, ...shown } = content(args);
    const id = nextTs();
    const thread = args.thread_ts as string | undefined;
    const message: Shown = {
      ...{ id, channel, thread, author: bot.user, files: [], to: dmOwner(channel), ...shown, ...more },
      raw: {
        ...{ type: 'message', user: bot.user, bot_id: bot.id, ts: id, thread_ts: thread, ...raw },
        subtype: args.reply_broadcast === 'true' ? 'thread_broadcast' : undefined,
        metadata: args.metadata && JSON.parse(String(args.metadata)),
      },
    };
    if (!message.ephemeral) listIn(history, channel).push(message);
    if (message.to) listIn(seen, message.to).push(message);
    options.onPost?.(message);
    if (dmOwner(channel) && !message.ephemeral) echo(message);
    return message;
  }

  function update(message: Shown, args: Record<string, unknown>) {
    const { raw, ...shown } = content(args);
    Object.assign(message, shown, { raw: { ...message.raw, ...raw } });
    if (dmOwner(message.channel) && !message.ephemeral) echo(message, true);
  }

  const methods: Record<string, (args: Args) => object> = {
    'auth.test': () => ({ team_id: team.id, team: team.name, user_id: bot.user, bot_id: bot.id, user: 'earshot' }),
    'apps.connections.open': () => ({ url: `${url().replace('http', 'ws')}/link` }),
    'assistant.threads.setStatus': (args) => (args.channel_id && args.thread_ts ? {} : refuse('invalid_arguments')),
    'chat.postMessage'(args) {
      const channel = channelOf(args);
      if (people.get(dmOwner(channel) ?? '')?.closedDms) refuse('user_disabled');
      limit(`post ${channel}`, 1, 12);
      const { id, raw } = post(channel, args);
      return { channel, ts: id, message: raw };
    },
    'chat.update'(args) {
      const message = listIn(history, channelOf(args)).find(({ id }) => id === args.ts) ?? refuse('message_not_found');
      limit('update', 50 / 60, 100);
      update(message, args);
      return { ts: message.id };
    },
    'chat.postEphemeral': (args) => ({
      message_ts: post(channelOf(args), args, { to: args.user, ephemeral: true }).id,
    }),
    'dnd.info'({ user = '' }) {
      const end = Math.floor((people.get(user)?.pausedUntil ?? 0) / 1000);
      return { dnd_enabled: end > 0, next_dnd_start_ts: 1, next_dnd_end_ts: end || 1 };
    },
    'conversations.open'({ users }) {
      limit('open', 50 / 60, 100);
      return personOf(users).is_bot ? refuse('cannot_dm_bot') : { channel: { id: `D${users?.slice(1)}` } };
    },
    'conversations.history'(args) {
      const top = listIn(history, channelOf(args)).filter((m) => !m.thread || m.raw.subtype === 'thread_broadcast');
      const { oldest = '', inclusive } = args;
      return listing(top.filter(({ id }) => id > oldest || (id === oldest && inclusive === 'true')).reverse(), args);
    },
    'conversations.replies'(args) {
      const all = listIn(history, channelOf(args));
      const thread = all.filter(({ id, thread }) => id === args.ts || (thread === args.ts && id > (args.oldest ?? '')));
      return thread.length > 0 ? listing(thread, args) : refuse('thread_not_found');
    },
    'conversations.members'(args) {
      const { items, ...rest } = page(members.get(channelOf(args)) ?? [], args);
      return { members: items, ...rest };
    },
    'usergroups.users.list': ({ usergroup = '' }) => ({ users: members.get(usergroup) ?? refuse('no_such_subteam') }),
    'usergroups.list': () => ({ usergroups: [...groupNames].map(([id, name]) => ({ id, name, handle: name })) }),
    'users.list'(args) {
      limit('list', 20 / 60, 20);
      const own = [...people].filter(([, { outsider, grid }]) => !outsider && grid?.member !== false);
      const { items, ...rest } = page(own, args);
      return { members: items.map(([id]) => personOf(id)), ...rest };
    },
    'users.info': ({ user }) => ({ user: personOf(user) }),
    'users.lookupByEmail': ({ email }) => ({
      user: personOf([...people].find(([, person]) => person.email === email)?.[0] ?? refuse('users_not_found')),
    }),
    'views.open'(args) {
      const trigger = triggers.get(args.trigger_id ?? '') ?? refuse('invalid_trigger_id');
      if (options.rateLimits !== false && Date.now() - trigger.at > answerMsOf(options)) refuse('expired_trigger_id');
      views.set(`modal ${trigger.user}`, checked(view, args.view));
      return {};
    },
    'views.publish'(args) {
      views.set(`home ${args.user_id}`, checked(view, args.view));
      return {};
    },
    'files.getUploadURLExternal'({ filename = '', length }) {
      if (!Number(length)) invalid('invalid_arguments', 'an empty file');
      const id = `F${files.size}`;
      files.set(id, { name: filename, type: '', body: '' });
      return { file_id: id, upload_url: `${url()}/upload/${id}` };
    },
    'files.completeUploadExternal'(args) {
      const ids: { id: string }[] = JSON.parse(args.files ?? '[]');
      const shared = ids.map(({ id }) => files.get(id) ?? refuse('file_not_found'));
      post(
        channelOf({ channel: args.channel_id ?? '' }),
        args.initial_comment || !args.blocks
          ? { text: args.initial_comment ?? ' ' }
          : { blocks: JSON.parse(args.blocks) },
        { files: shared },
      );
      return { files: ids };
    },
  };
  return {
    people,
    members,
    groupNames,
    history,
    seen,
    files,
    triggers,
    views,
    rejected,
    methods,
    nextTs,
    post,
    update,
  };
}
