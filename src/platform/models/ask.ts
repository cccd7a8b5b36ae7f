import type { z } from 'zod';
import type { App } from '../app/app.js';
import { measuresOf } from '../app/measures.js';
import modelSettings from '../settings/groups/model.js';
import { type Lane, nameOn, routeFor } from './choice.js';
import { type Effort, sumOf, type Usage } from './client.js';
import { type Connection, connectionFor } from './connection.js';
import { ModelError } from './faults.js';
import { providerAt } from './place.js';
import { jsonSoFar, readReply } from './read-reply.js';
import { type Call, send } from './send.js';

export type { Effort, Usage } from './client.js';
export { ModelError, type ModelFault } from './faults.js';

export interface Ask<S extends z.ZodType> {
  workspaceId: string;
  lane: Lane;
  /** The same for many calls, and cached. Participants' words belong in `prompt`, as data. */
  system: string;
  prompt: string;
  schema: S;
  /** It is lowered to what the model's context leaves. */
  maxTokens: number;
  model?: string;
  effort?: Effort;
  /**
   * For `live`, the whole call with its waits and retries. For `batch`, one try, and four times as long on a self-hosted
   * model. Default: EARSHOT_MODEL_TIMEOUT_MS.
   */
  timeoutMs?: number;
  /** How long a `batch` call waits out an overload. Default: EARSHOT_MODEL_PATIENCE_MS, or a minute with no `signal`. */
  patienceMs?: number;
  signal?: AbortSignal;
  /** Streams the reply; called with all of its JSON text so far. */
  onText?: (soFar: string) => void;
}

export function hasModel(app: Pick<App, 'env'>): boolean {
  return routeFor(app, 'live') !== undefined;
}

/** Loads the provider's SDK ahead of the first turn. */
export async function loadModelClient(app: App): Promise<void> {
  await connectionFor(app, 'live');
}

/** Asks, and asks once more if the reply has the wrong form. The usage covers both. */
async function structuredReply<S extends z.ZodType>(
  app: App,
  connection: Connection,
  call: Call,
  ask: Ask<S>,
): Promise<{ value: z.output<S>; usage: Usage }> {
  let streamed = false;
  const onText = (text: string): void => {
    const json = jsonSoFar(text);
    streamed ||= json !== '';
    if (json) ask.onText?.(json);
  };
  const { text, usage, ending } = await send(app, connection, ask.onText ? { ...call, onText } : call);
  if (ending !== 'whole') throw new ModelError(ending, usage);
  const first = readReply(text, ask.schema);
  if ('value' in first) return { value: first.value, usage };
  // Anthropic itself always shows the schema to its model, but a gateway may drop it.
  if (!connection.route.url || !providerAt(connection.route.url)) connection.needSchema.add(call.model);
  // What was streamed may have been spoken already, and a second reply would not continue it.
  if (streamed) throw new ModelError('malformed', usage);
  const again = await send(app, connection, { ...call, wrong: first.wrong }).catch((error: unknown) => {
    if (!(error instanceof ModelError)) throw error;
    // The same request was accepted a moment ago, so a rejection is no reason to stop a whole analysis.
    if (error.fault === 'rejected') throw new ModelError('malformed', usage);
    throw new ModelError(error.fault, sumOf(usage, error.usage), undefined, error.message);
  });
  const total = sumOf(usage, again.usage);
  if (again.ending !== 'whole') throw new ModelError(again.ending, total);
  const second = readReply(again.text, ask.schema);
  if ('wrong' in second) throw new ModelError('malformed', total);
  return { value: second.value, usage: total };
}

/** One call with structured output. Throws a ModelError, or the signal's reason when the caller gave up. */
export async function askModel<S extends z.ZodType>(
  app: App,
  ask: Ask<S>,
): Promise<{ value: z.output<S>; usage: Usage; model: string }> {
  const { workspaceId, lane, schema, maxTokens, effort = 'low', signal, patienceMs } = ask;
  const connection = await connectionFor(app, lane);
  const model = nameOn(connection.route, ask.model);
  const slowness = lane === 'batch' && connection.route.selfHosted ? 4 : 1;
  const timeoutMs = Math.ceil(slowness * (ask.timeoutMs ?? modelSettings(app.env).EARSHOT_MODEL_TIMEOUT_MS));
  const began = performance.now();
  const [system, prompt] = [ask.system.toWellFormed(), ask.prompt.toWellFormed()];
  const call = {
    workspaceId,
    lane,
    model,
    system,
    prompt,
    schema,
    maxTokens,
    effort,
    signal,
    timeoutMs,
    patienceMs,
    deadline: began + timeoutMs,
  };
  let outcome = 'cancelled';
  try {
    const { value, usage } = await structuredReply(app, connection, call, ask);
    outcome = 'ok';
    return { value, usage, model };
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    outcome = error.fault;
    // A turn falls back to `guided` without a word, so only the log can tell the operator what to mend.
    if (['bad_key', 'spend_limit', 'certificate', 'rejected'].includes(outcome))
      app.log.error({ model }, error.message);
    else if (outcome === 'cut_off' || outcome === 'unavailable') app.log.warn({ model }, error.message);
    throw error;
  } finally {
    measuresOf(app).emit('model', (performance.now() - began) / 1000, lane, outcome);
  }
}
