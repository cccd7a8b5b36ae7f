import { randomInt } from 'node:crypto';
import { z } from 'zod';
import type { App } from '../../platform/app/app.js';
import { EarshotError, parseInput } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import type { Actor } from '../../platform/operation/actor.js';
import { lengthOf, plural } from '../../platform/text.js';
import { type Agent, agentOf } from '../interviews/agents/agent.js';

const minuteMs = 60_000;
const toSolveMs = 5 * minuteMs;
const verifiedMs = 240 * minuteMs;
const cooldownMs = 5 * minuteMs;
const mostFailures = 3;

const vocabulary = `anchor bridge candle drift early field garden harbour island journey kettle lantern meadow north
  orchard paper quiet river signal timber under valley window yellow`.split(/\s+/);

const constraintsSchema = z.object({
  word_count: z.number(),
  first_letter_ascii_sum: z.number(),
  must_contain: z.string(),
  last_word_length: z.number(),
});
export type Constraints = z.output<typeof constraintsSchema>;

export const challengeView = constraintsSchema.extend({
  challenge_id: z.string(),
  instructions: z.string(),
  expires_at: z.string(),
});
export const solutionInput = z.object({ challenge_id: z.string().max(100), answer: z.string().max(1000) });
export const verifiedView = z.object({ verified_until: z.string() });

const instructions =
  'Write one sentence of word_count words that has the word must_contain in it and ends in a word of last_word_length letters. The ASCII codes of the first letters, as you write them, must add up to first_letter_ascii_sum. Punctuation around a word does not count. You have one try.';

function measure(words: string[]): Omit<Constraints, 'must_contain'> {
  return {
    word_count: words.length,
    first_letter_ascii_sum: words.reduce((sum, word) => sum + word.charCodeAt(0), 0),
    last_word_length: lengthOf(words.at(-1) ?? ''),
  };
}

/** The constraints are taken from a real sentence, so they can always be met. */
export function drawConstraints(): Constraints {
  const words = Array.from({ length: randomInt(8, 13) }, () => vocabulary[randomInt(vocabulary.length)] ?? '');
  return { ...measure(words), must_contain: words[0] ?? '' };
}

export function faultsIn(sentence: string, wanted: Constraints): string[] {
  const words = sentence.split(/\s+/).flatMap((word) => word.match(/\p{L}(?:.*\p{L})?/u) ?? []);
  const measured = measure(words);
  const faults = (['word_count', 'first_letter_ascii_sum', 'last_word_length'] as const)
    .filter((name) => measured[name] !== wanted[name])
    .map((name) => `${name} is ${measured[name]}, not ${wanted[name]}`);
  const contained = words.some((word) => word.toLowerCase() === wanted.must_contain);
  return contained ? faults : [...faults, `must_contain is not met: "${wanted.must_contain}" is missing`];
}

function checkCooldown(app: App, { cooldown_until }: Agent): void {
  const seconds = Math.ceil(((cooldown_until ?? 0) - app.now()) / 1000);
  if (seconds <= 0) return;
  throw new EarshotError(
    'rate_limited',
    `${mostFailures} challenges in a row were failed. Ask for a new one in ${plural(seconds, 'second')}.`,
  );
}

export async function requestChallenge(app: App, actor: Actor): Promise<z.output<typeof challengeView>> {
  const agent = await agentOf(app, actor);
  checkCooldown(app, agent);
  const expires_at = new Date(app.now() + toSolveMs).toISOString();
  const challenge = { challenge_id: newId('chl'), ...drawConstraints(), expires_at };
  await app.db
    .updateTable('agents')
    .set({ challenge: JSON.stringify(challenge) })
    .where('id', '=', agent.id)
    .execute();
  return { ...challenge, instructions };
}

export async function solveChallenge(
  app: App,
  actor: Actor,
  input: z.input<typeof solutionInput>,
): Promise<z.output<typeof verifiedView>> {
  const agent = await agentOf(app, actor);
  const { challenge_id, answer } = parseInput(solutionInput, input, 'The solution');
  checkCooldown(app, agent);
  const gone = new EarshotError('gone', 'That challenge has expired, was tried or was replaced. Ask for a new one.');
  const challenge: z.output<typeof challengeView> | null = JSON.parse(agent.challenge ?? 'null');
  if (challenge?.challenge_id !== challenge_id || Date.parse(challenge.expires_at) <= app.now()) throw gone;

  const faults = faultsIn(answer, challenge);
  const verified_until = app.now() + verifiedMs;
  const failures = agent.failures + 1;
  const failed = failures < mostFailures ? { failures } : { failures: 0, cooldown_until: app.now() + cooldownMs };
  // Only one of several tries sent together finds the challenge still there.
  const tried = await app.db
    .updateTable('agents')
    .set({ challenge: null, ...(faults.length === 0 ? { failures: 0, verified_until } : failed) })
    .where('id', '=', agent.id)
    .where('challenge', '=', agent.challenge)
    .returning('id')
    .executeTakeFirst();
  if (!tried) throw gone;
  if (faults.length === 0) return { verified_until: new Date(verified_until).toISOString() };
  const wait = failures < mostFailures ? '' : ` in ${cooldownMs / minuteMs} minutes`;
  throw new EarshotError('refused', `The sentence fails: ${faults.join('; ')}. Ask for a new challenge${wait}.`);
}
