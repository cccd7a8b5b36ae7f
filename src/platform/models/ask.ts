import type Anthropic from '@anthropic-ai/sdk';
import type { z } from 'zod';
import { type App, perApp } from '../app/app.js';
import { measuresOf } from '../app/measures.js';
import { EarshotError } from '../errors.js';
import modelSettings from '../settings/groups/model.js';
import { type Lane, withinCallLimit } from './lanes.js';

export type Effort = 'low' | 'medium' | 'high';
export type ModelFault = 'bad_key' | 'rejected' | 'timeout' | 'unavailable' | 'refusal' | 'cut_off' | 'malformed';

export interface Usage {
  input_tokens: number;
  output_tokens: number;
  cached_tokens: number;
}

export interface Ask<S extends z.ZodType> {
  workspaceId: string;
  lane: Lane;
  /** The same for many calls, and cached. Participants' words belong in `prompt`, as data. */
  system: string;
  prompt: string;
  schema: S;
  maxTokens: number;
  model?: string;
  effort?: Effort;
  /** Covers the wait for a free place and the SDK's retries. Default: EARSHOT_MODEL_TIMEOUT_MS. */
  timeoutMs?: number;
  signal?: AbortSignal;
  /** Streams the reply; called with all of its JSON text so far. */
  onText?: (soFar: string) => void;
}

const faultTexts: Record<ModelFault, string> = {
  bad_key: 'Anthropic refused the API key. Check ANTHROPIC_API_KEY.',
  rejected: 'Anthropic rejected the request. Check EARSHOT_MODEL, and the credit on the account.',
  timeout: 'The model did not answer in time. Try again.',
  unavailable: 'The model cannot be reached or is overloaded. Check ANTHROPIC_BASE_URL, or try again later.',
  refusal: 'The model declined to answer.',
  cut_off: "The model's reply was cut off.",
  malformed: "The model's reply did not have the form that was asked for.",
};

export class ModelError extends EarshotError {
  constructor(
    readonly fault: ModelFault,
    readonly usage?: Usage,
    cause?: unknown,
  ) {
    super('upstream_failed', faultTexts[fault], { cause });
  }
}

export function hasModel(app: Pick<App, 'env'>): boolean {
  const settings = modelSettings(app.env);
  return Boolean(settings.ANTHROPIC_API_KEY ?? settings.ANTHROPIC_BASE_URL);
}

// Loaded on first use: most starts never call a model.
export const loadModelClient = perApp(async (app) => {
  const [{ default: Client }, { zodOutputFormat }, { fetchWhole }] = await Promise.all([
    import('@anthropic-ai/sdk'),
    import('@anthropic-ai/sdk/helpers/zod'),
    import('../network/fetch-whole.js'),
  ]);
  const { ANTHROPIC_API_KEY: apiKey = 'none', ANTHROPIC_BASE_URL: baseURL } = modelSettings(app.env);
  // Its debug log would print prompts, and on stdout.
  const streaming = new Client({ apiKey, baseURL, logLevel: 'off' });
  return { client: streaming.withOptions({ fetch: fetchWhole }), streaming, zodOutputFormat };
});

export function faultOf(error: unknown): ModelFault {
  const status = typeof error === 'object' && error !== null && 'status' in error ? Number(error.status) : 0;
  if (status === 401 || status === 403) return 'bad_key';
  return status >= 400 && status < 500 && ![408, 409, 429].includes(status) ? 'rejected' : 'unavailable';
}

function read<S extends z.ZodType>(reply: Anthropic.Message, schema: S): { value: z.output<S>; usage: Usage } {
  const usage: Usage = {
    input_tokens: (reply.usage?.input_tokens ?? 0) + (reply.usage?.cache_creation_input_tokens ?? 0),
    output_tokens: reply.usage?.output_tokens ?? 0,
    cached_tokens: reply.usage?.cache_read_input_tokens ?? 0,
  };
  if (reply.stop_reason === 'refusal') throw new ModelError('refusal', usage);
  if (reply.stop_reason === 'max_tokens' || reply.stop_reason === 'model_context_window_exceeded') {
    throw new ModelError('cut_off', usage);
  }
  try {
    // A thinking block may come first, so blocks are chosen by type.
    const text = reply.content.map((block) => (block.type === 'text' ? block.text : '')).join('');
    return { value: schema.parse(JSON.parse(text)), usage };
  } catch {
    // The parser's own message would quote the reply.
    throw new ModelError('malformed', usage);
  }
}

const formats = new WeakMap<z.ZodType, Anthropic.JSONOutputFormat>();

/** One call with structured output. Throws a ModelError, or the signal's reason when the caller gave up. */
export async function askModel<S extends z.ZodType>(
  app: App,
  ask: Ask<S>,
): Promise<{ value: z.output<S>; usage: Usage; model: string }> {
  const settings = modelSettings(app.env);
  const { client, streaming, zodOutputFormat } = await loadModelClient(app);
  const model = ask.model ?? settings.EARSHOT_MODEL;
  const format = formats.get(ask.schema) ?? { type: 'json_schema', schema: zodOutputFormat(ask.schema).schema };
  formats.set(ask.schema, format);
  const request: Anthropic.MessageCreateParamsNonStreaming = {
    model,
    max_tokens: ask.maxTokens,
    system: [{ type: 'text', text: ask.system.toWellFormed(), cache_control: { type: 'ephemeral' } }],
    messages: [{ role: 'user', content: ask.prompt.toWellFormed() }],
    // Haiku 4.5 has no effort setting.
    output_config: { format, ...(!model.includes('haiku-4') && { effort: ask.effort ?? 'low' }) },
  };
  const timeout = ask.timeoutMs ?? settings.EARSHOT_MODEL_TIMEOUT_MS;
  // The SDK obeys any Retry-After, so only a signal bounds the call.
  const stop = new AbortController();
  const abort = (): void => stop.abort();
  const timer = setTimeout(abort, timeout);
  ask.signal?.throwIfAborted();
  ask.signal?.addEventListener('abort', abort);
  const options = { signal: stop.signal, timeout };
  const { onText } = ask;
  const began = performance.now();
  let outcome = 'cancelled';
  try {
    const reply = await withinCallLimit(app, ask.workspaceId, ask.lane, stop.signal, () =>
      onText
        ? streaming.messages
            .stream(request, options)
            .on('text', (_delta, soFar) => onText(soFar))
            .finalMessage()
        : client.messages.create(request, options),
    );
    const result = { ...read(reply, ask.schema), model };
    outcome = 'ok';
    return result;
  } catch (error) {
    ask.signal?.throwIfAborted();
    const failure =
      error instanceof ModelError
        ? error
        : new ModelError(stop.signal.aborted ? 'timeout' : faultOf(error), undefined, error);
    outcome = failure.fault;
    if (failure.fault === 'bad_key' || failure.fault === 'rejected') app.log.error({ model }, failure.message);
    throw failure;
  } finally {
    measuresOf(app).emit('model', (performance.now() - began) / 1000, ask.lane, outcome);
    clearTimeout(timer);
    ask.signal?.removeEventListener('abort', abort);
  }
}
