/** Users' text must not move the cursor or retitle the window. Only `paint`'s own colours pass. */
export function printable(text: string): string {
  return text
    .replace(/[^\P{Cc}\n\t]/gu, '')
    .replace(/\uFDD0(\[\d+m)/g, (_all, code: string) => (inColour() ? `\x1b${code}` : ''));
}

function inColour(): boolean {
  return process.stdout.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
}

/** Colours text for `print`. A Unicode noncharacter stands for the escape until then. */
export function paint(style: 'bold' | 'dim' | 'red' | 'green' | 'yellow' | 'cyan', text: string): string {
  return inColour() ? styleText(style, text).replaceAll('\x1b', '\uFDD0') : text;
}

export function print(text: string): void {
  process.stdout.write(`${printable(text)}\n`);
}

/** Progress and remarks go to stderr, so that stdout stays the result. */
export function remark(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

export function table(rows: string[][]): string {
  const widths = rows[0]?.map((_cell, column) => Math.max(...rows.map((row) => row[column]?.length ?? 0))) ?? [];
  return rows
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column] ?? 0))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

import { styleText } from 'node:util';

/** Prints a command's result: one JSON value if --json was given, and otherwise the text for people. */
export function show(json: boolean, value: unknown, text: () => string): void {
  if (json) process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
  else print(text());
}

/** Shows progress on stderr. A terminal gets one line that is rewritten, and a log a line for each phase and tenth. */
export function progressLine(): { update(done: number, total: number, phase: string): void; clear(): void } {
  let last = '';
  const clear = (): void => void (process.stderr.isTTY && process.stderr.write('\r\x1b[K'));
  return {
    clear,
    update(done, total, phase) {
      const percent = Math.round((100 * done) / total);
      const step = `${phase.split(':')[0]} ${Math.floor(percent / 10)}`;
      clear();
      if (process.stderr.isTTY) process.stderr.write(`${phase} (${percent}%)`);
      else if (step !== last) remark(`${phase} (${percent}%)`);
      last = step;
    },
  };
}
