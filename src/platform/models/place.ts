import { isIP } from 'node:net';
import ipaddr from 'ipaddr.js';

export interface Place {
  /** Where participants' words go: this machine, a server that the organisation runs, or a named provider. */
  place: 'this_machine' | 'own_server' | 'provider';
  /** The provider's name, or the server's host. */
  where: string;
}

const providers: [host: RegExp, name: string][] = [
  [/(^|\.)anthropic\.com$/, 'Anthropic'],
  [/(^|\.)openai\.com$/, 'OpenAI'],
  [/\.(openai|services\.ai|cognitiveservices)\.azure\.(com|us)$/, 'Microsoft Azure'],
  [/(^|\.)openrouter\.ai$/, 'OpenRouter'],
];

export function providerAt(url: string): string | undefined {
  const { hostname } = new URL(url);
  return providers.find(([host]) => host.test(hostname))?.[1];
}

/** A public address could be anyone's, so it counts as a provider's until EARSHOT_MODEL_OPERATOR says otherwise. */
function placeOfHost(host: string): Place['place'] {
  if (isIP(host)) {
    const range = ipaddr.process(host).range();
    if (range === 'loopback' || range === 'unspecified') return 'this_machine';
    return ['private', 'uniqueLocal', 'carrierGradeNat'].includes(range) ? 'own_server' : 'provider';
  }
  if (/(^|\.)localhost$|^host\.docker\.internal$/.test(host)) return 'this_machine';
  return /^[^.]+$|\.(internal|local|lan|corp|svc|home\.arpa)$/.test(host) ? 'own_server' : 'provider';
}

/** Gateways also give Claude short names, such as `sonnet`. */
export const isClaude = (model: string): boolean => /(^|[/.])(claude|sonnet|opus|haiku)(-|$)/i.test(model);

/** Some models cannot be run by oneself, so a nearby server that offers one must be passing the words on. */
export function makerOfHosted(model: string): string | undefined {
  if (isClaude(model)) return 'Anthropic';
  if (/(^|\/)(gpt-[3-9]|o[1-9](-mini|-pro)?$)/i.test(model)) return 'OpenAI';
  if (/(^|\/)gemini-/i.test(model)) return 'Google';
  return /[:-]cloud$/.test(model) ? 'Ollama Cloud' : undefined;
}

/** Judges where the words go when `model` is asked at `url`. In doubt it claims less privacy, never more. */
export function placeOf(url: string, model: string, operator?: string): Place {
  const host = new URL(url).hostname.replace(/^\[|\]$/g, '');
  const named = providerAt(url) ?? (operator === 'self' ? undefined : operator);
  if (named) return { place: 'provider', where: named };
  const place = placeOfHost(host);
  if (operator === 'self') return { place: place === 'provider' ? 'own_server' : place, where: host };
  const maker = makerOfHosted(model);
  if (!maker) return { place, where: host };
  return { place: 'provider', where: place === 'this_machine' ? maker : `${maker} (via ${host})` };
}
