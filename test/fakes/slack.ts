import { createHmac, randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { WebSocket } from 'ws';
import { parse } from 'yaml';
import {
  controlOf,
  type FakeOptions,
  faultLine,
  listIn,
  loopback,
  type Person,
  type Saying,
  type Shown,
} from './chat.js';
import { bot, methodScopes, refuse, slackTeam, team } from './slack-api.js';
import { controlsOf, textOf } from './slack-blocks.js';

export const manifest = parse(readFileSync(new URL('../../slack-app.yml', import.meta.url), 'utf8'));
const tokens = { bot: 'xoxb-fake', app: 'xapp-fake', signing: 'fake-signing-secret' };

export interface SlackOptions extends FakeOptions {
  /** Default: those of slack-app.yml. */
  scopes?: string[];
  /** The waits before an event that was not acknowledged is sent again. Slack's are 0, 1 and 5 minutes. */
  retryMs?: number[];
}

export function signedHeaders(body: string, secret = tokens.signing, at = Math.floor(Date.now() / 1000)) {
  const signature = createHmac('sha256', secret).update(`v0:${at}:${body}`).digest('hex');
  return { 'x-slack-request-timestamp': `${at}`, 'x-slack-signature': `v0=${signature}` };
}

/** A loopback Slack: the Web API, Socket Mode and signed HTTP events. Call `close` when done. */
export async function fakeSlack(options: SlackOptions = {}) {
  const { scopes = manifest.oauth_config.scopes.bot, retryMs = [0, 60_000, 300_000] } = options;
  const state = slackTeam(
    options,
    () => server.url,
    (message) => void messageEvent(message),
  );
  const { people, members, history, seen, files, triggers, views } = state;
  const responses = new Map<string, { user: string; channel: string; uses: number }>();
  const acks = new Map<string, (payload: unknown) => void>();
  const timers = new Set<NodeJS.Timeout>();
  const receivers: string[] = [];
  let turn = 0;
  let closed = false;

  const line = faultLine(options, ({ retryAfter, status, error }) => ({
    status: retryAfter ? 429 : status,
    headers: retryAfter ? { 'retry-after': `${retryAfter}` } : undefined,
    body: { ok: false, error: error ?? (retryAfter ? 'ratelimited' : 'internal_error') },
  }));

  const server = await loopback(async (request, body) => {
    const [, kind, name = ''] = request.url?.split('/') ?? [];
    const token = request.headers.authorization?.replace('Bearer ', '');
    const file = files.get(name);
    if (kind === 'files' && file) return token === tokens.bot ? { body: Buffer.from(file.body) } : { status: 403 };
    if (kind === 'upload' && file) {
      const form = await new Response(body, { headers: request.headers as Record<string, string> }).formData();
      file.body = Buffer.from(await (form.get('body') as Blob).arrayBuffer());
      return {};
    }
    if (kind === 'respond') {
      const args = JSON.parse(body.toString());
      return line.through('response_url', args, () => {
        const response = responses.get(name);
        if (!response || ++response.uses > 5) return { status: 404, body: { ok: false, error: 'used_url' } };
        state.post(response.channel, args, { to: response.user, ephemeral: true });
        return { body: { ok: true } };
      });
    }
    const args = Object.fromEntries(new URLSearchParams(body.toString()));
    return line.through(name, args, () => {
      const method = state.methods[name] ?? refuse('unknown_method');
      if (token !== (name === 'apps.connections.open' ? tokens.app : tokens.bot)) refuse('invalid_auth');
      const needed = methodScopes[name];
      if (needed && !scopes.includes(needed)) refuse('missing_scope', { needed });
      return { headers: { 'x-oauth-scopes': scopes.join(',') }, body: { ok: true, ...method(args) } };
    });
  });
  server.sockets.on('connection', (socket: WebSocket) => {
    socket.on('error', () => {}).send(JSON.stringify({ type: 'hello', num_connections: server.sockets.clients.size }));
    socket.on('message', (data) => {
      const { envelope_id, payload } = JSON.parse(String(data));
      acks.get(envelope_id)?.(payload ?? {});
    });
  });

  function later(ms: number, run: () => void) {
    const timer = setTimeout(() => timers.delete(timer) && run(), ms);
    timers.add(timer);
    return () => timers.delete(timer) && clearTimeout(timer);
  }

  async function overHttp(type: string, payload: object, attempt: number) {
    const json = JSON.stringify(payload);
    const fields = type === 'interactive' ? { payload: json } : (payload as Record<string, string>);
    const body = type === 'events_api' ? json : new URLSearchParams(fields).toString();
    const headers = {
      ...signedHeaders(body),
      'content-type': type === 'events_api' ? 'application/json' : 'application/x-www-form-urlencoded',
      ...(attempt > 0 && { 'x-slack-retry-num': `${attempt}` }),
    };
    const address = `${receivers[turn++ % receivers.length]}/slack/events`;
    const response = await fetch(address, { method: 'POST', body, headers, signal: AbortSignal.timeout(3000) });
    const answer = await response.text();
    return response.ok ? JSON.parse(answer || '{}') : undefined;
  }

  /** Sends to one receiver, and resolves to its acknowledgement, or to nothing after 3 s. */
  function send(type: string, payload: object, retry_attempt = 0): Promise<unknown> {
    if (receivers.length > 0) return overHttp(type, payload, retry_attempt).catch(() => undefined);
    const open = [...server.sockets.clients];
    const socket = open[turn++ % open.length];
    if (!socket) return Promise.resolve(undefined);
    const envelope_id = randomUUID();
    socket.send(JSON.stringify({ type, envelope_id, payload, retry_attempt }));
    return new Promise((resolve) => {
      const settle = (answer?: unknown) => {
        cancel();
        acks.delete(envelope_id);
        resolve(answer);
      };
      const cancel = later(3000, settle);
      acks.set(envelope_id, settle);
    });
  }

  /** Resolves to whether the first try was acknowledged; further tries follow by themselves. */
  async function event(inner: object, attempt = 0): Promise<boolean> {
    const payload = { type: 'event_callback', team_id: team.id, event_id: `Ev${turn}`, event: inner };
    if (await send('events_api', payload, attempt)) return true;
    const wait = retryMs[attempt];
    if (wait !== undefined && !closed) later(wait, () => event(inner, attempt + 1));
    return false;
  }

  const inChannel = (channel: string) => ({ type: 'message', channel, channel_type: 'im' });
  const messageEvent = ({ raw, channel }: Shown, attempt = 0) => event({ ...raw, ...inChannel(channel) }, attempt);
  const escaped = (text: string) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');

  function interaction(user: string, channel: string) {
    const id = randomUUID();
    responses.set(id, { user, channel, uses: 0 });
    triggers.set(id, { user, at: Date.now() });
    return { trigger_id: id, response_url: `${server.url}/respond/${id}` };
  }

  function act(user: string, message: Shown, action: object, values = {}) {
    const home = message.channel === '';
    const { trigger_id, response_url } = interaction(user, message.channel);
    return send('interactive', {
      ...{ type: 'block_actions', team, user: { id: user, team_id: team.id }, trigger_id, state: { values } },
      container: home ? { type: 'view' } : { type: 'message', message_ts: message.id, channel_id: message.channel },
      ...(!home && { response_url, channel: { id: message.channel } }),
      ...(!home && !message.ephemeral && { message: message.raw }),
      actions: [{ block_id: 'b', action_ts: state.nextTs(), ...action }],
    });
  }

  const api = { SLACK_BOT_TOKEN: tokens.bot, SLACK_API_URL: `${server.url}/api/` };
  return {
    url: server.url,
    env: { ...api, SLACK_APP_TOKEN: tokens.app },
    /** For signed HTTP events; add each server's address to `receivers`. */
    httpEnv: { ...api, SLACK_SIGNING_SECRET: tokens.signing },
    receivers,
    team: team.id,
    bot: bot.user,
    general: 'C0GENERAL',
    calls: line.calls,
    fault: line.fault,
    /** What was refused for breaking a limit. */
    rejected: state.rejected,
    event,
    connections: () => server.sockets.clients.size,
    addPerson(person: Person) {
      const id = `U${String(people.size + 1).padStart(6, '0')}`;
      people.set(id, person);
      members.get('C0GENERAL')?.push(id);
      return id;
    },
    demote: (id: string) => void Object.assign(people.get(id) ?? {}, { admin: false }),
    expel: (id: string) => void Object.assign(people.get(id) ?? {}, { deactivated: true }),
    addGroup(users: string[]) {
      const id = `S${members.size}GROUP`;
      members.set(id, users);
      return id;
    },
    mention: (id: string) => ({ U: `<@${id}|name>`, C: `<#${id}|general>` })[id.charAt(0)] ?? `<!subteam^${id}|@team>`,
    /** What the bot has shown this person alone, oldest first. */
    seenBy: (user: string) => listIn(seen, user),
    messagesIn: (channel: string) => listIn(history, channel),
    /** `acked` resolves to whether the event's first try was acknowledged. */
    say(user: string, text: string, { under, files: uploads = [], missed, fields }: Saying = {}) {
      const id = state.nextTs();
      const channel = under?.channel ?? `D${user.slice(1)}`;
      const thread = under && (under.thread ?? under.id);
      const shared = uploads.map((file) => {
        const id = `F${files.size}`;
        files.set(id, file);
        const url_private_download = file.url ?? `${server.url}/files/${id}`;
        return { id, name: file.name, mimetype: file.type, size: Buffer.byteLength(file.body), url_private_download };
      });
      const raw = {
        ...{ type: 'message', user, text: escaped(text), ts: id, thread_ts: thread },
        ...(people.get(user)?.bot && { bot_id: 'B0OTHER' }),
        ...(shared.length > 0 && { subtype: 'file_share', files: shared }),
        ...fields,
      };
      const message: Shown = { id, channel, thread, author: user, text, controls: [], files: uploads, raw };
      listIn(history, channel).push(message);
      return { ...message, acked: missed ? Promise.resolve(false) : messageEvent(message) };
    },
    repeat: (message: Shown) => messageEvent(message, 1),
    async edit({ raw, channel }: Shown, text: string, { missed = false } = {}) {
      const previous_message = { ...raw };
      const message = Object.assign(raw, { text: escaped(text), edited: { user: raw.user, ts: state.nextTs() } });
      const change = { subtype: 'message_changed', ts: state.nextTs(), message, previous_message };
      if (!missed) await event({ ...inChannel(channel), ...change });
    },
    async remove({ id, raw, channel }: Shown, { missed = false } = {}) {
      const kept = listIn(history, channel).filter((each) => each.id !== id);
      history.set(channel, kept);
      const change = { subtype: 'message_deleted', ts: state.nextTs(), deleted_ts: id, previous_message: raw };
      if (!missed) await event({ ...inChannel(channel), ...change });
    },
    /** `/earshot NAME VALUE…`. Resolves to the acknowledgement, or to nothing if it took over 3 s. */
    command(user: string, name: string, values: Record<string, string> = {}, channel = 'C0GENERAL') {
      const text = [name, ...Object.values(values)].join(' ');
      const from = { team_id: team.id, user_id: user, channel_id: channel };
      return send('slash_commands', { command: '/earshot', text, ...from, ...interaction(user, channel) });
    },
    /** Presses a button, or picks options from a menu and confirms them. */
    click(user: string, message: Shown, ...labels: [string, ...string[]]) {
      const { id: action_id, options, many } = controlOf(message, labels[0]);
      const chosen = labels.map((label) => ({ value: options?.find((each) => each.label === label)?.value }));
      if (!options) return act(user, message, { type: 'button', action_id });
      if (!many) return act(user, message, { type: 'static_select', action_id, selected_option: chosen[0] });
      const menu = { type: 'multi_static_select', selected_options: chosen };
      const confirm = message.controls[message.controls.findIndex(({ id }) => id === action_id) + 1];
      return act(user, message, { ...menu, action_id }).then(() =>
        act(user, message, { type: 'button', action_id: confirm?.id }, { b: { [action_id]: menu } }),
      );
    },
    hasForm: (user: string) => views.has(`modal ${user}`),
    submit(user: string, fields: Record<string, string>) {
      const form = views.get(`modal ${user}`);
      const inputs = form?.blocks.filter((block) => block.type === 'input') ?? [];
      const values = inputs.map(({ block_id, element }) => {
        const value = fields[block_id] ?? null;
        const given =
          'options' in element ? { selected_option: value ? { value } : element.initial_option } : { value };
        return [block_id, { [element.action_id]: { type: element.type, ...given } }];
      });
      const view = { ...form, id: 'V1', state: { values: Object.fromEntries(values) } };
      return send('interactive', { type: 'view_submission', team, user: { id: user, team_id: team.id }, view });
    },
    openHome: (user: string) => event({ type: 'app_home_opened', user, tab: 'home', channel: `D${user.slice(1)}` }),
    homeOf(user: string): Shown {
      const blocks = views.get(`home ${user}`)?.blocks ?? [];
      const shown = { text: textOf(blocks), controls: controlsOf(blocks) };
      return { id: '', channel: '', author: bot.user, files: [], raw: {}, ...shown };
    },
    /** Cuts every socket without a goodbye. */
    drop() {
      for (const socket of server.sockets.clients) socket.terminate();
    },
    /** Asks each client to move to a new socket, as Slack does every few hours. */
    refresh() {
      for (const socket of server.sockets.clients) {
        socket.send(JSON.stringify({ type: 'disconnect', reason: 'refresh_requested' }));
      }
    },
    close() {
      closed = true;
      for (const timer of timers) clearTimeout(timer);
      server.close();
    },
  };
}

export type FakeSlack = Awaited<ReturnType<typeof fakeSlack>>;
