import { setMaxListeners } from 'node:events';
import PQueue from 'p-queue';
import { z } from 'zod';
import type { App } from '../../../../platform/app/app.js';
import { EarshotError } from '../../../../platform/errors.js';
import { askModel, type Effort, ModelError, type Usage } from '../../../../platform/models/ask.js';
import { modelFor } from '../../../../platform/models/choice.js';
import analysisSettings from '../../../../platform/settings/groups/analysis.js';
import { shorten } from '../../../../platform/text.js';
import type { Study } from '../../../studies/find.js';
import type { Usage as RunUsage } from '../../results/schemas.js';
import { tokensIn } from './room.js';

export interface Caller {
  /** Sends `data` along with the study's title and goal. */
  ask<S extends z.ZodType>(system: string, data: object, schema: S, effort?: Effort): Promise<z.output<S>>;
  /** How many tokens of data a prompt may hold, leaving room for the instructions and the reply. */
  room: number;
  /** The model that answered last. */
  model: string;
  /** How many quotes were dropped because they were not in the message that the model named. */
  dropped: number;
}

interface Limits {
  goal?: string | null;
  budget?: number;
  /** What an earlier attempt has spent. */
  used?: RunUsage;
  onUsage?(used: RunUsage): Promise<unknown>;
  timeoutMs?: number;
  signal?: AbortSignal;
}

const mostReplyTokens = 16_000;
const fewestReplyTokens = 500;
/** Models read less carefully in longer prompts, whatever their context holds. */
const mostDataTokens = 40_000;
/** Leaves room for minutes of waiting out a rate limit, and then for a slow reply. */
const patientMs = 30 * 60_000;

/** Whether the fault lies with this one prompt, so that a smaller one may succeed. */
export function isPromptFault(error: unknown): error is ModelError {
  return error instanceof ModelError && ['refusal', 'cut_off', 'malformed'].includes(error.fault);
}

/** For a step that the analysis can do without. */
export function unlessPromptFault<T>(reply: Promise<T>): Promise<T | undefined> {
  return reply.catch((error: unknown) => {
    if (isPromptFault(error)) return undefined;
    throw error;
  });
}

/** A caller that limits the calls at once, records their usage, and stops at the budget or a fatal fault. */
export function callerFor(app: App, study: Study, limits: Limits = {}): Caller {
  const { goal = study.spec.goal, timeoutMs = patientMs, signal } = limits;
  const { contextTokens = 0 } = modelFor(app, 'batch') ?? {};
  const about = {
    study: shorten(study.title, 200),
    goal: goal ? shorten(goal, Math.floor(contextTokens / 16)) : undefined,
  };
  const settings = analysisSettings(app.env);
  const budget = limits.budget ?? settings.EARSHOT_ANALYSIS_BUDGET;
  // Every call under way listens to this signal, so Node's limit on listeners must not apply.
  if (signal) setMaxListeners(0, signal);
  const queue = new PQueue({ concurrency: settings.EARSHOT_ANALYSIS_CONCURRENCY });
  const used = limits.used ?? {
    calls: 0,
    input_tokens: 0,
    output_tokens: 0,
    cached_tokens: 0,
  };
  const spent = (): number => used.input_tokens + used.output_tokens + used.cached_tokens;
  const inFlight = new Map<Promise<unknown>, number>();
  let fatal: unknown;
  // Failures minus successes. A model that never answers usably must not be asked about each answer in turn.
  let losses = 0;

  async function count(usage: Usage): Promise<void> {
    used.calls++;
    for (const key of ['input_tokens', 'output_tokens', 'cached_tokens'] as const) used[key] += usage[key];
    await limits.onUsage?.(used);
  }

  async function call<S extends z.ZodType>(
    system: string,
    prompt: string,
    schema: S,
    effort?: Effort,
  ): Promise<z.output<S>> {
    const maxTokens = Math.min(
      mostReplyTokens,
      contextTokens - tokensIn(system + prompt) - tokensIn(z.toJSONSchema(schema)),
    );
    // Such a reply would be cut off, so the prompt is treated as if it had been, and its batch is halved.
    if (maxTokens < fewestReplyTokens) throw new ModelError('cut_off');
    try {
      const ask = { workspaceId: study.workspace_id, system, prompt, schema, maxTokens, effort, timeoutMs, signal };
      const { value, usage, model } = await askModel(app, { ...ask, lane: 'batch' });
      caller.model = model;
      losses--;
      await count(usage);
      return value;
    } catch (error) {
      if (error instanceof ModelError && error.usage) await count(error.usage);
      if (!isPromptFault(error)) fatal ??= error;
      else if (++losses > 40)
        fatal ??= new EarshotError('upstream_failed', `${error.message} This kept happening. Check EARSHOT_MODEL.`);
      throw fatal ?? error;
    }
  }

  async function withinBudget<S extends z.ZodType>(
    system: string,
    prompt: string,
    schema: S,
    effort?: Effort,
  ): Promise<z.output<S>> {
    // About four characters make a token, and a reply is at most about as long as its prompt.
    const expected = (system.length + 2 * prompt.length) / 4;
    const fits = (): boolean =>
      [...inFlight.values()].reduce((sum, tokens) => sum + tokens, spent() + expected) <= budget;
    while (!fits() && inFlight.size > 0) await Promise.race(inFlight.keys());
    if (!fits()) {
      const [now, most] = [spent(), budget].map((tokens) => tokens.toLocaleString('en'));
      fatal ??= new EarshotError(
        'refused',
        `It stopped after ${now} tokens, to stay within the budget of ${most}. What was coded is kept: analyze again to go on, with a larger budget if need be.`,
      );
    }
    if (fatal) throw fatal;
    const reply = call(system, prompt, schema, effort);
    const settled: Promise<unknown> = reply.catch(() => {}).then(() => inFlight.delete(settled));
    inFlight.set(settled, expected);
    return reply;
  }

  const caller: Caller = {
    model: '',
    dropped: 0,
    room: Math.min(mostDataTokens, Math.floor(0.42 * contextTokens)),
    ask: (system, data, schema, effort) =>
      queue.add(() => withinBudget(system, JSON.stringify({ ...about, ...data }), schema, effort)),
  };
  return caller;
}
