import type { z } from 'zod';

export type Effort = 'low' | 'medium' | 'high';

export interface Usage {
  input_tokens: number;
  output_tokens: number;
  cached_tokens: number;
}

export function sumOf(first: Usage, second?: Usage): Usage {
  return {
    input_tokens: first.input_tokens + (second?.input_tokens ?? 0),
    output_tokens: first.output_tokens + (second?.output_tokens ?? 0),
    cached_tokens: first.cached_tokens + (second?.cached_tokens ?? 0),
  };
}

/** Parts of a request that some servers refuse, and that a call can do without. */
export type Extra = 'format' | 'effort' | 'max_tokens' | 'stream_usage' | 'system_role';

export interface ModelRequest {
  model: string;
  system: string;
  prompt: string;
  schema: z.ZodType;
  /** Left out, it is for the server to fit the reply into its context. */
  maxTokens?: number;
  effort: Effort;
  without: readonly Extra[];
  signal: AbortSignal;
  timeoutMs: number;
  onText?: (soFar: string) => void;
}

export interface ModelReply {
  text: string;
  usage: Usage;
  ending: 'whole' | 'refusal' | 'cut_off';
}

/** What each provider implements: one request, with no retry. It throws its SDK's own errors. */
export interface ModelClient {
  send(request: ModelRequest): Promise<ModelReply>;
  /** How this provider's servers name each extra when they refuse it. */
  refusals: [Extra, RegExp][];
}
