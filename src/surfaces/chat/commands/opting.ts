import { setOptedOut } from '../../../features/participants/opt-out.js';
import type { App } from '../../../platform/app/app.js';
import { textsFor } from '../../../platform/language/texts/index.js';
import { type Card, plain } from '../cards/card.js';
import { type Caller, identityOf } from '../platform.js';

/** In a Discord direct message this covers every server that the person shares with the bot. */
export async function opting(app: App, caller: Caller, out: boolean): Promise<Card> {
  for (const workspaceId of await caller.platform.workspacesOf(caller.user, caller.team)) {
    await setOptedOut(app, workspaceId, identityOf(caller), out);
  }
  const { chat } = textsFor('en');
  return plain(out ? chat.optedOut : chat.optedIn);
}
