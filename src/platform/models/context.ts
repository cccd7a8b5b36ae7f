import type { Usage } from './client.js';

/** A cautious guess, since each model has its own tokenizer. Other scripts take far more tokens than English does. */
export function likelyTokens(text: string): number {
  const extraBytes = Buffer.byteLength(text) - text.length;
  return Math.ceil(text.length / 3.6 + extraBytes / 4);
}

/** Tokenizers keep words, numbers and runs of punctuation apart, so a text has hardly fewer tokens than those. */
function fewestTokens(text: string): number {
  const pieces = text.match(/[\p{L}\p{M}]{1,12}|\p{N}{1,3}|[^\s\p{L}\p{M}\p{N}]{2,}|[,.;:?!](?=\s)/gu)?.length ?? 0;
  return 0.9 * Math.min(pieces, text.length / 4);
}

export const tokensRead = (usage: Usage): number => usage.input_tokens + usage.cached_tokens;

/**
 * Ollama and LM Studio drop part of a long prompt and answer as if nothing had happened. Only their count of the tokens
 * that they read gives it away: it is too low for the text, or it stops at a round number, as a context does.
 */
export function truncationOf(sent: string, read: number, contextTokens: number): 'certain' | 'possible' | undefined {
  // No context is this short, so the server either read it all or does not count.
  if (read <= 1000) return undefined;
  const stopsAt = (length: number): boolean => Math.abs(read - length) <= 4;
  if (stopsAt(contextTokens) || read < fewestTokens(sent)) return 'certain';
  const round = [1000, 1024].some((step) => stopsAt(step * Math.round(read / step)));
  return round && read < 2 * likelyTokens(sent) ? 'possible' : undefined;
}
