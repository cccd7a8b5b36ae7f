import type { App } from '../../platform/app/app.js';
import { perApp } from '../../platform/app/app.js';
import { EarshotError } from '../../platform/errors.js';
import chatSettings from '../../platform/settings/groups/chat.js';
import type { PlatformName } from '../../platform/store/tables/chat.js';
import type { Platform } from './platform.js';

export function isConfigured(app: App, name: PlatformName): boolean {
  return chatSettings(app.env)[name === 'slack' ? 'SLACK_BOT_TOKEN' : 'DISCORD_TOKEN'] !== undefined;
}

/** The platforms that this server has a token for. `connectPlatform` adds each when the server starts. */
export const platformsOf = perApp(() => new Map<PlatformName, Platform>());

export function platformOf(app: App, name: PlatformName): Platform {
  const platform = platformsOf(app).get(name);
  if (platform) return platform;
  throw new EarshotError('misconfigured', `This server has no token for ${name}. Give every server the same settings.`);
}
