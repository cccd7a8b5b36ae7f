// Keeps prompts within a model's context, which may be as small as 8,000 tokens.
import { bySize, spread } from '../batch-size.js';

/** Errs on the high side, since tokenizers differ. Outside the Latin alphabet a character is often a token. */
export function tokensIn(data: unknown): number {
  const text = typeof data === 'string' ? data : JSON.stringify(data);
  const wide = text.match(/[\u0250-\u1fff\u2070-\uffff]/g)?.length ?? 0;
  return Math.ceil((text.length - wide) / 3.3 + wide);
}

/** As many items as fit into this many tokens, evenly spread over the list. */
export function sampleWithin<T>(items: T[], tokens: number, show: (item: T) => unknown = (item) => item): T[] {
  let chosen = items;
  for (;;) {
    const size = chosen.reduce((sum, item) => sum + tokensIn(show(item)) + 2, 0);
    if (size <= tokens || chosen.length <= 1) return chosen;
    chosen = spread(items, Math.max(1, Math.min(chosen.length - 1, Math.floor((chosen.length * tokens) / size))));
  }
}

export function batchesWithin<T>(items: T[], tokens: number, most: number, show: (item: T) => unknown): T[][] {
  return bySize(items, (item) => tokensIn(show(item)) + 2, tokens, most);
}
