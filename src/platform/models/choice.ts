import type { App } from '../app/app.js';
import { EarshotError } from '../errors.js';
import type { Env } from '../settings/define.js';
import modelSettings from '../settings/groups/model.js';
import { isClaude, makerOfHosted, type Place, placeOf, providerAt } from './place.js';

/** `live` has a person waiting; `batch` is analysis and other work that can wait. */
export type Lane = 'live' | 'batch';

/** The model that serves a lane: `live` for interviewing, and `batch` for analysis. */
export interface ModelChoice extends Place {
  name: string;
  /** How many tokens a prompt and its reply may have together. */
  contextTokens: number;
}

/** A choice with what is needed to call it. It holds the key, so it stays within this folder. */
export interface ModelRoute extends ModelChoice {
  provider: 'anthropic' | 'bedrock' | 'vertex' | 'openai';
  url?: string;
  key?: string;
  /** The server may be slow, take few calls at once, and truncate a long prompt. */
  selfHosted: boolean;
  /** The settings that an error tells the user to check. */
  settings: { key: string; url: string; model: string; context: string };
}

type Settings = ReturnType<typeof modelSettings>;

const anthropicUrl = 'https://api.anthropic.com';

function required(value: string | undefined, setting: string, by: string): string {
  if (value) return value;
  throw new EarshotError('misconfigured', `${by} needs ${setting}. Set it in the environment or in .env.`);
}

function openaiRoute(prefix: string, url: string, name: string, key?: string, operator?: string): ModelRoute {
  const place = placeOf(url, name, operator);
  const large = Boolean(providerAt(url)) || isClaude(name);
  return {
    ...place,
    provider: 'openai',
    name,
    url,
    key,
    contextTokens: large ? 128_000 : 8000,
    selfHosted: !large && (place.place !== 'provider' || !operator),
    settings: { key: `${prefix}_KEY`, url: `${prefix}_URL`, model: prefix, context: `${prefix}_CONTEXT` },
  };
}

function anthropicRoute(settings: Settings, name: string): ModelRoute | undefined {
  const { ANTHROPIC_API_KEY: apiKey, ANTHROPIC_AUTH_TOKEN: token, ANTHROPIC_BASE_URL: url = anthropicUrl } = settings;
  const key = apiKey ?? token;
  // Anthropic would refuse a call with no key, but only after it had received the transcript.
  if (!key && providerAt(url) === 'Anthropic') return undefined;
  const place = placeOf(url, name, settings.EARSHOT_MODEL_OPERATOR);
  const selfHosted = place.place !== 'provider' && !isClaude(name);
  const keySetting = !apiKey && token ? 'ANTHROPIC_AUTH_TOKEN' : 'ANTHROPIC_API_KEY';
  return {
    ...place,
    provider: 'anthropic',
    name,
    url,
    key,
    contextTokens: selfHosted ? 8000 : 200_000,
    selfHosted,
    settings: namesWith(keySetting, 'ANTHROPIC_BASE_URL'),
  };
}

function namesWith(key: string, url: string): ModelRoute['settings'] {
  return { key, url, model: 'EARSHOT_MODEL', context: 'EARSHOT_MODEL_CONTEXT' };
}

function cloudRoute(settings: Settings, provider: 'bedrock' | 'vertex', name: string): ModelRoute {
  const common = { provider, place: 'provider', contextTokens: 200_000, selfHosted: false } as const;
  if (provider === 'bedrock') {
    const region = required(settings.AWS_REGION, 'AWS_REGION', 'Bedrock');
    return {
      ...common,
      name: name.startsWith('claude-') ? `global.anthropic.${name}` : name,
      where: 'Amazon Bedrock',
      url: settings.ANTHROPIC_BEDROCK_BASE_URL ?? `https://bedrock-runtime.${region}.amazonaws.com`,
      key: settings.AWS_BEARER_TOKEN_BEDROCK,
      settings: namesWith(
        'AWS_BEARER_TOKEN_BEDROCK, or your AWS credentials and their access to the model',
        'AWS_REGION',
      ),
    };
  }
  required(settings.CLOUD_ML_REGION, 'CLOUD_ML_REGION', 'Vertex AI');
  required(settings.ANTHROPIC_VERTEX_PROJECT_ID, 'ANTHROPIC_VERTEX_PROJECT_ID', 'Vertex AI');
  return {
    ...common,
    name,
    where: 'Google Vertex AI',
    url: settings.ANTHROPIC_VERTEX_BASE_URL,
    settings: namesWith('GOOGLE_APPLICATION_CREDENTIALS, and its access to the project', 'CLOUD_ML_REGION'),
  };
}

