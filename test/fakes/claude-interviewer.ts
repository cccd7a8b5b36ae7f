import type { Brief } from '../../src/features/interviews/interviewers/model-view.js';
import type { Asked, Scripted } from './anthropic.js';

export const isInterviewerCall = ({ fields }: Asked) => fields.includes('move');

const followUps = ['What happened', 'Who noticed', 'What changed', 'What did you try', 'What surprised you'];

/**
 * A script for `fakeAnthropic` that plays a well-behaved interviewer: it follows up once on an answer of under
 * `thin` words, and otherwise asks the next question. `delayMs` is the time of each reply.
 */
export function claudeInterviewer({ delayMs = 0, thin = 6 } = {}) {
  let turn = 0;
  return ({ prompt }: Asked): Scripted => {
    const { moves, conversation, depth_left }: Brief = JSON.parse(prompt);
    const say = (move: string, message: string) => ({ delayMs, json: { is: ['answer'], move, question: '', message } });
    turn++;
    const follow = moves.find(({ move }) => move === 'follow_up');
    const [next] = moves;
    const short = (conversation.at(-1)?.text.split(/\s+/).length ?? 0) < thin;
    const fresh = `${followUps[turn % followUps.length]} at point ${turn}?`;
    if (follow && depth_left > 0 && short && !conversation.at(-2)?.text.startsWith('I hear you.')) {
      return say('follow_up', `I hear you. ${follow.probes?.[0] ?? fresh}`);
    }
    return say('next', `Thanks, that is clear. ${next?.probes ? fresh : (next?.question ?? '')}`);
  };
}
