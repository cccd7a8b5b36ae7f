import { setMaxListeners } from 'node:events';
import PQueue from 'p-queue';
import type { z } from 'zod';
import type { App } from '../../../../platform/app/app.js';
import { EarshotError } from '../../../../platform/errors.js';
import { askModel, ModelError, type Usage } from '../../../../platform/models/ask.js';
import analysisSettings from '../../../../platform/settings/groups/analysis.js';
import type { Study } from '../../../studies/find.js';
import type { Task } from '../../results/coder.js';
import { usageView } from '../../results/schemas.js';

export interface Caller {
  ask<S extends z.ZodType>(system: string, data: unknown, schema: S): Promise<z.output<S>>;
  /** The model that answered last. */
  model: string;
  /** How many quotes were dropped because they were not in the message that the model named. */
  dropped: number;
}

const maxTokens = 16_000;

/** A caller with no budget or queue, for a single call that someone is waiting for. */
export function plainCaller(app: App, { workspace_id: workspaceId }: Study): Caller {
  const caller: Caller = {
    model: '',
    dropped: 0,
    async ask(system, data, schema) {
      const prompt = JSON.stringify(data);
      const reply = await askModel(app, {
        workspaceId,
        lane: 'batch',
        system,
        prompt,
        schema,
        maxTokens,
        timeoutMs: 45_000,
      });
      caller.model = reply.model;
      return reply.value;
    },
  };
  return caller;
}

/** Whether the fault lies with this one prompt, so that a smaller one may succeed. */
export function isPromptFault(error: unknown): error is ModelError {
  return error instanceof ModelError && ['refusal', 'cut_off', 'malformed'].includes(error.fault);
}

/** A caller for a run. It limits the calls at once, records their usage, and stops at the budget or a fatal fault. */
export function meteredCaller({ app, run, options, signal }: Task): Caller {
  const settings = analysisSettings(app.env);
  const budget = options.budget_tokens ?? settings.EARSHOT_ANALYSIS_BUDGET;
  // Every call under way listens to this signal, so Node's limit on listeners must not apply.
  setMaxListeners(0, signal);
  const queue = new PQueue({ concurrency: settings.EARSHOT_ANALYSIS_CONCURRENCY });
  const used = usageView.safeParse(JSON.parse(run.usage ?? 'null')).data ?? {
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
    await app.db
      .updateTable('analyses')
      .set({ usage: JSON.stringify(used) })
      .where('id', '=', run.id)
      .execute();
  }

  async function call<S extends z.ZodType>(system: string, prompt: string, schema: S): Promise<z.output<S>> {
    try {
      const ask = { workspaceId: run.workspace_id, system, prompt, schema, maxTokens, timeoutMs: 600_000, signal };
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

  async function withinBudget<S extends z.ZodType>(system: string, prompt: string, schema: S): Promise<z.output<S>> {
    // About four characters make a token, and a reply is at most about twice its prompt.
    const expected = (system.length + 3 * prompt.length) / 4;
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
    const reply = call(system, prompt, schema);
    const settled: Promise<unknown> = reply.catch(() => {}).then(() => inFlight.delete(settled));
    inFlight.set(settled, expected);
    return reply;
  }

  const caller: Caller = {
    model: '',
    dropped: 0,
    ask: (system, data, schema) => queue.add(() => withinBudget(system, JSON.stringify(data), schema)),
  };
  return caller;
}
