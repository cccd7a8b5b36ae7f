import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text as readBody } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import type { Asked, Scripted } from './anthropic.js';

/**
 * - `openai` needs a key, holds a strict schema to its rules, and refuses `max_tokens`, as its reasoning models do.
 * - `vllm` refuses a request whose prompt and longest reply exceed its context, with an error that has no `error` field.
 * - `llama.cpp` refuses a prompt that exceeds its context.
 * - `ollama` drops the start of such a prompt without a word, and refuses an effort for a model that cannot think.
 * - `careless` truncates too. It also ignores `response_format`, thinks aloud and fences its JSON.
 * - `bare` refuses `response_format`, `stream_options` and the system role.
 */
export type ServerKind = 'openai' | 'vllm' | 'llama.cpp' | 'ollama' | 'careless' | 'bare';

const requestSchema = z.strictObject({
  model: z.string(),
  messages: z
    .array(
      z.strictObject({
        role: z.enum(['system', 'user', 'assistant']),
        content: z.string().refine((text) => text.isWellFormed()),
      }),
    )
    .min(1),
  max_tokens: z.number().int().min(1).optional(),
  max_completion_tokens: z.number().int().min(1).optional(),
  reasoning_effort: z.enum(['low', 'medium', 'high']).optional(),
  response_format: z
    .strictObject({
      type: z.literal('json_schema'),
      json_schema: z.strictObject({
        name: z.string().regex(/^[\w-]{1,64}$/),
        schema: z.looseObject({ type: z.literal('object') }),
        strict: z.boolean().optional(),
      }),
    })
    .optional(),
  stream: z.boolean().optional(),
  stream_options: z.strictObject({ include_usage: z.boolean() }).optional(),
});
type Body = z.output<typeof requestSchema>;

function strictFault(schema: unknown) {
  let fault: string | undefined;
  JSON.stringify(schema, (key, node) => {
    if (key === 'properties' || node?.type !== 'object') return node;
    if (node.additionalProperties !== false)
      fault = "'additionalProperties' is required to be supplied and to be false";
    if (Object.keys(node.properties ?? {}).some((name) => !node.required?.includes(name)))
      fault = "'required' must include every key in properties";
    return node;
  });
  return fault && `Invalid schema for response_format: ${fault}`;
}

function refusalOf(kind: ServerKind, body: Body, tokens: number, context: number) {
  const format = body.response_format?.json_schema;
  if (body.stream_options && !body.stream)
    return "The 'stream_options' parameter is only allowed when 'stream' is enabled.";
  if (kind === 'openai' && body.max_tokens)
    return "Unsupported parameter: 'max_tokens' is not supported with this model. Use 'max_completion_tokens' instead.";
  if (kind === 'openai' && format?.strict) return strictFault(format.schema);
  const reply = body.max_tokens ?? 0;
  if (kind === 'vllm' && tokens + reply > context) {
    return `This model's maximum context length is ${context} tokens. However, you requested ${tokens + reply} tokens (${tokens} in the messages, ${reply} in the completion).`;
  }
  if (kind === 'llama.cpp' && tokens >= context)
    return `request (${tokens} tokens) exceeds the available context size (${context} tokens), try increasing it`;
  if (kind === 'ollama' && body.reasoning_effort) return `"${body.model}" does not support thinking`;
  if (kind !== 'bare') return undefined;
  if (format) return 'This response_format type is unavailable now';
  if (body.stream_options) return 'Unrecognized request argument supplied: stream_options';
  return body.messages[0].role === 'system' ? 'System role not supported' : undefined;
}

