import { z } from 'zod';
import { defineSettings, type Env, httpUrl, wholeNumber } from '../define.js';

const text = z.string().trim().optional();
const context = wholeNumber.min(2000).optional();

const read = defineSettings('Models', {
  ANTHROPIC_API_KEY: text.describe('Turns on the model interviewer and coder, with Claude.'),
  ANTHROPIC_AUTH_TOKEN: text.describe("A gateway's bearer token, used when there is no ANTHROPIC_API_KEY."),
  ANTHROPIC_BASE_URL: httpUrl.optional().describe('An Anthropic-compatible gateway, without /v1. It may need no key.'),
  EARSHOT_MODEL_URL: httpUrl
    .optional()
    .describe('An OpenAI-compatible server, with /v1, such as http://localhost:11434/v1 for Ollama.'),
  EARSHOT_MODEL_KEY: text.describe('The key for EARSHOT_MODEL_URL, if it needs one.'),
  EARSHOT_MODEL: z
    .string()
    .trim()
    .default('claude-sonnet-5-5')
    .describe('The model that interviews and codes. EARSHOT_MODEL_URL needs it set.'),
  EARSHOT_MODEL_PROVIDER: z
    .enum(['anthropic', 'bedrock', 'vertex', 'openai', 'none'])
    .optional()
    .describe('anthropic, bedrock, vertex, openai or none. Default: openai with EARSHOT_MODEL_URL, or else anthropic.'),
  EARSHOT_MODEL_CONTEXT: context.describe(
    'The context length in tokens. Default: 200,000 for Claude, 128,000 at OpenAI, Azure and OpenRouter, or else 8,000.',
  ),
  EARSHOT_MODEL_OPERATOR: text.describe(
    "Who runs the model, for consent texts and reports: `self`, or a provider's name. Default: judged by its address.",
  ),
  EARSHOT_ANALYSIS_MODEL: text.describe('Another model for analysis. Default: EARSHOT_MODEL.'),
  EARSHOT_ANALYSIS_MODEL_URL: httpUrl.optional().describe('Another OpenAI-compatible server for analysis.'),
  EARSHOT_ANALYSIS_MODEL_KEY: text.describe('The key for EARSHOT_ANALYSIS_MODEL_URL, if it needs one.'),
  EARSHOT_ANALYSIS_MODEL_CONTEXT: context.describe("The analysis model's context length, if it differs."),
  EARSHOT_MODEL_TIMEOUT_MS: wholeNumber
    .min(1)
    .default(20_000)
    .describe('How long a turn waits for the model before `guided` words it. With EARSHOT_MODEL_URL: 120,000.'),
  EARSHOT_MODEL_PATIENCE_MS: wholeNumber
    .default(600_000)
    .describe('How long an analysis keeps trying while the model is overloaded, rate-limited or down.'),
  EARSHOT_MODEL_CONCURRENCY: wholeNumber
    .min(2)
    .optional()
    .describe(
      'Model calls in flight for each process: 256, or 2 for a self-hosted model. Analysis takes at most half.',
    ),
  AWS_REGION: text.describe("Bedrock's region."),
  AWS_BEARER_TOKEN_BEDROCK: text.describe('A Bedrock API key.'),
  AWS_ACCESS_KEY_ID: text.describe("For Bedrock. With no key at all, AWS's usual credential chain is used."),
  AWS_SECRET_ACCESS_KEY: text.describe('The secret of AWS_ACCESS_KEY_ID.'),
  AWS_SESSION_TOKEN: text.describe('For temporary AWS credentials.'),
  ANTHROPIC_BEDROCK_BASE_URL: httpUrl.optional().describe("Replaces Bedrock's address, as for a private endpoint."),
  CLOUD_ML_REGION: text.describe("Vertex AI's region, such as europe-west1 or global."),
  ANTHROPIC_VERTEX_PROJECT_ID: text.describe('The Google Cloud project for Vertex AI.'),
  GOOGLE_APPLICATION_CREDENTIALS: text.describe("A credentials file for Vertex AI. Default: Google's usual look-up."),
  ANTHROPIC_VERTEX_BASE_URL: httpUrl.optional().describe("Replaces Vertex AI's address, with /v1."),
});

const withLongTurns = new WeakMap<Env, Env>();

/** A server that must first load its model, and may have no GPU, needs longer for a turn. */
function modelSettings(env: Env): ReturnType<typeof read> {
  if (!env.EARSHOT_MODEL_URL || env.EARSHOT_MODEL_TIMEOUT_MS) return read(env);
  const longer = withLongTurns.get(env) ?? { ...env, EARSHOT_MODEL_TIMEOUT_MS: '120000' };
  withLongTurns.set(env, longer);
  return read(longer);
}

export default Object.assign(modelSettings, { title: read.title, shape: read.shape });
