import { authenticate } from '../../src/features/access/keys.js';
import type { Constraints } from '../../src/features/agents/challenge.js';
import { registerAgent } from '../../src/features/agents/registration.js';
import { answerInterview } from '../../src/features/interviews/answer.js';
import { joinInterview } from '../../src/features/interviews/join.js';
import type { App } from '../../src/platform/app/app.js';
import type { Actor } from '../../src/platform/operation/actor.js';
import { visitor } from './visitor.js';

/** What a fictional agent says to the three plain questions. */
export const agentAnswers = [
  'The first week went into reading the deployment scripts and the billing tests.',
  'Waiting for database access slowed everything, since each request needed a ticket.',
  'I would publish one checklist that names every account a newcomer needs.',
];

/** Registers a fictional agent, and returns it with its own calls. */
export async function addAgent(app: App, admin: Actor, name = 'Wren', speaks_for: 'owner' | 'self' = 'self') {
  const made = await registerAgent(app, admin, { name, speaks_for });
  const actor = await authenticate(app, made.key);
  const channel = 'test';
  const join = (study = 'onboarding') => joinInterview(app, actor, { study, channel, consent: true });
  const say = (interviewId: string, text: string, more = {}) =>
    answerInterview(app, actor, { interviewId, channel, text, ...more });
  async function complete(answers = agentAnswers, study?: string) {
    const { interview_id } = await join(study);
    for (const text of answers) await say(interview_id, text);
    return interview_id;
  }
  return { ...made, actor, join, say, complete };
}

/** Meets a challenge from its constraints alone. */
export function solve({ word_count, first_letter_ascii_sum, must_contain, last_word_length }: Constraints) {
  const rest = word_count - 1;
  const sum = first_letter_ascii_sum - must_contain.charCodeAt(0);
  const initials = Array.from({ length: rest }, (_, at) => String.fromCharCode(Math.floor((sum + at) / rest)));
  return `${[must_contain, ...initials.map((letter) => letter.padEnd(last_word_length, 'o'))].join(' ')}.`;
}

/** Claims an agent as a fictional owner, who then has the page at `home` open. */
export async function claimed(claimUrl: string) {
  const owner = visitor(claimUrl);
  await owner.open(claimUrl);
  return { ...owner, home: (await owner.submit('', { name: 'Ada', email: 'ada@example.org' })).url };
}
