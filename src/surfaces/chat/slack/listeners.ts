import type { BlockAction, App as Bolt } from '@slack/bolt';
import { z } from 'zod';
import { Undeliverable } from '../../../features/interviews/turn/send.js';
import type { App } from '../../../platform/app/app.js';
import { outboundOf } from '../../../platform/network/outgoing.js';
import { within } from '../../../platform/within.js';
import { type Card, plain } from '../cards/card.js';
import { failureText } from '../commands/command.js';
import { runTyped } from '../commands/run.js';
import { hearClick } from '../incoming/clicks.js';
import { hear } from '../incoming/hear.js';
import { hearDeletion, hearEdit } from '../incoming/revisions.js';
import { type Caller, type Click, clickMark } from '../platform.js';
import { submitStudy } from '../research/new-study.js';
import { apiOf, timeoutMs } from './api.js';
import { publishHome } from './home.js';
import { messageSchema, toChatMessage, unescaped } from './messages.js';
import { profileOf } from './people.js';
import { slackOf } from './platform.js';
import { awaitsButton, formId, modalOf, pagesOf } from './render.js';

/** Slack waits three seconds for an acknowledgement. */
const ackWithinMs = 2000;

const eventSchema = z.object({
  channel: z.string(),
  channel_type: z.string().optional(),
  subtype: z.string().nullish(),
  deleted_ts: z.string().optional(),
  message: messageSchema.optional(),
});

interface Origin {
  user: string;
  place?: string;
  responseUrl?: string;
  trigger?: string;
}

async function respondAt(app: App, url: string, card: Card): Promise<void> {
  for (const page of pagesOf(card)) {
    const response = await outboundOf(app).fetch(url, {
      method: 'POST',
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify({ response_type: 'ephemeral', replace_original: false, ...page }),
      signal: AbortSignal.timeout(timeoutMs),
    });
    await response.body?.cancel();
    if (!response.ok) throw new Undeliverable(`Slack answered ${response.status}.`);
  }
}

async function callerFrom(app: App, { user, place = '', responseUrl, trigger }: Origin): Promise<Caller> {
  const platform = slackOf(app);
  const inDirect = async (card: Card): Promise<void> => void (await platform.post(await platform.directTo(user), card));
  await apiOf(app).workspace();
  return {
    ...{ platform, team: (await apiOf(app).installation()).team, user, place },
    direct: place === '' || place.startsWith('D'),
    profile: () => profileOf(app, user),
    async respond(card) {
      if (!responseUrl) return inDirect(card);
      // A response address lasts half an hour and five uses, and takes no file.
      if (!card.file) return respondAt(app, responseUrl, card).catch(() => inDirect(card));
      await inDirect(card);
      await respondAt(app, responseUrl, plain('The file is in our direct messages.')).catch(() => {});
    },
    async showForm(form) {
      const view = modalOf(form, JSON.stringify({ kept: form.kept, responseUrl }));
      await apiOf(app).call('views', (slack) => slack.views.open({ trigger_id: trigger ?? '', view }));
    },
  };
}

export async function onMessage(app: App, event: unknown, late: boolean): Promise<void> {
  const parsed = eventSchema.safeParse(event);
  if (!parsed.success) return;
  const { channel, channel_type, subtype, deleted_ts, message: changed } = parsed.data;
  if (channel_type ? channel_type !== 'im' : !channel.startsWith('D')) return;
  // A deleted message that heads a thread stays as a tombstone.
  const deleted = changed?.subtype === 'tombstone' ? changed.ts : deleted_ts;
  if (deleted) return hearDeletion(app, 'slack', `${channel}/${deleted}`, true);
  const message = subtype === 'message_changed' ? changed : messageSchema.safeParse(event).data;
  const said = message && toChatMessage(app, slackOf(app), await apiOf(app).installation(), channel, message);
  if (said) await (message === changed ? hearEdit(app, said) : hear(app, { ...said, late }));
}

async function onAction(app: App, body: BlockAction): Promise<void> {
  const [pressed] = body.actions;
  if (!pressed || pressed.action_id.startsWith(awaitsButton)) return;
  const { action_id: action, action_ts } = pressed;
  const [channel, ts] = [body.channel?.id, body.message?.ts];
  const caller = await callerFrom(app, {
    user: body.user.id,
    place: channel,
    responseUrl: body.response_url,
    trigger: body.trigger_id,
  });
  const menu = Object.values(body.state?.values ?? {}).find((block) => awaitsButton + action in block)?.[
    awaitsButton + action
  ];
  const chosen = pressed.type === 'static_select' ? [pressed.selected_option] : (menu?.selected_options ?? []);
  const click: Click = {
    ...caller,
    id: `${channel ?? caller.user}/${action_ts}${clickMark}`,
    message: channel && ts && `${channel}/${body.message?.thread_ts ?? ts}`,
    action,
    chosen: chosen.map(({ value }) => Number(value)),
    async update(card) {
      const page = pagesOf(card).at(-1);
      if (channel && ts && page)
        await apiOf(app).call('update', (slack) => slack.chat.update({ channel, ts, ...page }));
    },
  };
  await hearClick(app, click);
  if (!channel) await publishHome(app, caller);
}

/** Turns what Slack sends into calls of the shared layer. */
export function listen(app: App, bolt: Bolt): void {
  bolt.event('app_home_opened', async ({ event: { tab, user } }) => {
    if (tab !== 'home') return;
    const shown = callerFrom(app, { user }).then((caller) => publishHome(app, caller));
    app.background('the Home tab', shown);
  });

  bolt.command('/earshot', async ({ ack, command: { text, user_id, channel_id, response_url, trigger_id } }) => {
    await ack();
    const origin = { user: user_id, place: channel_id, responseUrl: response_url, trigger: trigger_id };
    const done = callerFrom(app, origin).then((caller) => runTyped(app, caller, unescaped(text)));
    app.background('a command', done);
  });

  bolt.action<BlockAction>({ type: 'block_actions' }, async ({ ack, body }) => {
    const done = onAction(app, body);
    app.background('a click', done);
    await within(ackWithinMs, done);
    await ack();
  });

  bolt.view(formId, async ({ ack, body, view }) => {
    const { kept, responseUrl } = JSON.parse(view.private_metadata || '{}');
    const caller = await callerFrom(app, { user: body.user.id, responseUrl });
    const fields = Object.values(view.state.values)
      .flatMap((block) => Object.entries(block))
      .map(([name, input]) => [name, input.selected_option?.value ?? input.value ?? undefined]);
    try {
      const card = await submitStudy(app, caller, { ...Object.fromEntries(fields), kept });
      app.background('confirming a study', caller.respond(card));
      await ack();
    } catch (error) {
      // The form stays open, so that nothing typed is lost.
      await ack({ response_action: 'errors', errors: { guide: failureText(app, error) } });
    }
  });
}
