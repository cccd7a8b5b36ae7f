import { z } from 'zod';
import type { App } from '../../../platform/app/app.js';
import { messageOf } from '../../../platform/errors.js';
import { askModel, hasModel } from '../../../platform/models/ask.js';
import { type Lane, modelFor } from '../../../platform/models/choice.js';
import { describeModel, keylessWarning } from '../../../platform/models/notice.js';
import modelSettings from '../../../platform/settings/groups/model.js';
import type { Diagnosis } from '../diagnosis.js';

const off: Diagnosis = {
  subject: 'Model',
  state: 'off',
  detail: 'The `guided` interviewer and the `local` coder are used.',
  fix: [
    'For Claude, set ANTHROPIC_API_KEY. For a model on this machine, start Ollama with OLLAMA_CONTEXT_LENGTH=8192,',
    'run "ollama pull qwen3:8b", and add these two lines to .env:',
    'EARSHOT_MODEL_URL=http://localhost:11434/v1',
    'EARSHOT_MODEL=qwen3:8b',
  ].join('\n        '),
};

// The prompt does not name the fields, so only a model that is shown the schema can pass.
const trial = {
  workspaceId: 'doctor',
  system: 'You read one answer from an interview, and report on it.',
  prompt: JSON.stringify({ answer: 'I waited nine days for my laptop, which was frustrating.' }),
  schema: z.object({ topic: z.string(), feeling: z.enum(['negative', 'neutral', 'positive']) }),
  maxTokens: 2000,
};

async function tryModel(app: App, lane: Lane, subject: string): Promise<Diagnosis> {
  const choice = modelFor(app, lane);
  if (!choice) return off;
  const turnMs = modelSettings(app.env).EARSHOT_MODEL_TIMEOUT_MS;
  const began = performance.now();
  try {
    const { usage } = await askModel(app, { ...trial, lane, patienceMs: 0 });
    const ms = performance.now() - began;
    const context = choice.contextTokens.toLocaleString('en');
    const detail = `${describeModel(choice)} gave a structured reply in ${(ms / 1000).toFixed(1)} s. Prompts are sized for a context of ${context} tokens.`;
    const slow = lane === 'live' && ms > turnMs / 2;
    const fix =
      keylessWarning(app.env) ??
      (slow
        ? 'A real turn is longer, and may run out of time. Raise EARSHOT_MODEL_TIMEOUT_MS, or use a faster model.'
        : undefined) ??
      (usage.input_tokens + usage.cached_tokens === 0
        ? 'The server reports no token counts, so a truncated prompt would go unnoticed. Make sure that its context is that long.'
        : undefined);
    return fix ? { subject, state: 'warning', detail, fix } : { subject, state: 'ok', detail };
  } catch (error) {
    return { subject, state: 'fault', detail: `${describeModel(choice)} does not work. ${messageOf(error)}` };
  }
}

/** Makes one real call to each model that is in use. */
export default async function model(app: App): Promise<Diagnosis[]> {
  if (!hasModel(app)) return [off];
  const { EARSHOT_ANALYSIS_MODEL: other } = modelSettings(app.env);
  if (!other) return [await tryModel(app, 'live', 'Model')];
  return [await tryModel(app, 'live', 'Model'), await tryModel(app, 'batch', 'Analysis model')];
}
