/** Replaces what a database cannot hold (NUL, lone surrogates) one for one, so that spans keep their places. */
export function storable(text: string): string {
  return text.toWellFormed().replaceAll('\0', '\uFFFD');
}

/** PostgreSQL refuses NUL in any parameter, so every string is cleaned on its way in, on both databases. */
export function storableValues(values: readonly unknown[]): unknown[] {
  return values.map((value) => (typeof value === 'string' ? storable(value) : value));
}

/** Spans and limits count Unicode code points, not UTF-16 units. */
export function lengthOf(text: string): number {
  return text.length - (text.match(/[\uD800-\uDBFF][\uDC00-\uDFFF]/g)?.length ?? 0);
}

export function sliceOf(text: string, start: number, end?: number): string {
  return /[\uD800-\uDBFF]/.test(text) ? Array.from(text).slice(start, end).join('') : text.slice(start, end);
}

export function shorten(text: string, most: number): string {
  return lengthOf(text) <= most ? text : `${sliceOf(text, 0, most - 1).trimEnd()}…`;
}

export function plural(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? one : many}`;
}