function mainRoute(env: Env, name: string): ModelRoute | undefined {
  const settings = modelSettings(env);
  const provider = settings.EARSHOT_MODEL_PROVIDER ?? (settings.EARSHOT_MODEL_URL ? 'openai' : 'anthropic');
  if (provider === 'none') return undefined;
  if (provider === 'anthropic') return anthropicRoute(settings, name);
  if (provider !== 'openai') return cloudRoute(settings, provider, name);
  const url = required(settings.EARSHOT_MODEL_URL, 'EARSHOT_MODEL_URL', 'An OpenAI-compatible server');
  required(env.EARSHOT_MODEL, "EARSHOT_MODEL, the model's name on that server", 'EARSHOT_MODEL_URL');
  return openaiRoute('EARSHOT_MODEL', url, name, settings.EARSHOT_MODEL_KEY, settings.EARSHOT_MODEL_OPERATOR);
}

function chooseRoutes(env: Env): Partial<Record<Lane, ModelRoute>> {
  const settings = modelSettings(env);
  const { EARSHOT_ANALYSIS_MODEL: other, EARSHOT_ANALYSIS_MODEL_URL: otherUrl } = settings;
  const live = mainRoute(env, settings.EARSHOT_MODEL);
  if (!live && otherUrl && settings.EARSHOT_MODEL_PROVIDER !== 'none') {
    const text = 'EARSHOT_ANALYSIS_MODEL_URL is for a second server. With only one, set EARSHOT_MODEL_URL instead.';
    throw new EarshotError('misconfigured', text);
  }
  if (!live) return {};
  const prefix = 'EARSHOT_ANALYSIS_MODEL';
  const batch = otherUrl
    ? openaiRoute(prefix, otherUrl, required(other, prefix, `${prefix}_URL`), settings.EARSHOT_ANALYSIS_MODEL_KEY)
    : (mainRoute(env, other ?? settings.EARSHOT_MODEL) ?? live);
  const sharedContext = otherUrl ? undefined : settings.EARSHOT_MODEL_CONTEXT;
  return {
    live: { ...live, contextTokens: settings.EARSHOT_MODEL_CONTEXT ?? live.contextTokens },
    batch: {
      ...batch,
      contextTokens: settings.EARSHOT_ANALYSIS_MODEL_CONTEXT ?? sharedContext ?? batch.contextTokens,
      settings: { ...batch.settings, ...(other && { model: prefix }) },
    },
  };
}

const chosen = new WeakMap<Env, ReturnType<typeof chooseRoutes>>();

export function routeFor({ env }: Pick<App, 'env'>, lane: Lane): ModelRoute | undefined {
  const routes = chosen.get(env) ?? chooseRoutes(env);
  chosen.set(env, routes);
  return routes[lane];
}

/** Returns undefined when no model is set up. */
export function modelFor(app: Pick<App, 'env'>, lane: Lane): ModelChoice | undefined {
  const route = routeFor(app, lane);
  return route && { name: route.name, place: route.place, where: route.where, contextTokens: route.contextTokens };
}

/** A study may name its own model. That is ignored if it would send words elsewhere than participants were told. */
export function nameOn(route: ModelRoute, wanted?: string): string {
  if (!wanted || (route.place !== 'provider' && makerOfHosted(wanted))) return route.name;
  if (!wanted.startsWith('claude-')) return wanted;
  if (route.provider === 'bedrock') return `${route.name.match(/^[\w.-]*anthropic\./)?.[0] ?? ''}${wanted}`;
  return route.provider === 'openai' && !isClaude(route.name) ? route.name : wanted;
}
