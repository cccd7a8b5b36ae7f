import { isConfigured } from '../../chat/platforms.js';
import { connectPlatform } from '../../chat/threads/channel.js';
import type { Part } from '../part.js';

export default {
  name: 'Discord',
  // Before the workers start, since they may have replies to send.
  async mount(_web, app) {
    if (isConfigured(app, 'discord'))
      connectPlatform(app, (await import('../../chat/discord/platform.js')).discordOf(app));
  },
  async start(app) {
    return isConfigured(app, 'discord') ? (await import('../../chat/discord/shards.js')).startDiscord(app) : undefined;
  },
} satisfies Part;
