/** A line or paragraph. Its text is always shown as text: each platform escapes it. */
export type Part =
  | { style: 'title' | 'text' | 'quote' | 'note'; text: string }
  | { style: 'link'; text: string; url: string }
  /** A channel or thread, by its id. */
  | { style: 'place'; text: string };

export type Button = { label: string; tone?: 'primary' } & ({ action: string } | { url: string });

/** The choice comes back as positions in `options`. */
export interface Menu {
  action: string;
  prompt: string;
  options: { label: string; position: number }[];
  /** Allows several, with this label on the button that confirms them where one is needed. */
  many?: string;
}

/** A message in no platform's notation. */
export interface Card {
  parts: Part[];
  menu?: Menu;
  /** Rows of buttons. */
  buttons?: Button[][];
  file?: { name: string; body: string | Uint8Array };
}

export interface Form {
  title: string;
  /** A value that comes back with the submitted fields. */
  kept: string;
  fields: {
    name: string;
    label: string;
    hint?: string;
    required?: boolean;
    /** The most characters; the platform's own limit applies too. Over 200 gives several lines. */
    most?: number;
    /** The first is preselected. */
    choices?: { label: string; value: string }[];
  }[];
}

export const title = (text: string): Part => ({ style: 'title', text });
export const text = (words: string): Part => ({ style: 'text', text: words });
export const quote = (text: string): Part => ({ style: 'quote', text });
export const note = (text: string): Part => ({ style: 'note', text });
export const plain = (...paragraphs: string[]): Card => ({ parts: paragraphs.map(text) });

/** What a control does, and to what. It fits Discord's 100 characters. */
export function action(name: string, ...given: (string | number)[]): string {
  return [name, ...given].join('|');
}

/** Cuts text, between words where it can, into pieces that fit `most` once `render` has escaped and styled them. */
export function fit(whole: string, most: number, render: (piece: string) => string): string[] {
  const pieces: string[] = [];
  for (let rest = whole.trim(); rest; ) {
    let end = Math.min(rest.length, most);
    while (render(rest.slice(0, end)).length > most) end = Math.floor(end * 0.9);
    if (end < rest.length) {
      const gaps = ['\n', '. ', ' '].map((gap) => rest.lastIndexOf(gap, end - gap.length) + gap.length);
      end = gaps.find((at) => at > end / 2) ?? (/[\uDC00-\uDFFF]/.test(rest.charAt(end)) ? end - 1 : end);
    }
    pieces.push(render(rest.slice(0, end).trimEnd()));
    rest = rest.slice(end).trimStart();
  }
  return pieces;
}

/** Groups items in order, so that no group's sizes add up to more than `most`. */
export function pack<T>(items: T[], most: number, sizeOf: (item: T) => number): T[][] {
  const groups: T[][] = [];
  let room = 0;
  for (const item of items) {
    if (sizeOf(item) > room) {
      groups.push([]);
      room = most;
    }
    groups.at(-1)?.push(item);
    room -= sizeOf(item);
  }
  return groups;
}
