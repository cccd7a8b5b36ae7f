import chatSettings from '../../../platform/settings/groups/chat.js';
import { isConfigured } from '../../chat/platforms.js';
import { connectPlatform } from '../../chat/threads/channel.js';
import type { Part } from '../part.js';

export default {
  name: 'Slack',
  async mount(web, app) {
    if (!isConfigured(app, 'slack')) return;
    const { mountSlack } = await import('../../chat/slack/connection.js');
    connectPlatform(app, (await import('../../chat/slack/platform.js')).slackOf(app));
    const secret = chatSettings(app.env).SLACK_SIGNING_SECRET;
    if (secret) mountSlack(web, app, secret);
  },
  async start(app) {
    return isConfigured(app, 'slack') ? (await import('../../chat/slack/connection.js')).startSlack(app) : undefined;
  },
} satisfies Part;
