import Anthropic, { type ClientOptions } from '@anthropic-ai/sdk';
import { zodOutputFormat } from '@anthropic-ai/sdk/helpers/zod';
import type { z } from 'zod';
import type { App } from '../../app/app.js';
import { outboundOf } from '../../network/outgoing.js';
import type { ModelRoute } from '../choice.js';
import type { ModelClient, ModelReply, ModelRequest } from '../client.js';

type Sdk = { messages: Pick<Anthropic['messages'], 'create' | 'stream'> };
type Common = Pick<ClientOptions, 'fetch' | 'logLevel' | 'maxRetries'>;

const formats = new WeakMap<z.ZodType, Anthropic.JSONOutputFormat>();

function bodyOf(request: ModelRequest): Anthropic.MessageCreateParamsNonStreaming {
  const { model, schema, without } = request;
  const format = formats.get(schema) ?? { type: 'json_schema', schema: zodOutputFormat(schema).schema };
  formats.set(schema, format);
  // Haiku 4.5 has no effort setting.
  const effort = model.includes('haiku-4') || without.includes('effort') ? undefined : request.effort;
  const native = !without.includes('format');
  return {
    model,
    max_tokens: request.maxTokens ?? 1024,
    system: [{ type: 'text', text: request.system, cache_control: { type: 'ephemeral' } }],
    messages: [{ role: 'user', content: request.prompt }],
    output_config: native || effort ? { format: native ? format : undefined, effort } : undefined,
  };
}

function replyOf({ usage, content, stop_reason: stop }: Anthropic.Message): ModelReply {
  const cutOff = stop === 'max_tokens' || stop === 'model_context_window_exceeded';
  return {
    // A thinking block may come first, so blocks are chosen by type.
    text: Array.isArray(content) ? content.map((block) => (block.type === 'text' ? block.text : '')).join('') : '',
    ending: stop === 'refusal' ? 'refusal' : cutOff ? 'cut_off' : 'whole',
    usage: {
      input_tokens: (usage?.input_tokens ?? 0) + (usage?.cache_creation_input_tokens ?? 0),
      output_tokens: usage?.output_tokens ?? 0,
      cached_tokens: usage?.cache_read_input_tokens ?? 0,
    },
  };
}

/** Speaks the Messages API through any of Anthropic's SDKs, which `open` makes. */
export function messagesClient(app: App, open: (common: Common) => Sdk): ModelClient {
  const { fetch, fetchWhole } = outboundOf(app);
  // The debug log would print prompts, and on stdout.
  const common = { logLevel: 'off', maxRetries: 0 } as const;
  const whole = open({ ...common, fetch: fetchWhole });
  const streaming = open({ ...common, fetch });
  return {
    refusals: [
      ['effort', /effort|output_config(?!\.format)/i],
      ['format', /output_config|output.format|structured output|schema|grammar/i],
    ],
    async send(request) {
      const { onText, signal, timeoutMs: timeout } = request;
      const body = bodyOf(request);
      if (!onText) return replyOf(await whole.messages.create(body, { signal, timeout }));
      const stream = streaming.messages.stream(body, { signal, timeout });
      return replyOf(await stream.on('text', (_delta, soFar) => onText(soFar)).finalMessage());
    },
  };
}

export function connect(app: App, { url: baseURL, key = 'none', settings }: ModelRoute): ModelClient {
  // A credential is always given, or the SDK would look for one that is not Earshot's.
  const credential = settings.key === 'ANTHROPIC_AUTH_TOKEN' ? { authToken: key } : { apiKey: key };
  return messagesClient(app, (common) => new Anthropic({ ...common, ...credential, baseURL }));
}