/** The schema that a model would find in its prompt: a line of JSON that describes an object. */
function schemaIn(text: string) {
  const line = text.split('\n').find((each) => /^\{.*"properties":/.test(each));
  return line && JSON.parse(line);
}

/** A loopback chat completions API of one kind. It takes the same scripts as `fakeAnthropic`. Call `close` when done. */
export async function fakeOpenAi(
  script: (asked: Asked) => (Scripted & { error?: unknown }) | Promise<Scripted>,
  { kind = 'ollama' as ServerKind, context = kind === 'openai' ? 128_000 : 8000, charsPerToken = 4 } = {},
) {
  const key = kind === 'openai' ? 'sk-openai-test' : undefined;
  const model = 'small-8b';
  const calls: (Asked & { sent: Body; headers: IncomingMessage['headers']; truncated: boolean })[] = [];
  const rejected: string[] = [];
  const tokensOf = (text: string) => Math.ceil(text.length / charsPerToken);

  async function handle(request: IncomingMessage, response: ServerResponse) {
    const json = (status: number, body: unknown, headers = {}) =>
      response
        .writeHead(status, { 'content-type': 'application/json', 'x-request-id': 'req_fake', ...headers })
        .end(JSON.stringify(body));
    const refuse = (status: number, message: string) => {
      rejected.push(message);
      const error = { message, type: 'invalid_request_error' };
      json(status, kind === 'vllm' ? { object: 'error', ...error, code: status } : { error });
    };
    const raw = await readBody(request);
    if (request.method !== 'POST' || request.url !== '/v1/chat/completions')
      return response.writeHead(404).end('404 page not found');
    const { authorization } = request.headers;
    if (key && authorization !== `Bearer ${key}`)
      return refuse(401, `Incorrect API key provided: ${authorization?.slice(7)}`);
    const parsed = requestSchema.safeParse(JSON.parse(raw));
    if (!parsed.success) return refuse(400, z.prettifyError(parsed.error));
    const sent = parsed.data;
    if (!sent.model.startsWith('small-')) return refuse(404, `model '${sent.model}' not found`);
    const all = sent.messages.map(({ content }) => content).join('\n');
    const refusal = refusalOf(kind, sent, tokensOf(all), context);
    if (refusal) return refuse(400, refusal);

    const truncated = tokensOf(all) > context;
    const prompt = sent.messages.length > 1 ? sent.messages.at(-1).content : all.slice(all.lastIndexOf('\n') + 1);
    const system = all.slice(0, -prompt.length - 1);
    const schema = (kind !== 'careless' && sent.response_format?.json_schema.schema) || schemaIn(system);
    const body = { model: sent.model, max_tokens: sent.max_tokens ?? 0, messages: [] };
    const asked = { body, system, prompt, fields: Object.keys(schema?.properties ?? {}) };
    calls.push({ ...asked, sent, headers: request.headers, truncated });
    const reply: Scripted & { error?: unknown } = schema ? await script(asked) : { text: 'Happy to help!' };
    if (reply.hang) return;
    if (reply.status) return json(reply.status, { error: reply.error ?? { message: 'scripted' } }, reply.headers);
    await sleep(reply.delayMs ?? 0);

    const answer = reply.text ?? JSON.stringify(reply.json ?? {});
    const whole =
      kind === 'careless'
        ? `<think>\nPerhaps {"a": 1}?\n</think>\n\nHere it is:\n\`\`\`json\n${answer}\n\`\`\``
        : answer;
    const content = whole.slice(0, (sent.max_tokens ?? sent.max_completion_tokens ?? context) * charsPerToken);
    const stop = content === whole ? reply.stop : 'max_tokens';
    const finish_reason = { max_tokens: 'length', refusal: 'content_filter' }[stop] ?? 'stop';
    const usage = { prompt_tokens: Math.min(tokensOf(all), context), completion_tokens: tokensOf(content) };
    const head = { id: `chatcmpl-${calls.length}`, created: 0, model: sent.model };
    if (!sent.stream) {
      const choices = [{ index: 0, message: { role: 'assistant', content }, finish_reason }];
      return json(200, { ...head, object: 'chat.completion', choices, usage });
    }
    const send = (chunk: object) =>
      response.write(`data: ${JSON.stringify({ ...head, object: 'chat.completion.chunk', ...chunk })}\n\n`);
    response.writeHead(200, { 'content-type': 'text/event-stream' });
    for (const piece of content.match(/.{1,8}/gsu) ?? [])
      send({ choices: [{ index: 0, delta: { content: piece }, finish_reason: null }] });
    send({ choices: [{ index: 0, delta: {}, finish_reason }] });
    if (sent.stream_options?.include_usage) send({ choices: [], usage });
    response.end('data: [DONE]\n\n');
  }

  const server = createServer((request, response) => handle(request, response).catch(() => response.destroy()));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/v1`;
  return {
    url,
    env: {
      EARSHOT_MODEL_URL: url,
      EARSHOT_MODEL: model,
      ...(key && { EARSHOT_MODEL_KEY: key, EARSHOT_MODEL_CONTEXT: `${context}` }),
    },
    calls,
    rejected,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
