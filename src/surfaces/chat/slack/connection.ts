import { setTimeout as sleep } from 'node:timers/promises';
import {
  type AppOptions,
  App as Bolt,
  isValidSlackRequest,
  type Receiver,
  type ReceiverEvent,
  SocketModeReceiver,
} from '@slack/bolt';
import { WebAPIRateLimitedError } from '@slack/web-api';
import { type App, perApp } from '../../../platform/app/app.js';
import { EarshotError } from '../../../platform/errors.js';
import { socketDispatcher } from '../../../platform/network/sockets.js';
import chatSettings from '../../../platform/settings/groups/chat.js';
import { limitBody, parseJson, type Web } from '../../http/web.js';
import { createCatchUp } from '../incoming/catch-up.js';
import { apiOf, clientOptions, loggerFor, slackErrorOf, timeoutMs } from './api.js';
import { listen, onMessage } from './listeners.js';
import { slackOf } from './platform.js';

/** Bolt acknowledges an event before its listeners run. Messages bypass them, so that they are stored first. */
class StoringBolt extends Bolt {
  private readonly storing = new Map<string, Promise<void>>();

  constructor(
    private readonly earshot: App,
    options: AppOptions,
  ) {
    super(options);
  }

  override async processEvent(event: ReceiverEvent): Promise<void> {
    const { body, retryNum = 0 } = event;
    if (body.event?.type !== 'message') return super.processEvent(event);
    // Slack repeats an event that is not acknowledged in 3 s. Doing the work twice would put a slow server further behind.
    const id = JSON.stringify(body.event);
    await this.storing.getOrInsertComputed(id, () =>
      onMessage(this.earshot, body.event, retryNum > 0)
        .catch((err: unknown) => failed(this.earshot, err))
        .finally(() => this.storing.delete(id)),
    );
    await event.ack();
  }
}

function failed({ log }: App, err: unknown): never {
  log.error({ err }, 'a Slack event was not handled');
  throw err;
}

const boltOf = perApp((app): Bolt => {
  // Events come from the socket below and from the server's own HTTP route.
  const receiver: Receiver = { init() {}, async start() {}, async stop() {} };
  const bolt = new StoringBolt(app, {
    receiver,
    logger: loggerFor(app),
    convoStore: false,
    ignoreSelf: false,
    authorize: async () => ({}),
  });
  bolt.error(async (err) => failed(app, err.original ?? err));
  listen(app, bolt);
  return bolt;
});

/** `POST /slack/events`: events, commands and clicks, each checked against the signing secret. */
export function mountSlack(web: Web, app: App, signingSecret: string): void {
  web.post('/slack/events', limitBody(2 ** 20), async (c) => {
    const raw = await c.req.text();
    const headers = {
      'x-slack-signature': c.req.header('X-Slack-Signature') ?? '',
      'x-slack-request-timestamp': Number(c.req.header('X-Slack-Request-Timestamp')),
    };
    if (!isValidSlackRequest({ signingSecret, body: raw, headers })) {
      throw new EarshotError(
        'unauthenticated',
        'The signature is wrong or stale. Check SLACK_SIGNING_SECRET and the clock.',
      );
    }
    const form = c.req.header('Content-Type')?.includes('json') ? undefined : new URLSearchParams(raw);
    const json = form ? form.get('payload') : raw;
    const body: ReceiverEvent['body'] = Object(json === null ? Object.fromEntries(form ?? []) : parseJson(json));
    if (body.type === 'url_verification') return c.json({ challenge: body.challenge });
    const answer = await new Promise((ack, reject) => {
      const event = {
        body,
        ack: async (given: unknown) => ack(given),
        retryNum: Number(c.req.header('X-Slack-Retry-Num') ?? 0),
      };
      boltOf(app).processEvent(event).then(ack, reject);
    });
    return answer ? c.json(answer) : c.body(null, 200);
  });
}

/** Opens a socket and resolves when it closes. The SDK's own reconnecting crashes the process when it fails. */
async function holdSocket(app: App, appToken: string, stopped: AbortSignal, connected: () => void): Promise<void> {
  const { dispatcher, end } = socketDispatcher(app);
  const receiver = new SocketModeReceiver({
    appToken,
    dispatcher,
    logger: loggerFor(app),
    autoReconnectEnabled: false,
    clientPingTimeout: 15_000,
    installerOptions: { clientOptions: clientOptions(app) },
  });
  receiver.init(boltOf(app));
  const closed = new Promise((resolve) => receiver.client.once('disconnected', resolve));
  const stop = (): Promise<void> => receiver.stop();
  // A socket that opens but never says hello would be waited for for ever.
  const silence = setTimeout(stop, 2 * timeoutMs);
  stopped.addEventListener('abort', stop);
  try {
    await Promise.race([receiver.start().then(connected), closed]);
    clearTimeout(silence);
    await closed;
  } finally {
    clearTimeout(silence);
    stopped.removeEventListener('abort', stop);
    end();
  }
}

/** Connects to Slack and stays connected, reading open threads each time, until the returned function is called. */
export function startSlack(app: App): () => Promise<void> {
  const { SLACK_APP_TOKEN, SLACK_SIGNING_SECRET } = chatSettings(app.env);
  if (!SLACK_APP_TOKEN && !SLACK_SIGNING_SECRET) {
    app.log.error('Slack cannot reach Earshot. Set SLACK_APP_TOKEN for Socket Mode, or SLACK_SIGNING_SECRET for HTTP.');
  }
  const api = apiOf(app);
  const catchUp = createCatchUp(app, slackOf(app));
  const stop = new AbortController();
  const loop = (async () => {
    for (let failures = 0; !stop.signal.aborted; failures++) {
      const connected = (): void => {
        failures = 0;
        app.log.info('connected to Slack');
        catchUp.request();
      };
      let waitMs = 0;
      try {
        await api.workspace();
        if (!SLACK_APP_TOKEN) return connected();
        if (!stop.signal.aborted) await holdSocket(app, SLACK_APP_TOKEN, stop.signal, connected);
      } catch (err) {
        if (err instanceof WebAPIRateLimitedError) waitMs = err.retryAfter * 1000;
        if (!stop.signal.aborted)
          app.log.error({ err, slack: slackErrorOf(err) }, 'Slack is not connected; "earshot doctor" may say why');
      }
      waitMs ||= Math.min(250 * 2 ** failures, 60_000);
      await sleep(waitMs, undefined, { signal: stop.signal }).catch(() => {});
    }
  })();
  return async () => {
    stop.abort();
    const caughtUp = catchUp.stop();
    api.stop();
    await Promise.all([loop, caughtUp]);
  };
}
