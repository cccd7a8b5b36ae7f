import type { App } from '../../app/app.js';
import { EarshotError } from '../../base/errors.js';
import { deleteAnswer, editAnswer } from '../../interview/revise.js';
import type { PlatformName } from '../../store/tables/chat.js';
import { deletionOf, partsOf } from './attachments.js';
import { plain } from './card.js';
import { answerSoon } from './channel.js';
import { inLine, store } from './hear.js';
import { channelIn, type Said } from './platform.js';
import { firstTime } from './receipts.js';

/** Slack stops repeating an event after five minutes. */
const overtakingMs = 600_000;

function answersWith(app: App, platform: PlatformName, ids: string[]): Promise<{ id: string; text: string }[]> {
  return app.db
    .selectFrom('messages')
    .select(['id', 'text'])
    .where('channel', '=', platform)
    .where('external_id', 'in', ids)
    .where('role', '=', 'participant')
    .where('kind', '!=', 'control')
    .execute();
}

/** Brings a stored answer up to date with its message, and says whether there is one. */
export async function revise(app: App, said: Said): Promise<boolean> {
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

export function hearEdit(app: App, said: Said): Promise<void> {
  return inLine(app, said, async () => {
    if ((await revise(app, said)) || !said.edited || app.now() - said.sentAt > overtakingMs) return;
    // The edit may have overtaken its message. If not, the message's receipt stops this.
    const stored = await store(app, { ...said, late: true });
    if (stored) answerSoon(app, stored.interview.id);
  });
}

/** Removes what a deleted message gave. The receipts stop it from being recorded if it has yet to arrive. */
export function hearDeletion(app: App, platform: PlatformName, id: string, direct: boolean): Promise<void> {
  const place = channelIn(id);
  return inLine(app, { place }, async () => {
    const thread = app.db.selectFrom('interviews').select('id').where('address', '=', place);
    if (!direct && !(await thread.executeTakeFirst())) return;
    for (const what of [id, deletionOf(id)]) await firstTime(app, app.db, what);
    for (const answer of await answersWith(app, platform, [id, ...partsOf(id)])) await deleteAnswer(app, answer.id);
  });
}
