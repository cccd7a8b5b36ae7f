import { z } from 'zod';
import { codeOf, EarshotError, messageOf } from '../errors.js';
import type { ModelRoute } from './choice.js';
import type { Usage } from './client.js';

const faultTexts = {
  bad_key: 'The key was refused.',
  spend_limit: 'The account has reached its spend limit or has no credit, so waiting will not help.',
  certificate: "The model server's certificate is not trusted.",
  rejected: 'The request was rejected.',
  timeout: 'The model did not answer in time. Try again.',
  unavailable: 'The model cannot be reached or is overloaded.',
  refusal: 'The model declined to answer.',
  cut_off: "The model's reply was cut off.",
  malformed: "The model's reply did not have the form that was asked for.",
};

/** `cut_off` also covers a prompt that is too long or was truncated: in each case a smaller prompt may succeed. */
export type ModelFault = keyof typeof faultTexts;

export class ModelError extends EarshotError {
  constructor(
    readonly fault: ModelFault,
    readonly usage?: Usage,
    cause?: unknown,
    message: string = faultTexts[fault],
  ) {
    super('upstream_failed', message, { cause });
  }
}

/** What went wrong with a request, whichever SDK sent it. `reason` may quote the prompt: show it only by `explained`. */
export interface Failure {
  fault: ModelFault;
  status?: number;
  reason: string;
  requestId?: string;
  /** Undefined when trying again cannot help. */
  retryAfterMs?: number;
}

const text = z.coerce.string().optional().catch(undefined);
const detail = z.object({
  message: text,
  type: text,
  code: text,
  details: z.object({ error_code: text }).nullish().catch(null),
});
const body = detail.extend({ error: detail.optional().catch(undefined) });
const apiError = z.object({
  status: z.number().optional().catch(undefined),
  headers: z
    .custom<Headers>((value) => typeof (value as Headers | undefined)?.get === 'function')
    .optional()
    .catch(undefined),
  // Google wraps some errors in a list.
  error: z.preprocess((value) => (Array.isArray(value) ? value[0] : value), body.optional()).catch(undefined),
});

function causesOf(error: unknown): unknown[] {
  const causes = [error];
  for (let last = error; last instanceof Error && last.cause && causes.length < 6; last = last.cause)
    causes.push(last.cause);
  return causes;
}

const spent = /spend_limit|insufficient_quota|billing_error|credit balance|API usage limits|budget_exceeded/i;
const tooLong =
  /context[ _](length|size|window)|(prompt|input) is too long|maximum (model|prompt) length|too many (input )?tokens|n_ctx/i;
const untrusted = /CERT|SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)/;
const unreachable = /^(ECONN|ENET|EHOST|ETIMEDOUT|ENOTFOUND|EAI_AGAIN|UND_ERR)/;
const noCredentials = /^Failed to (resolve AWS|acquire Google OAuth) credentials/;

function faultOf(status: number | undefined, said: string, causes: unknown[]): ModelFault {
  if (status === 402 || spent.test(said)) return 'spend_limit';
  if (causes.some((cause) => untrusted.test(codeOf(cause)))) return 'certificate';
  if (status === 401 || status === 403) return 'bad_key';
  if (noCredentials.test(messageOf(causes[0])) && !causes.some((cause) => unreachable.test(codeOf(cause))))
    return 'bad_key';
  // A rate limit, too, speaks of too many tokens.
  if (status === 413 || (status !== 429 && tooLong.test(said) && !/throttl/i.test(said))) return 'cut_off';
  return status && status < 500 && ![408, 409, 429].includes(status) ? 'rejected' : 'unavailable';
}

function retryAfter(headers?: Headers): number | undefined {
  if (headers?.get('x-should-retry') === 'false') return undefined;
  const after = headers?.get('retry-after') ?? '';
  const ms = Number(headers?.get('retry-after-ms')) || Number(after) * 1000 || Date.parse(after) - Date.now();
  return ms > 0 && after !== '0' ? ms : 0;
}

