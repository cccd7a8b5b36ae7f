import { type Channel, channelsOf } from '../../../features/interviews/turn/send.js';
import { takeTurn } from '../../../features/interviews/turn/turn.js';
import { interviewLink } from '../../../features/invitations/urls.js';
import { specOf } from '../../../features/studies/find.js';
import { type App, perApp } from '../../../platform/app/app.js';
import { textsFor } from '../../../platform/language/texts/index.js';
import { canRecognize } from '../../../platform/models/speech/recognizer.js';
import coreSettings from '../../../platform/settings/groups/core.js';
import type { Interview } from '../../../platform/store/database.js';
import { type ReplyContext, replyCard } from '../cards/reply-card.js';
import { platformsOf } from '../connected.js';
import type { Platform } from '../platform.js';

/** A reply that comes sooner needs no indicator, and one that arrived after the reply would linger. */
const typingAfterMs = 300;

/** Interviews whose person last wrote outside the thread, and so would miss a reply that stayed inside it. */
export const wroteOutsideThread = perApp(() => new Set<string>());

export async function contextOf(app: App, { id, guide_id, channel }: Interview): Promise<ReplyContext> {
  const { title, language } = await specOf(app, guide_id);
  // Slack lets no bot into a huddle, so voice is in the browser.
  const talkUrl = channel === 'slack' && canRecognize(app) ? interviewLink(app, id, { voice: true }) : undefined;
  return { title, texts: textsFor(language), talkUrl };
}

/** Takes the turn without holding up the platform's acknowledgement. */
export function takeTurnInBackground(app: App, interviewId: string): void {
  app.background('a turn', takeTurn(app, interviewId, { burstMs: coreSettings(app.env).EARSHOT_BURST_MS }));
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
        broadcast: wroteOutsideThread(app).delete(interview.id),
      });
    },
    typing(address) {
      if (indicators.has(address)) return;
      const show = (): void => {
        indicators.delete(address);
        platform.typing(address).catch(() => {});
      };
      indicators.set(address, setTimeout(show, typingAfterMs).unref());
    },
  };
}

/** Lets this process send replies, invitations and notices to a platform. */
export function connectPlatform(app: App, platform: Platform): void {
  platformsOf(app).set(platform.name, platform);
  channelsOf(app).set(platform.name, channelOn(app, platform));
}
