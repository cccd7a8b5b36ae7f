import { AnthropicVertex } from '@anthropic-ai/vertex-sdk';
import { GoogleAuth } from 'google-auth-library';
import type { App } from '../../app/app.js';
import { outboundOf } from '../../network/outgoing.js';
import modelSettings from '../../settings/groups/model.js';
import type { ModelRoute } from '../choice.js';
import type { ModelClient } from '../client.js';
import { messagesClient } from './anthropic.js';

export function connect(app: App, route: ModelRoute): ModelClient {
  const settings = modelSettings(app.env);
  const { CLOUD_ML_REGION: region, ANTHROPIC_VERTEX_PROJECT_ID: projectId } = settings;
  const googleAuth = new GoogleAuth({
    scopes: 'https://www.googleapis.com/auth/cloud-platform',
    projectId,
    keyFilename: settings.GOOGLE_APPLICATION_CREDENTIALS,
    // A service account's tokens then take the same proxy as the calls. A workload identity's exchange ignores this.
    clientOptions: { transporterOptions: { fetchImplementation: outboundOf(app).fetch } },
  });
  return messagesClient(
    app,
    (common) => new AnthropicVertex({ ...common, baseURL: route.url, region, projectId, googleAuth }),
  );
}
