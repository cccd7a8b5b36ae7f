import { deletionOf } from '../../../features/interviews/threads/files.js';
import { holdsInterview, messagesWithIds } from '../../../features/interviews/threads/lookups.js';
import { deleteAnswer, editAnswer } from '../../../features/interviews/transcripts/revise.js';
import type { App } from '../../../platform/app/app.js';
import { firstTime } from '../../../platform/app/receipts.js';
import { EarshotError } from '../../../platform/errors.js';
import type { PlatformName } from '../../../platform/store/tables/chat.js';
import { plain } from '../cards/card.js';
import { type ChatMessage, channelIn } from '../platform.js';
import { takeTurnInBackground } from '../threads/channel.js';
import { inChannelOrder } from '../threads/in-order.js';
import { partsOf } from './attachments.js';
import { handleMessage } from './hear.js';

/** Slack stops repeating an event after five minutes. */
const overtakingMs = 600_000;

async function answersWith(app: App, platform: PlatformName, ids: string[]): Promise<{ id: string; text: string }[]> {
  const messages = await messagesWithIds(app, platform, ids);
  return messages.filter(({ role, kind }) => role === 'participant' && kind !== 'control');
}

/** Brings a stored answer up to date with its message, and says whether there is one. */
export async function revise(app: App, said: ChatMessage): Promise<boolean> {
  const [answer] = await answersWith(app, said.platform.name, [said.id]);
  if (!answer || answer.text === said.text) return answer !== undefined;
  try {
    return await (said.text.trim() ? editAnswer(app, answer.id, said.text) : deleteAnswer(app, answer.id));
  } catch (error) {
    if (!(error instanceof EarshotError)) throw error;
    app.background('a refusal', said.respond(plain(error.message)));
    return true;
  }
}

export function hearEdit(app: App, said: ChatMessage): Promise<void> {
  return inChannelOrder(app, said, async () => {
    if ((await revise(app, said)) || !said.edited || app.now() - said.sentAt > overtakingMs) return;
    // The edit may have overtaken its message. If not, the message's receipt stops this.
    const heard = await handleMessage(app, { ...said, late: true });
    if (heard.outcome === 'stored') takeTurnInBackground(app, heard.interviewId);
  });
}

/** Deletes the answers from a deleted message. Its receipts stop it from being stored if it has yet to arrive. */
export function hearDeletion(app: App, platform: PlatformName, id: string, direct: boolean): Promise<void> {
  const place = channelIn(id);
  return inChannelOrder(app, { place }, async () => {
    if (!direct && !(await holdsInterview(app, place))) return;
    for (const what of [id, deletionOf(id)]) await firstTime(app, app.db, what);
    for (const answer of await answersWith(app, platform, [id, ...partsOf(id)])) await deleteAnswer(app, answer.id);
  });
}
