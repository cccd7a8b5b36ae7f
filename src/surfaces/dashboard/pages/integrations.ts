import { html } from 'hono/html';
import { type DeliveryView, listDeliveries, replayDeliveries } from '../../../features/integrations/log.js';
import {
  listRuns,
  listTriggers,
  type RunView,
  type TriggerView,
} from '../../../features/integrations/triggers/triggers.js';
import { listWebhooks, switchWebhook, type WebhookView } from '../../../features/integrations/webhooks/endpoints.js';
import { listRequests, type RequestView } from '../../../features/integrations/workable/accounts.js';
import { shorten } from '../../../platform/text.js';
import type { WebContext } from '../../http/web.js';
import { postForm } from '../../pages/forms.js';
import type { Cell, Html, Tone } from '../../pages/layout.js';
import { badge, day, table } from '../../pages/layout.js';
import { type DashboardPage, dashboardPage } from '../frame.js';

const home = '/app/integrations';
const tones: Record<Exclude<Tone, 'plain'>, string[]> = {
  good: ['active', 'delivered', 'invited', 'mailed', 'completed'],
  warn: ['unconfirmed', 'paused', 'link'],
  bad: ['tripped', 'failed', 'nobody'],
};

const state = (status: string): Html =>
  badge(
    status,
    (['good', 'warn', 'bad'] as const).find((tone) => tones[tone].includes(status)),
  );
const receiverAt = (url: string): string => shorten(url.replace(/^https?:\/\//, ''), 40);
const time = (at: string): Html => html`${day(at)} ${at.slice(11, 16)}`;
const button = (c: WebContext, id: string, action: string, text: string): Html =>
  postForm(c, `${home}/${id}/${action}`, html`<button class="button quiet">${text}</button>`);
const toPassOn = (email: string | null, link: string | null): Cell =>
  email && html`${email}${link && html`<br>${link}`}`;

function webhookRow(c: WebContext, { id, url, study, events, status, failures }: WebhookView): Cell[] {
  const resume = button(c, id, 'resume', status === 'tripped' ? 'Reset' : 'Resume');
  const action = status === 'active' ? button(c, id, 'pause', 'Pause') : status === 'unconfirmed' ? '' : resume;
  return [receiverAt(url), study ?? 'All', events?.join(', ') || 'All', state(status), failures, action];
}

function deliveryRow(c: WebContext, delivery: DeliveryView, webhooks: WebhookView[]): Cell[] {
  const { id, created_at, type, status, attempts, next_attempt_at } = delivery;
  const url = webhooks.find((webhook) => webhook.id === delivery.receiver)?.url;
  const tries = attempts.map(({ at, error, http_status }) => html`${at.slice(11, 19)} ${error ?? http_status}<br>`);
  return [
    time(created_at),
    url ? receiverAt(url) : 'Workable',
    type,
    state(status),
    html`${tries.slice(-3)}${next_attempt_at && html`<span class="muted">Next: ${time(next_attempt_at)}</span>`}`,
    status === 'dropped' ? '' : button(c, id, 'replay', status === 'pending' ? 'Send now' : 'Replay'),
  ];
}

function triggerRow({ source, event, study, delay, path, warning, last_refused_at }: TriggerView): Cell[] {
  const refused = last_refused_at && html`A wrong signature on ${time(last_refused_at)}`;
  return [source, event, study, delay, path, warning ?? refused];
}

function runRow(run: RunView, triggers: TriggerView[]): Cell[] {
  const trigger = triggers.find(({ id }) => id === run.trigger);
  const detail = run.detail ?? html`Due on ${time(run.due_at)}`;
  const name = `${trigger?.source} ${trigger?.event}`;
  return [time(run.received_at), name, state(run.status), detail, toPassOn(run.email, run.link)];
}

function requestRow({ created_at, kind, candidate, job_title, status, link_for, link }: RequestView): Cell[] {
  return [time(created_at), kind, candidate, job_title, state(status), toPassOn(link_for, link)];
}

function section(title: string, columns: string[], rows: Cell[][], empty: string, older?: string | null): Html {
  return html`<h2>${title}</h2>${table(title, columns, rows, empty)}
${older && html`<p><a href="${home}?${older}">Older: ${title.toLowerCase()}</a></p>`}`;
}

export default {
  nav: { text: 'Integrations', path: '/integrations', scope: 'integrations' },
  mount(pages, app) {
    pages.get('/integrations', async (c) => {
      const actor = c.get('actor');
      const at = (name: string): { limit: number; cursor?: string } => ({ limit: 20, cursor: c.req.query(name) });
      const { items: webhooks } = await listWebhooks(app, actor);
      const { items: triggers } = await listTriggers(app, actor);
      const deliveries = await listDeliveries(app, actor, at('deliveries'));
      const runs = await listRuns(app, actor, at('runs'));
      const requests = await listRequests(app, actor, at('requests'));
      const sections = [
        section(
          'Webhooks',
          ['Receiver', 'Study', 'Events', 'Status', 'Failures', ''],
          webhooks.map((each) => webhookRow(c, each)),
          'None yet. Add one with “earshot webhook create”.',
        ),
        section(
          'Deliveries',
          ['Time', 'Receiver', 'Event', 'Status', 'Last attempts', ''],
          deliveries.items.map((each) => deliveryRow(c, each, webhooks)),
          'Nothing has been sent yet.',
          deliveries.next_cursor && `deliveries=${deliveries.next_cursor}`,
        ),
        section(
          'Triggers',
          ['Source', 'Event', 'Study', 'Delay', 'Path', 'Problem'],
          triggers.map(triggerRow),
          'None yet. Add one with “earshot trigger create”.',
        ),
        section(
          'Events received',
          ['Time', 'Trigger', 'Outcome', 'Detail', 'Person'],
          runs.items.map((each) => runRow(each, triggers)),
          'No event has come in yet.',
          runs.next_cursor && `runs=${runs.next_cursor}`,
        ),
        section(
          'Workable requests',
          ['Time', 'Kind', 'Candidate', 'Job', 'Status', 'Link to pass on'],
          requests.items.map(requestRow),
          'None yet. Begin with “earshot workable connect”.',
          requests.next_cursor && `requests=${requests.next_cursor}`,
        ),
      ];
      const body = html`<div class="heading"><h1>Integrations</h1><p class="muted">Times are UTC.</p></div>${sections}`;
      return dashboardPage(c, { title: 'Integrations', body });
    });
    pages.post('/integrations/:id/:action{pause|resume|replay}', async (c) => {
      const { id, action } = c.req.param();
      if (action === 'replay') await replayDeliveries(app, c.get('actor'), { id });
      else await switchWebhook(app, c.get('actor'), id, action === 'resume');
      return c.redirect(home, 303);
    });
  },
} satisfies DashboardPage;
