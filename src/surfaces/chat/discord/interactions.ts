import {
  ApplicationCommandOptionType,
  InteractionResponseType,
  InteractionType,
  MessageFlags,
  PermissionsBitField,
  Routes,
} from 'discord.js';
import { z } from 'zod';
import type { App } from '../../../platform/app/app.js';
import { shorten } from '../../../platform/text.js';
import { type Card, plain } from '../cards/card.js';
import { failureText, respondWith } from '../commands/command.js';
import { commandNamed, commandsOn } from '../commands/run.js';
import { hearClick } from '../incoming/clicks.js';
import { type Caller, clickMark } from '../platform.js';
import { submitStudy } from '../research/new-study.js';
import { request } from './api.js';
import { fileSchema, userSchema } from './messages.js';
import { adminBits } from './people.js';
import { discordOf } from './platform.js';
import { modalOf, pagesOf } from './render.js';

const values = z.array(z.string()).default([]);
const field = z.object({ custom_id: z.string(), value: z.string().optional(), values });
const option = z.object({ name: z.string(), value: z.coerce.string() });
export const interactionSchema = z.object({
  id: z.string(),
  application_id: z.string(),
  token: z.string(),
  type: z.number(),
  guild_id: z.string().optional(),
  channel_id: z.string(),
  user: userSchema.optional(),
  member: z
    .object({ user: userSchema, nick: z.string().nullish(), roles: values, permissions: z.coerce.bigint().default(0n) })
    .optional(),
  message: z.object({ id: z.string() }).optional(),
  data: z.object({
    custom_id: z.string().default(''),
    values,
    options: z.array(z.object({ name: z.string(), options: z.array(option).default([]) })).default([]),
    resolved: z.object({ attachments: z.record(z.string(), fileSchema).optional() }).optional(),
    components: z.array(z.object({ component: field })).default([]),
  }),
});
type Interaction = z.output<typeof interactionSchema>;

const { DeferredChannelMessageWithSource: thinking, DeferredMessageUpdate: noted } = InteractionResponseType;
const flags = MessageFlags.Ephemeral | MessageFlags.SuppressEmbeds;

interface Exchange {
  caller: Caller;
  /** Gives the first response, unless one was given. Discord waits three seconds for it. */
  defer(): Promise<unknown>;
  update(card: Card): Promise<void>;
}

function exchangeFor(app: App, interaction: Interaction): Exchange {
  const { id, token, application_id, guild_id: team, channel_id: place, member } = interaction;
  const platform = discordOf(app);
  const user = member?.user ?? interaction.user ?? { id: '' };
  const isClick = interaction.type === InteractionType.MessageComponent;
  const original = Routes.webhookMessage(application_id, token, '@original');
  let first: Promise<unknown> | undefined;
  let placeholder = !isClick;
  const callback = (type: InteractionResponseType, data?: object): Promise<unknown> => {
    first ??= request(app, 'post', Routes.interactionCallback(id, token), { body: { type, data }, auth: false });
    return first;
  };
  // If the deferral fails the work still goes on, and its result comes as a direct message.
  const defer = (): Promise<unknown> => (isClick ? callback(noted) : callback(thinking, { flags })).catch(() => {});

  async function respond(card: Card): Promise<void> {
    await defer();
    for (const { body, files } of pagesOf(card)) {
      const [method, route] = placeholder
        ? (['patch', original] as const)
        : (['post', Routes.webhook(application_id, token)] as const);
      const shown = placeholder ? MessageFlags.SuppressEmbeds : flags;
      await request(app, method, route, { body: { ...body, flags: shown }, files, auth: false });
      placeholder = false;
    }
  }

  return {
    defer,
    async update(card) {
      await defer();
      await request(app, 'patch', original, { body: pagesOf(card).at(-1)?.body, auth: false });
    },
    caller: {
      ...{ platform, team, user: user.id, place, direct: !team },
      barredFromThreads: member && !new PermissionsBitField(member.permissions).has('SendMessagesInThreads'),
      profile: async () => ({
        name: member?.nick ?? user.global_name ?? user.username,
        admin: ((member?.permissions ?? 0n) & adminBits) !== 0n,
        guest: !member,
        roles: member?.roles,
      }),
      // An interaction's token lasts 15 minutes, and an analysis can take longer.
      respond: (card) =>
        respond(card).catch(async () => void (await platform.post(await platform.directTo(user.id), card))),
      showForm: async (form) => void (await callback(InteractionResponseType.Modal, modalOf(form))),
    },
  };
}

export function onInteraction(app: App, interaction: Interaction): Promise<void> {
  const { id, type, data, message } = interaction;
  const { caller, defer, update } = exchangeFor(app, interaction);
  caller.requestCall = async (study) => (await import('./voice/request.js')).requestCall(app, caller, study);
  if (type === InteractionType.MessageComponent) {
    const ids = { id: `${caller.place}/${id}${clickMark}`, message: message && `${caller.place}/${message.id}` };
    const click = { ...caller, ...ids, action: data.custom_id, chosen: data.values.map(Number), update };
    return Promise.all([defer(), hearClick(app, click)]).then(() => {});
  }
  return respondWith(app, caller, async () => {
    if (type === InteractionType.ModalSubmit) {
      void defer();
      const typed = data.components.map(({ component }) => [
        component.custom_id,
        component.value ?? component.values[0],
      ]);
      const fields = { ...Object.fromEntries(typed), kept: data.custom_id.split('|')[1] };
      // The form has closed, so the guide goes back with the refusal.
      return submitStudy(app, caller, fields).catch((error: unknown) => ({
        ...plain(failureText(app, error)),
        file: { name: 'guide.txt', body: fields.guide ?? '' },
      }));
    }
    const [{ name, options } = { name: 'help', options: [] }] = data.options;
    const command = commandNamed(caller, name);
    const files = Object.values(data.resolved?.attachments ?? {});
    if (!command.opensForm || files.length > 0) void defer();
    return command.run(app, caller, {
      option: (key) => options.find((each) => each.name === key)?.value.trim() ?? '',
      files,
    });
  });
}

/** Tells Discord what `/earshot` takes. Sending the same list again changes nothing. */
export async function registerCommands(app: App, applicationId: string): Promise<void> {
  const { Subcommand, Attachment, String: Text } = ApplicationCommandOptionType;
  const options = [...commandsOn('discord')].map(([name, { summary, options }]) => ({
    type: Subcommand,
    name,
    description: summary,
    options: options.map(({ name, description, required, kind }) => {
      return { type: kind === 'file' ? Attachment : Text, name, description: shorten(description, 100), required };
    }),
  }));
  const body = [{ name: 'earshot', description: 'Take part in a study, or run one', options }];
  await request(app, 'put', Routes.applicationCommands(applicationId), { body });
}