export function failureOf(error: unknown): Failure {
  const { status, headers, error: outer } = apiError.safeParse(error).data ?? {};
  const told = outer?.error ?? outer;
  const causes = causesOf(error);
  const root = causes.at(-1);
  // A JSON parser's message would quote the reply.
  const reason = told?.message ?? (root instanceof SyntaxError ? 'The reply was not JSON' : messageOf(root));
  const fault = faultOf(status, [reason, told?.type, told?.code, told?.details?.error_code].join(' '), causes);
  const ids = ['request-id', 'x-request-id', 'x-amzn-requestid', 'apim-request-id'].map((name) => headers?.get(name));
  const retryAfterMs = fault === 'unavailable' ? retryAfter(headers) : undefined;
  return { fault, status, reason, requestId: ids.find(Boolean) ?? undefined, retryAfterMs };
}

const lettersOf = (words: string): string => words.replace(/\\[nrt]|[^\p{L}\p{N}]/gu, '').toLowerCase();

/** Some servers repeat the request in their error. The reason is cut where it begins to, and never shows the key. */
function withoutEcho(reason: string, prompt: string, key?: string): string {
  const keyless = key && key.length > 7 ? reason.replaceAll(key, '[key]') : reason;
  const short = keyless.replace(/\s+/g, ' ').slice(0, 400);
  const sent = lettersOf(prompt);
  let end = short.search(/\{\\*"|['"]input['"]:|input_value=|\\u[\da-f]{4}|$/);
  for (let at = 0; at < end; at++) {
    const ahead = lettersOf(short.slice(at, at + 80)).slice(0, 20);
    if (ahead.length === 20 && sent.includes(ahead)) end = at;
  }
  return end < short.length ? `${short.slice(0, end)}…` : short;
}

export function contextAdvice({ settings, contextTokens }: ModelRoute): string {
  return `Give the server a longer context (in Ollama, OLLAMA_CONTEXT_LENGTH), and set ${settings.context} to match. It is now ${contextTokens}.`;
}

function adviceOn({ fault, status }: Failure, route: ModelRoute): string {
  const { key, url, model, context } = route.settings;
  if (fault === 'bad_key') return `${faultTexts[fault]} Check ${key}.`;
  if (fault === 'spend_limit') return `${faultTexts[fault]} Raise the limit or add credit.`;
  if (fault === 'certificate')
    return `${faultTexts[fault]} If your organisation signs it, name its CA file in NODE_EXTRA_CA_CERTS.`;
  if (fault === 'cut_off') return `The prompt is too long for the model. Check ${context}.`;
  if (fault === 'rejected') {
    const address = route.provider === 'openai' ? `that ${url} ends in /v1` : url;
    return `${faultTexts[fault]} Check ${model}${status === 404 || status === 405 ? `, and ${address}` : ''}.`;
  }
  if (status === 429) return "The model's rate limit was reached. Try again later, or lower EARSHOT_MODEL_CONCURRENCY.";
  if (status) return 'The model is overloaded or down. Try again later.';
  return `The model cannot be reached. Check ${url}, and that the server is running.`;
}

/** The error for a user: the cause, the remedy, and the provider's own reason. It keeps no cause, which could hold the prompt. */
export function explained(failure: Failure, route: ModelRoute, prompt: string): ModelError {
  const { fault, status, requestId } = failure;
  const facts = [status && `HTTP ${status}`, requestId && `request ${requestId.slice(0, 80)}`]
    .filter(Boolean)
    .join(', ');
  const reason = withoutEcho(failure.reason, prompt, route.key).replace(/[.\s]+$/, '');
  const source = status ? `${route.where} said` : 'Reason';
  const message = `${adviceOn(failure, route)} ${source}: ${reason}${facts && ` (${facts})`}.`;
  return new ModelError(fault, undefined, undefined, message);
}
