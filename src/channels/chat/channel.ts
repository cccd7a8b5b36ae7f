import { type App, perApp } from '../../app/app.js';
import { type Channel, channelsOf } from '../../interview/delivery.js';
import type { HeadStart } from '../../interview/head-start.js';
import { textsFor } from '../../interview/languages/index.js';
import type { Interview } from '../../interview/lease.js';
import { takeTurn } from '../../interview/turn.js';
import { canRecognize } from '../../models/speech/recognizer.js';
import coreSettings from '../../settings/groups/core.js';
import type { PlatformName } from '../../store/tables/chat.js';
import { specOf } from '../../study/find.js';
import { interviewLink } from '../../study/links.js';
import type { Platform } from './platform.js';
import { platformOf } from './platforms.js';
import { type ReplyContext, replyCard } from './reply-card.js';

/** A reply that comes sooner needs no indicator, and one that arrived after the reply would linger. */
const typingAfterMs = 300;

/** Interviews whose person last wrote outside the thread, and so would miss a reply that stayed inside it. */
export const strayed = perApp(() => new Set<string>());

export async function contextOf(app: App, { id, guide_id, channel }: Interview): Promise<ReplyContext> {
  const { title, language } = await specOf(app, guide_id);
  // Slack lets no bot into a huddle, so voice is in the browser.
  const talkUrl = channel === 'slack' && canRecognize(app) ? interviewLink(app, id, { voice: true }) : undefined;
  return { title, texts: textsFor(language), talkUrl };
}

/** Takes the turn without holding up the platform's acknowledgement. */
export function answerSoon(app: App, interviewId: string, start?: HeadStart): void {
  app.background('a turn', takeTurn(app, interviewId, { start, settleMs: coreSettings(app.env).EARSHOT_BURST_MS }));
}

function channelOn(app: App, platform: Platform): Channel {
  const indicators = new Map<string, NodeJS.Timeout>();
  return {
    async send({ interview, address, reply, triedAt }) {
      clearTimeout(indicators.get(address));
      indicators.delete(address);
      return platform.post(address, replyCard(reply, await contextOf(app, interview)), {
        // A server that has just died may have been trying again, or waiting out a rate limit, until now.
        once: { key: reply.message_id, triedAt, lastTriedAt: triedAt && app.now() },
        broadcast: strayed(app).delete(interview.id),
      });
    },
    async typing(address) {
      if (indicators.has(address)) return;
      const show = (): void => {
        indicators.delete(address);
        platform.typing(address).catch(() => {});
      };
      indicators.set(address, setTimeout(show, typingAfterMs).unref());
    },
  };
}

/** Lets the engine's replies reach a platform from this process. */
export async function connectChannel(app: App, name: PlatformName): Promise<void> {
  channelsOf(app).set(name, channelOn(app, await platformOf(app, name)));
}
