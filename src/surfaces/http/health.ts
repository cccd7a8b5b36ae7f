import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import { authenticate, bearerOf } from '../../features/access/keys.js';
import { needOperator } from '../../features/access/workspaces.js';
import { type App, perApp } from '../../platform/app/app.js';
import { measuresOf } from '../../platform/app/measures.js';
import type { Counted } from '../../platform/store/health.js';
import { checkDatabase, countRows } from '../../platform/store/health.js';
import type { Web, WebContext } from './web.js';

const processMetrics = new Registry();
collectDefaultMetrics({ register: processMetrics });

const metricsOf = perApp((app) => {
  const registry = new Registry();
  const registers = [registry];
  const buckets = [0.01, 0.05, 0.1, 0.25, 0.5, 1, 2, 4, 8, 20];
  const seconds = (name: string, help: string, labelNames: string[]): Histogram =>
    new Histogram({ name: `earshot_${name}_seconds`, help, labelNames, buckets, registers });
  const turns = seconds('turn', 'From a stored message to its committed reply.', ['produced_by']);
  const calls = seconds('model_call', 'Calls to the model.', ['lane', 'outcome']);
  const requests = seconds('http_request', 'HTTP requests.', ['route', 'status']);
  const jobs = new Counter({
    name: 'earshot_jobs_total',
    help: 'Jobs run.',
    labelNames: ['queue', 'outcome'],
    registers,
  });
  measuresOf(app)
    .on('turn', (time, by) => turns.labels(by).observe(time))
    .on('model', (time, lane, outcome) => calls.labels(lane, outcome).observe(time))
    .on('request', (time, route, status) => requests.labels(route, `${status}`).observe(time))
    .on('job', (queue, outcome) => jobs.labels(queue, outcome).inc());

  const gauges: [Counted, string][] = [
    ['open_interviews', 'Interviews under way.'],
    ['unsent_replies', 'Replies that are committed and not sent yet.'],
    ['failed_replies', 'Replies that could not be delivered.'],
  ];
  for (const [name, help] of gauges) {
    new Gauge({
      name: `earshot_${name}`,
      help,
      registers,
      async collect() {
        // The other metrics matter most when the database is down.
        this.set(await countRows(app.db, name).catch(() => Number.NaN));
      },
    });
  }
  return Registry.merge([processMetrics, registry]);
});

function isLocal(c: WebContext): boolean {
  const direct = !c.req.header('X-Forwarded-For') && !c.req.header('Forwarded');
  const named = /^(localhost|127\.0\.0\.1|\[::1\])(:|$)/.test(c.req.header('Host') ?? '');
  return direct && named && /^(::1|(::ffff:)?127\.)/.test(c.env.incoming.socket.remoteAddress ?? '');
}

export function mountHealth(web: Web, app: App): void {
  const metrics = metricsOf(app);
  web.get('/healthz', (c) => c.json({ status: 'ok' }));
  web.get('/readyz', async (c) => {
    await checkDatabase(app.db);
    return c.json({ status: 'ready' });
  });
  web.get('/metrics', async (c) => {
    if (!isLocal(c)) needOperator(await authenticate(app, bearerOf(c.req.header('Authorization'))));
    return c.body(await metrics.metrics(), 200, { 'Content-Type': metrics.contentType });
  });
}
