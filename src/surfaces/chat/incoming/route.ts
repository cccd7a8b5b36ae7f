import { controlIn } from '../../../features/interviews/reading/controls.js';
import { interviewsOf, lastToAsk, messagesWithIds } from '../../../features/interviews/threads/lookups.js';
import { specOf } from '../../../features/studies/find.js';
import type { App } from '../../../platform/app/app.js';
import type { Interview } from '../../../platform/store/database.js';
import { type ChatMessage, channelIn, identityOf } from '../platform.js';

/** The interview that a message is meant for: its thread's, that of the message it replies to, or the last to ask. */
export async function interviewMeant(app: App, said: ChatMessage): Promise<Interview | undefined> {
  const here = (await interviewsOf(app, identityOf(said))).filter(
    ({ address }) => address && channelIn(address) === said.place,
  );
  if (here.length === 0) return undefined;
  const inThread = said.address !== said.place;
  const exact = inThread && here.find(({ address }) => address === said.address);
  if (exact) return exact;
  if (said.repliesTo) {
    const [parent] = await messagesWithIds(app, said.platform.name, [said.repliesTo]);
    // A thread that leads nowhere may be an anonymous interview's, whose words must not land in another study.
    if (parent || inThread) return here.find(({ id }) => id === parent?.interview_id);
  }
  const last = await lastToAsk(app, here);
  if (!last || last.ended_at === null) return last;
  const { language } = await specOf(app, last.guide_id);
  if (controlIn(said.text, last.status, language) === 'forget') return last;
  const open = here.filter(({ ended_at }) => ended_at === null);
  return (await lastToAsk(app, open)) ?? last;
}
