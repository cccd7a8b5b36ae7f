import { html } from 'hono/html';
import type { MessageView, Transcript } from '../../features/interviews/transcripts/transcripts.js';
import type { Html } from './layout.js';

/** A transcript to read. `dress` may mark up a message's text and add to it. It needs web/dashboard.css. */
export function transcriptBody(
  { participant, respondent, messages }: Transcript,
  dress: (message: MessageView) => { text?: Html; below?: Html } = () => ({}),
): Html {
  const answerer = respondent === 'agent' ? `${participant} (AI agent)` : participant;
  return html`<ol class="transcript">${messages.map((message) => {
    const { text = message.text, below } = dress(message);
    const name = message.speaker ?? (message.role === 'participant' ? answerer : 'Interviewer');
    return html`<li class="${message.role}" id="${message.id}"><bdi>${name}</bdi><div><p dir="auto">${text}</p>${below}</div></li>`;
  })}</ol>`;
}
