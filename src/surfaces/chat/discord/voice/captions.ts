import { Routes } from 'discord.js';
import type { CallEvent } from '../../../../features/voice/line.js';
import type { App } from '../../../../platform/app/app.js';
import { sliceOf } from '../../../../platform/text.js';
import { quote } from '../../cards/card.js';
import { request } from '../api.js';
import { discordOf } from '../platform.js';
import { pagesOf } from '../render.js';

/** Discord allows about one edit a second in a channel, and the interviewer's messages need their share. */
const editMs = 1500;
/** While it is live, a caption shows this much of its end, which fits one message however it is escaped. */
const liveChars = 900;

export interface Captions {
  show(event: CallEvent): void;
  /** Resolves once the last caption is posted. */
  written(): Promise<void>;
}

/** Shows each spoken answer in the thread as one message that grows. The interviewer's side is posted as ever. */
export function captionsIn(app: App, thread: string): Captions {
  let writing = Promise.resolve();
  let messageId: string | undefined;
  let shownAt = 0;

  async function write(text: string, final: boolean): Promise<void> {
    const id = messageId;
    if (final) messageId = undefined;
    const card = { parts: [quote(`🎙️ ${text}`)] };
    const pages = text ? pagesOf(card) : [];
    if (id && pages.length === 1) {
      await request(app, 'patch', Routes.channelMessage(thread, id), { body: pages[0]?.body });
      return;
    }
    const posted = text ? await discordOf(app).post(thread, card) : undefined;
    if (!final) messageId = posted?.split('/')[1];
    if (id) await request(app, 'delete', Routes.channelMessage(thread, id));
  }

  return {
    written: () => writing,
    show(event) {
      if (event.type !== 'transcript' || (!event.final && app.now() - shownAt < editMs)) return;
      const { text, final } = event;
      shownAt = final ? 0 : app.now();
      writing = writing
        .then(() => write(final ? text : sliceOf(text, -liveChars), final))
        .catch((err: unknown) => app.log.warn({ err }, 'a caption was not shown'));
    },
  };
}
