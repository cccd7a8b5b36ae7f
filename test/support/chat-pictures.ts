// Draws the payloads that the fakes received, roughly as Slack and Discord lay them out. It is no screenshot of either.
import { join } from 'node:path';
import type { Shown } from '../fakes/chat.js';

export interface Column {
  heading: string;
  messages?: Shown[];
  /** A Slack view or a Discord modal. */
  form?: object;
}

const escaped = (text: string) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
const div = (name: string, inner: string) => `<div class="${name}">${inner}</div>`;

/** Lays out code blocks, quotes and small lines, which Discord's notation marks at the start of a line. */
function layout(html: string) {
  const line = (text: string) => {
    if (text.startsWith('&gt; ')) return div('quote', text.slice(5));
    return text.startsWith('-# ') ? div('small', text.slice(3)) : div(text ? '' : 'gap', text);
  };
  return html
    .split(/\n?```\n?/)
    .map((piece, at) => (at % 2 ? `<pre>${piece}</pre>` : (piece ? piece.split('\n') : []).map(line).join('')))
    .join('');
}

function richText({ type, elements }) {
  const inner = elements
    .map(({ type, text = '#general', style }) => {
      const words = escaped(text).replaceAll('\n', '<br>');
      return type !== 'text' ? `<a>${words}</a>` : style?.bold ? `<b>${words}</b>` : words;
    })
    .join('');
  return type === 'rich_text_preformatted'
    ? `<pre>${inner}</pre>`
    : div(type === 'rich_text_quote' ? 'quote' : '', inner);
}

const markdown = (text: string) =>
  layout(
    escaped(text)
      .replace(/&lt;#\d+&gt;/g, '<a>#general</a>')
      .replace(/\*\*(.+?)\*\*/g, '<b>$1</b>')
      .replace(/\\(.)/g, '$1'),
  );

const button = (label: string, primary: boolean) =>
  `<span class="button ${primary ? 'primary' : ''}">${escaped(label)}</span>`;
const menu = (label: string) => `<span class="button menu">${escaped(label)} ▾</span>`;
const field = (label: string, hint = '', value = '') =>
  div('field', `<b>${escaped(label)}</b>${div('box', escaped(value))}${div('small', escaped(hint))}`);

function slackBlock(block) {
  const element = (each) =>
    each.type === 'button' ? button(each.text.text, each.style === 'primary') : menu(each.placeholder.text);
  if (block.type === 'header') return `<h3>${escaped(block.text.text)}</h3>`;
  if (block.type === 'divider') return '<hr>';
  if (block.type === 'actions') return div('row', block.elements.map(element).join(''));
  if (block.type === 'context') return div('small', block.elements.map(({ text }) => escaped(text)).join(''));
  if (block.type === 'rich_text') return div('section', block.elements.map(richText).join(''));
  if (block.type === 'section')
    return div('section', escaped(block.text.text) + (block.accessory ? element(block.accessory) : ''));
  const { initial_value, initial_date, initial_option, type } = block.element;
  const empty = type === 'plain_text_input' ? '' : `${type.replaceAll('_', ' ')} ▾`;
  return field(block.label.text, block.hint?.text, initial_value ?? initial_date ?? initial_option?.text.text ?? empty);
}

function discordRow({ type, label, description, component, components }) {
  if (type === 1)
    return div(
      'row',
      components
        .map((each) => (each.type === 2 ? button(each.label, each.style === 1) : menu(each.placeholder)))
        .join(''),
    );
  return field(
    label,
    description,
    component.value ?? component.options?.find((each) => each.default)?.label ?? (component.type === 4 ? '' : '▾'),
  );
}

function messageHtml({ raw, text, author, ephemeral, thread, files }: Shown, names: Record<string, string>) {
  const name = names[author] ?? 'Earshot';
  const blocks = names[author] ? undefined : (raw.blocks as object[] | undefined);
  const rows = ((raw.components ?? []) as never[]).map(discordRow).join('');
  const body = blocks?.length ? blocks.map(slackBlock).join('') : markdown(text) + rows;
  const head = `<b>${name}</b> ${names[author] ? '' : '<span class="tag">APP</span>'} ${ephemeral ? '<span class="small">Only visible to you</span>' : ''}`;
  const avatar = div(`avatar ${names[author] ? 'person' : ''}`, name.charAt(0));
  return div(
    `message ${thread ? 'threaded' : ''}`,
    avatar + div('body', div('', head) + body + files.map((file) => div('box', file.name)).join('')),
  );
}

const style = `
body { margin: 0; font: 15px/1.42 'Liberation Sans', Arial, sans-serif; }
main { display: inline-block; background: #e9ecef; padding: 16px 16px 10px; }
.columns { display: flex; gap: 16px; align-items: stretch; }
.column { width: 520px; background: #fff; color: #1d1c1d; border-radius: 10px; padding-bottom: 8px; --ground: #fff; --soft: #616061; --line: #d0d0d2; --primary: #007a5a; }
.discord .column { background: #313338; color: #dbdee1; --ground: #313338; --soft: #a3a8b1; --line: #55585f; --primary: #5865f2; }
.heading { padding: 10px 16px; font-weight: bold; border-bottom: 1px solid var(--line); margin-bottom: 6px; }
.message { display: flex; gap: 10px; padding: 7px 16px; } .threaded { margin-left: 34px; border-left: 2px solid var(--line); }
.body { min-width: 0; flex: 1; overflow-wrap: anywhere; }
.avatar { flex: none; width: 36px; height: 36px; border-radius: 7px; background: #1f3a4d; color: #fff; font-weight: bold; display: grid; place-items: center; }
.avatar.person { background: #b4532a; } .discord .avatar { border-radius: 50%; }
.tag { font-size: 10px; padding: 1px 4px; border-radius: 3px; background: var(--line); }
.small { font-size: 12.5px; color: var(--soft); } .section, .body > .small { margin: 3px 0; } .gap { height: 8px; }
.quote { border-left: 4px solid var(--line); padding-left: 10px; } a { color: #3a8fd6; }
pre { margin: 4px 0; padding: 6px 8px; border: 1px solid var(--line); border-radius: 4px; font: 12px/1.5 'DejaVu Sans Mono', monospace; }
.row { display: flex; flex-wrap: wrap; gap: 7px; margin: 6px 0 2px; }
.button { border: 1px solid var(--line); border-radius: 5px; padding: 4px 11px; font-size: 13px; font-weight: bold; }
.button.primary { background: var(--primary); border-color: var(--primary); color: #fff; } .menu { font-weight: normal; }
.field { padding: 6px 16px; } .box { border: 1px solid var(--line); border-radius: 5px; padding: 6px 9px; min-height: 20px; margin: 3px 0; white-space: pre-wrap; }
.conversation .column { width: 440px; height: 610px; overflow: hidden; position: relative; }
.conversation .column:last-child::after { content: ''; position: absolute; inset: auto 0 0; height: 50px; background: linear-gradient(transparent, var(--ground)); }
.column > :is(.section, .row, .small, h3, hr) { margin-inline: 16px; } h3 { margin-block: 16px 0; }
footer { padding-top: 9px; font-size: 12.5px; color: #555; }`;

function columnHtml({ heading, messages = [], form }: Column, names: Record<string, string>) {
  const { blocks = [], components = [] } = (form ?? {}) as { blocks?: object[]; components?: never[] };
  const parts = [
    ...messages.map((each) => messageHtml(each, names)),
    ...blocks.map(slackBlock),
    ...components.map(discordRow),
  ];
  return div('column', div('heading', heading) + parts.join(''));
}

/** Keeps columns as they are now, and draws them into the folder `EARSHOT_PICTURES` if that is set. */
export function album(platform: 'slack' | 'discord', names: Record<string, string>, model = 'no AI model') {
  const pictures = new Map<string, string[]>();
  return {
    add(picture: string, column: Column) {
      pictures.set(picture, [...(pictures.get(picture) ?? []), columnHtml(column, names)]);
    },
    async save() {
      const folder = process.env.EARSHOT_PICTURES;
      if (!folder) return;
      const browser = await (await import('./browser.js')).launchBrowser();
      const page = await browser.newPage({ viewport: { width: 2400, height: 800 }, deviceScaleFactor: 1.5 });
      const label = `A rendering of the messages that Earshot sent to a stand-in for ${platform === 'slack' ? 'Slack' : 'Discord'}, with ${model}. The people are fictional.`;
      for (const [name, columns] of pictures) {
        await page.setContent(
          `<style>${style}</style><main class="${platform} ${name}">${div('columns', columns.join(''))}<footer>${label}</footer></main>`,
        );
        await page.locator('main').screenshot({ path: join(folder, `${platform}-${name}.png`) });
      }
      await browser.close();
    },
  };
}
