import { EarshotError } from '../errors.js';
import { shorten } from '../text.js';

export const megabyte = 2 ** 20;
export const mostFileBytes = 50 * megabyte;
/** Guides and codebooks are short, but a Word file may carry pictures. */
export const mostDocumentBytes = 10 * megabyte;
export const mostUnpackedBytes = 100 * megabyte;
export const mostFiles = 2000;
export const mostColumns = 2000;
export const mostCells = 10_000_000;
export const mostInterviews = 50_000;
export const mostMessages = 500_000;
export const mostMessageChars = 100_000;

export function unreadable(name: string, why: string): EarshotError {
  return new EarshotError('invalid_input', `${name} ${why}`);
}

export function tooMany(name: string, most: number, things: string): EarshotError {
  return new EarshotError(
    'too_large',
    `${name} has more than ${most.toLocaleString('en')} ${things}. Split it into smaller parts.`,
  );
}

export function needSize(name: string, bytes: number, most: number): void {
  if (bytes > most)
    throw new EarshotError('too_large', `${name} is over ${most / megabyte} MB. Split it into smaller files.`);
}

/** Names from a file, for a message. */
export function listOf(names: string[], most = 12): string {
  const shown = names.slice(0, most).map((name) => `"${shorten(name, 60)}"`);
  return shown.join(', ') + (names.length > most ? ` and ${names.length - most} more` : '');
}
