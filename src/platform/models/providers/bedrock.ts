import { AnthropicBedrock } from '@anthropic-ai/bedrock-sdk';
import type { App } from '../../app/app.js';
import modelSettings from '../../settings/groups/model.js';
import type { ModelRoute } from '../choice.js';
import type { ModelClient } from '../client.js';
import { messagesClient } from './anthropic.js';

export function connect(app: App, route: ModelRoute): ModelClient {
  // The SDK reads only the process's environment, so what .env holds must be handed to it.
  const settings = modelSettings(app.env);
  const { AWS_ACCESS_KEY_ID: awsAccessKey, AWS_SECRET_ACCESS_KEY: awsSecretKey } = settings;
  return messagesClient(app, (common) => {
    const options = { ...common, awsRegion: settings.AWS_REGION, baseURL: route.url, apiKey: route.key ?? null };
    return awsAccessKey && awsSecretKey
      ? new AnthropicBedrock({ ...options, awsAccessKey, awsSecretKey, awsSessionToken: settings.AWS_SESSION_TOKEN })
      : new AnthropicBedrock(options);
  });
}
