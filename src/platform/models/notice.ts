import type { Env } from '../settings/define.js';
import { type ModelChoice, modelFor, routeFor } from './choice.js';

export function describeModel({ name, place, where }: ModelChoice): string {
  return `${name} ${{ this_machine: 'on this machine', own_server: `on your server ${where}`, provider: `at ${where}` }[place]}`;
}

/** The line, said at start, on which model is in use. */
export function modelNotice(env: Env): string {
  const [live, batch] = [modelFor({ env }, 'live'), modelFor({ env }, 'batch')].map(
    (model) => model && describeModel(model),
  );
  if (!live) return 'Model: none, so the guided interviewer and the local coder are used.';
  const gateway = routeFor({ env }, 'live')?.provider === 'anthropic' && env.ANTHROPIC_BASE_URL;
  const through = gateway ? ` ANTHROPIC_BASE_URL is ${new URL(gateway).origin}.` : '';
  return `Model: ${live === batch ? live : `${live} for interviews, and ${batch} for analysis`}.${through}`;
}

/** Whether anything shows that the Anthropic settings were meant for Earshot, and not for the program that started it. */
function meantForEarshot(env: Env): boolean {
  return Boolean(env.ANTHROPIC_API_KEY ?? env.EARSHOT_MODEL_PROVIDER ?? env.EARSHOT_MODEL ?? env.EARSHOT_MODEL_URL);
}

/** Logged before the first call, wherever Earshot runs, to a gateway that may have been inherited from a shell. */
export function keylessWarning(env: Env): string | undefined {
  const url = routeFor({ env }, 'live')?.url;
  if (!url || meantForEarshot(env)) return undefined;
  const setting = env.ANTHROPIC_BASE_URL ? 'ANTHROPIC_BASE_URL' : 'ANTHROPIC_AUTH_TOKEN';
  return `Participants' words are sent to ${new URL(url).origin}, because ${setting} is set. Set EARSHOT_MODEL_PROVIDER to anthropic to confirm that, or to none to stop it.`;
}

/**
 * An MCP client passes on the gateway and token that it uses itself, and shows nobody the log. So there they count only
 * if they are in `saved`, which is Earshot's .env, or another setting confirms them.
 */
export function withoutInheritedGateway(env: Env, saved: Env): { env: Env; ignored: string[] } {
  const given = ['ANTHROPIC_BASE_URL', 'ANTHROPIC_AUTH_TOKEN'].filter((name) => env[name]);
  const ignored = meantForEarshot(env) ? [] : given.filter((name) => env[name] !== saved[name]);
  return { env: { ...env, ...Object.fromEntries(ignored.map((name) => [name, saved[name] || undefined])) }, ignored };
}
