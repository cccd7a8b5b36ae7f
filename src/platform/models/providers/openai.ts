import OpenAI, { APIError } from 'openai';
import { z } from 'zod';
import type { App } from '../../app/app.js';
import { outboundOf } from '../../network/outgoing.js';
import type { ModelRoute } from '../choice.js';
import type { ModelClient, ModelReply, ModelRequest } from '../client.js';
import { ModelError } from '../faults.js';
import { jsonSchemaOf } from '../json-schema.js';
import { providerAt } from '../place.js';

/** The SDK keeps an error's reason only in OpenAI's own form. Other servers give a string, or no `error` field. */
class CompatibleServer extends OpenAI {
  protected override makeStatusError(
    status: number,
    body: object,
    text: string | undefined,
    headers: Headers,
  ): APIError {
    const { error, detail, ...rest } = z.looseObject({}).safeParse(Array.isArray(body) ? body[0] : body).data ?? {};
    const told = error ?? detail ?? (rest.message ? rest : text || 'no reason');
    const listed = z.array(z.object({ msg: z.string(), loc: z.array(z.unknown()) })).safeParse(told).data;
    const message = listed?.map(({ loc, msg }) => `${loc.join('.')}: ${msg}`).join('; ') ?? told;
    return APIError.generate(status, { error: typeof message === 'string' ? { message } : message }, text, headers);
  }
}

const count = z.number().catch(0);
const parts = z
  .array(z.object({ text: z.string().catch('') }))
  .transform((all) => all.map(({ text }) => text).join(''));
const words = z.object({ content: z.union([z.string(), parts]).nullish(), refusal: z.string().nullish() }).nullish();
/** A whole completion, or one chunk of a stream. */
const completion = z.object({
  choices: z.array(z.object({ message: words, delta: words, finish_reason: z.string().nullish() })).nullish(),
  usage: z
    .object({
      prompt_tokens: count,
      completion_tokens: count,
      prompt_tokens_details: z.object({ cached_tokens: count }).nullish(),
    })
    .nullish(),
  error: z.looseObject({ code: z.unknown().optional() }).nullish(),
});

function addTo(reply: ModelReply, received: unknown, route: ModelRoute): void {
  const { data } = completion.safeParse(received);
  if (!data) {
    const text = `The server's reply was not a chat completion. Check that ${route.settings.url} is its API, with /v1.`;
    throw new ModelError('rejected', undefined, undefined, text);
  }
  const { choices, usage, error } = data;
  // OpenRouter has sent its 200 by the time that the model behind it fails.
  if (error) throw new APIError(Number(error.code) || 502, error, undefined, undefined);
  const { message, delta, finish_reason: finish } = choices?.[0] ?? {};
  const said = message ?? delta;
  reply.text += said?.content ?? '';
  if (finish === 'length') reply.ending = 'cut_off';
  if (finish === 'content_filter' || said?.refusal) reply.ending = 'refusal';
  if (!usage) return;
  const cached = usage.prompt_tokens_details?.cached_tokens ?? 0;
  reply.usage = {
    input_tokens: usage.prompt_tokens - cached,
    output_tokens: usage.completion_tokens,
    cached_tokens: cached,
  };
}

function bodyOf(request: ModelRequest, route: ModelRoute): OpenAI.ChatCompletionCreateParamsNonStreaming {
  const { model, system, prompt, maxTokens, without } = request;
  const { schema, strict } = jsonSchemaOf(request.schema);
  return {
    model,
    messages: without.includes('system_role')
      ? [{ role: 'user', content: `${system}\n\nThe data:\n${prompt}` }]
      : [
          { role: 'system', content: system },
          { role: 'user', content: prompt },
        ],
    // Ollama knows only the older name, and OpenAI's reasoning models only the newer.
    ...(without.includes('max_tokens') ? { max_completion_tokens: maxTokens } : { max_tokens: maxTokens }),
    ...(!route.selfHosted && !without.includes('effort') && { reasoning_effort: request.effort }),
    ...(!without.includes('format') && {
      response_format: { type: 'json_schema', json_schema: { name: 'reply', schema, strict } },
    }),
  };
}

export function connect(app: App, route: ModelRoute): ModelClient {
  const { origin, pathname, searchParams, href } = new URL(route.url ?? '');
  const { key } = route;
  // Everything is given, or the SDK would send this server the OPENAI_* credentials that it finds in the environment.
  const { completions } = new CompatibleServer({
    baseURL: origin + pathname,
    defaultQuery: Object.fromEntries(searchParams),
    apiKey: key ?? 'none',
    adminAPIKey: null,
    organization: null,
    project: null,
    defaultHeaders: key ? (providerAt(href) === 'Microsoft Azure' ? { 'api-key': key } : {}) : { Authorization: null },
    fetch: outboundOf(app).fetch,
    logLevel: 'off',
    maxRetries: 0,
  }).chat;
  return {
    refusals: [
      ['effort', /reasoning.effort|support (thinking|reasoning)/i],
      ['max_tokens', /max_completion_tokens/],
      ['stream_usage', /stream_options/],
      ['system_role', /system (role|message)|roles must alternate|developer instruction/i],
      ['format', /response.format|schema|grammar|structured output|guided/i],
    ],
    async send(request) {
      const { onText, signal, timeoutMs: timeout, without } = request;
      const body = bodyOf(request, route);
      const reply: ModelReply = {
        text: '',
        ending: 'whole',
        usage: { input_tokens: 0, output_tokens: 0, cached_tokens: 0 },
      };
      if (!onText) {
        addTo(reply, await completions.create(body, { signal, timeout }), route);
        return reply;
      }
      const stream_options = without.includes('stream_usage') ? undefined : { include_usage: true };
      for await (const chunk of await completions.create(
        { ...body, stream: true, stream_options },
        { signal, timeout },
      )) {
        const before = reply.text.length;
        addTo(reply, chunk, route);
        if (reply.text.length > before) onText(reply.text);
      }
      // The SDK ends an aborted stream as if it were whole.
      signal.throwIfAborted();
      return reply;
    },
  };
}
