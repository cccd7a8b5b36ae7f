// Text is sent as rich text, whose words Slack shows as they are. In mrkdwn nothing escapes `*`, `_`, `~` or a backtick.
import type { types } from '@slack/bolt';
import { shorten } from '../../../platform/text.js';
import { type Button, type Card, fit, type Menu, type Part, pack } from '../cards/card.js';

export interface Page {
  /** For notifications and screen readers. */
  text: string;
  blocks: types.KnownBlock[];
}

const blockChars = 3000;
/** Slack refuses about 13,000 characters over all blocks; a menu's options need room too. */
const pageChars = 9000;
/** With this as each block's least size, a page stays under 50 blocks. */
const leastBlockChars = 250;

/** Marks a menu whose choice is sent by the button beside it. */
export const awaitsButton = 'menu|';

/** For a page's `text`. With these three escaped, it cannot mention anyone or give a link another label. */
const escaped = (text: string): string => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
export const label = (text: string, most = 75): types.PlainTextElement => ({
  type: 'plain_text',
  text: shorten(text, most),
});
const small = (text: string): types.ContextBlock => ({
  type: 'context',
  elements: [{ type: 'plain_text', text, emoji: false }],
});

const wordsOf = (parts: Part[]): string => parts.map(({ text }) => text).join('\n');

/** The parts of each block. A note stands alone, a title begins a block, and two quotes in one would look like one. */
function inBlocks(parts: Part[]): Part[][] {
  const blocks: Part[][] = [];
  for (const whole of parts) {
    for (const text of fit(
      whole.style === 'title' ? whole.text.replace(/\s+/g, ' ') : whole.text,
      blockChars,
      String,
    )) {
      const last = blocks.at(-1) ?? [];
      const styles = [last.at(-1)?.style ?? 'note', whole.style];
      const apart = styles.includes('note') || whole.style === 'title' || styles.every((style) => style === 'quote');
      if (apart || wordsOf(last).length + text.length >= blockChars) blocks.push([{ ...whole, text }]);
      else last.push({ ...whole, text });
    }
  }
  return blocks;
}

function inline(part: Part): types.RichTextElement {
  if (part.style === 'link') return { type: 'link', url: part.url, text: part.text };
  if (part.style === 'place') return { type: 'channel', channel_id: part.text };
  return { type: 'text', text: part.text, ...(part.style === 'title' && { style: { bold: true } }) };
}

function blockOf(parts: Part[]): types.KnownBlock {
  if (parts[0]?.style === 'note') return small(parts[0].text);
  const elements: types.RichTextBlockElement[] = [];
  for (const part of parts) {
    const last = elements.at(-1);
    const words = [{ type: 'text' as const, text: part.text }];
    if (part.style === 'quote') elements.push({ type: 'rich_text_quote', elements: words });
    else if (part.style === 'chart') elements.push({ type: 'rich_text_preformatted', elements: words });
    else if (last?.type === 'rich_text_section') last.elements.push({ type: 'text', text: '\n' }, inline(part));
    else elements.push({ type: 'rich_text_section', elements: [inline(part)] });
  }
  return { type: 'rich_text', elements };
}

function button(each: Button, index: number): types.Button {
  const target = 'url' in each ? { action_id: `link|${index}`, url: each.url } : { action_id: each.action };
  return { type: 'button', text: label(each.label), style: each.tone, ...target };
}

function menuBlocks({ action, prompt, options: choices, many }: Menu): types.KnownBlock[] {
  const options = choices.map((choice) => ({ text: label(choice.label), value: choice.value }));
  const menu = { placeholder: label(prompt), options };
  if (!many) return [{ type: 'actions', elements: [{ type: 'static_select', action_id: action, ...menu }] }];
  return [
    {
      type: 'section',
      text: label(prompt),
      accessory: { type: 'multi_static_select', action_id: awaitsButton + action, ...menu },
    },
    { type: 'actions', elements: [button({ label: many, action, tone: 'primary' }, 0)] },
  ];
}

/** A card as one message, or as several if it is long. The controls go on the last. */
export function pagesOf({ parts, chosen, menu, buttons = [] }: Card): Page[] {
  const pages = pack(inBlocks(parts), pageChars, (block) => Math.max(wordsOf(block).length, leastBlockChars)).map(
    (blocks): Page => {
      const told = blocks.flat().filter(({ style }, index) => style !== 'place' && (style !== 'note' || index === 0));
      // A screen reader and a notification get only this text, so a link's address goes with its label.
      const text = told.map((part) => (part.style === 'link' ? `${part.text}: ${part.url}` : part.text)).join('\n');
      return { text: escaped(shorten(text, blockChars)), blocks: blocks.map(blockOf) };
    },
  );
  if (chosen) pages.at(-1)?.blocks.push(small(`✓ ${shorten(chosen, 300)}`));
  const rows = buttons
    .filter((row) => row.length > 0)
    .map((row): types.KnownBlock => ({ type: 'actions', elements: row.map(button) }));
  pages.at(-1)?.blocks.push(...(menu ? menuBlocks(menu) : []), ...rows);
  return pages;
}
