// Block Kit's limits, as @slack/types documents them.
import { z } from 'zod';
import type { ShownControl } from './chat.js';

const plain = (most: number) =>
  z.strictObject({ type: z.literal('plain_text'), text: z.string().min(1).max(most), emoji: z.boolean().optional() });
const text = (most: number) =>
  z.union([
    plain(most),
    z.strictObject({ type: z.literal('mrkdwn'), text: z.string().min(1).max(most), verbatim: z.boolean().optional() }),
  ]);
const id = z.string().min(1).max(255);
const option = z.strictObject({ text: plain(75), value: z.string().min(1).max(150) });
const select = (type: string) =>
  z.strictObject({
    type: z.literal(type),
    action_id: id,
    placeholder: plain(150).optional(),
    options: z.array(option).min(1).max(100),
    initial_option: option.optional(),
  });
const button = z.strictObject({
  type: z.literal('button'),
  action_id: id,
  text: plain(75),
  value: z.string().max(2000).optional(),
  url: z.url().max(3000).optional(),
  style: z.enum(['primary', 'danger']).optional(),
});
const textInput = z.strictObject({
  type: z.literal('plain_text_input'),
  action_id: id,
  multiline: z.boolean().optional(),
  max_length: z.number().max(3000).optional(),
  initial_value: z.string().min(1).max(3000).optional(),
  placeholder: plain(150).optional(),
});
const picker = z.strictObject({
  type: z.enum(['multi_users_select', 'multi_conversations_select', 'conversations_select']),
  action_id: id,
  filter: z.strictObject({ include: z.array(z.enum(['im', 'mpim', 'private', 'public'])).min(1) }).optional(),
});
const datePicker = z.strictObject({
  type: z.literal('datepicker'),
  action_id: id,
  initial_date: z.iso.date().optional(),
});
const words = z.strictObject({
  type: z.literal('text'),
  text: z.string().min(1),
  style: z.strictObject({ bold: z.boolean() }).optional(),
});
const inline = z.discriminatedUnion('type', [
  words,
  z.strictObject({ type: z.literal('link'), url: z.url(), text: z.string().optional() }),
  z.strictObject({ type: z.literal('channel'), channel_id: id }),
]);
const richText = z.strictObject({
  type: z.enum(['rich_text_section', 'rich_text_quote', 'rich_text_preformatted']),
  elements: z.array(inline).min(1),
});
const block = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('rich_text'), elements: z.array(richText).min(1) }),
  z.strictObject({
    type: z.literal('section'),
    block_id: id.optional(),
    text: text(3000),
    accessory: z.union([button, select('static_select'), select('multi_static_select')]).optional(),
  }),
  z.strictObject({ type: z.literal('header'), text: plain(150) }),
  z.strictObject({ type: z.literal('divider') }),
  z.strictObject({ type: z.literal('context'), elements: z.array(text(3000)).min(1).max(10) }),
  z.strictObject({
    type: z.literal('actions'),
    block_id: id.optional(),
    elements: z
      .array(z.union([button, select('static_select')]))
      .min(1)
      .max(25)
      .refine((all) => new Set(all.map((each) => each.action_id)).size === all.length, 'action_id must be unique'),
  }),
  z.strictObject({
    type: z.literal('input'),
    block_id: id,
    label: plain(2000),
    hint: plain(2000).optional(),
    optional: z.boolean().optional(),
    element: z.union([textInput, select('static_select'), select('multi_static_select'), picker, datePicker]),
  }),
]);

export const messageBlocks = z.array(block).max(50);
export const view = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('home'), blocks: z.array(block).max(100) }),
  z.strictObject({
    type: z.literal('modal'),
    callback_id: id,
    title: plain(24),
    submit: plain(24),
    private_metadata: z.string().max(3000).optional(),
    blocks: z.array(block).max(100),
  }),
]);
export type Blocks = z.output<typeof messageBlocks>;

/** Rich text in mrkdwn's notation, with its words left as they are. */
function notated({ type, elements }: z.output<typeof richText>) {
  const text = elements
    .map((each) => {
      if (each.type === 'text') return each.style?.bold ? `*${each.text}*` : each.text;
      return each.type === 'link' ? `<${each.url}|${each.text}>` : `<#${each.channel_id}>`;
    })
    .join('');
  if (type === 'rich_text_quote') return text.replace(/^/gm, '> ');
  return type === 'rich_text_preformatted' ? `\`\`\`${text}\`\`\`` : text;
}

export function textOf(blocks: Blocks) {
  return blocks
    .flatMap((each) => {
      if (each.type === 'rich_text') return each.elements.map(notated);
      return ('text' in each ? [each.text] : each.type === 'context' ? each.elements : []).map(({ text }) => text);
    })
    .join('\n');
}

export function controlsOf(blocks: Blocks): ShownControl[] {
  return blocks
    .flatMap((each) => (each.type === 'actions' ? each.elements : 'accessory' in each ? (each.accessory ?? []) : []))
    .map((each) =>
      'options' in each
        ? {
            id: each.action_id,
            label: each.placeholder?.text ?? '',
            options: each.options.map((o) => ({ label: o.text.text, value: o.value })),
            many: each.type === 'multi_static_select',
          }
        : { id: each.action_id, label: each.text.text, url: each.url },
    );
}
